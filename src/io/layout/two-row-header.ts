import type { Records } from "../text/records.ts";
import { opensComment } from "./cell-kind.ts";
import type { Head } from "./header.ts";
import { namesTime } from "./vocabulary.ts";

/**
 * The header's names. Where they leave columns of numbers unnamed or alike, and the line above or below tells
 * those apart, the two are joined: "North / Sales".
 */
export function namesOf(records: Records, head: Head): readonly string[] {
  const { names, kinds, headerRecord, firstRecord } = head;
  if (!names) return [];
  const valued = [...kinds.keys()].filter((field) => kinds[field] === "number");
  const tellsApart = (some: readonly string[]) =>
    valued.every((field) => some[field]) &&
    new Set(valued.map((field) => some[field])).size === valued.length;
  if (tellsApart(names)) return names;
  const joined = [headerRecord - 1, headerRecord]
    .filter((upper) => upper >= 0 && upper + 1 < firstRecord && !opensComment(records.text(upper, 0)))
    .map((upper) => joinLines(records, upper, head));
  return joined.find(tellsApart) ?? names;
}

/** A merged cell is saved in its first column alone. For each field, the one that holds the text above it. */
export function mergedFrom(records: Records, record: number, first: number): number[] {
  const sources: number[] = [];
  for (let field = 0; field < records.width(record); field++)
    sources.push(field > first && records.text(record, field) === "" ? sources[field - 1] : field);
  return sources;
}

function joinLines(records: Records, upper: number, { kinds }: Head): string[] {
  // A title starts in the first column, and must not spread over the others.
  const sources = mergedFrom(records, upper, Math.max(1, kinds.indexOf("number")));
  return Array.from({ length: Math.max(sources.length, records.width(upper + 1)) }, (_, field) => {
    const [group, own] = [records.text(upper, sources[field] ?? field), records.text(upper + 1, field)];
    const isValue = kinds[field] === "number" && !namesTime(own);
    return isValue && group && own ? `${group} / ${own}` : own || records.text(upper, field);
  });
}
