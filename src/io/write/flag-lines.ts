import { InputError } from "../../errors.ts";
import { FLAG_LINE } from "../layout/flag-lines.ts";
import { recordsOf, type Table } from "../table.ts";
import { inert, quoteField } from "../text/fields.ts";
import { fieldAt, recordAt } from "../text/place.ts";
import { copyOf } from "./flag-columns.ts";
import type { Flags } from "./flags.ts";
import { lineEnd } from "./new-lines.ts";
import { Splicer } from "./splicer.ts";

/**
 * For time across the page: `edited`, an export of `table` with the same cells, with a line of originals and a line
 * of flags below everything else for each line that has a flag.
 */
export function appendFlagLines(table: Table, edited: Table, flags: Flags): Uint8Array<ArrayBuffer> {
  const { layout, series } = table;
  const { separator } = layout;
  const byRecord = new Map<number, Map<number, string>>();
  const valued = new Set<number>();
  for (const [index, { column, rows }] of layout.series.entries()) {
    const [{ place }, words] = [layout.columns[column], flags.get(series[index].name)];
    for (const [i, row] of words ? rows.entries() : []) {
      const [record, field] = [recordAt(place, row), fieldAt(place, row)];
      valued.add(field);
      if (words?.[i]) byRecord.set(record, (byRecord.get(record) ?? new Map()).set(field, words[i]));
    }
  }
  if (valued.has(0) || layout.block) {
    throw new InputError(
      `Lines of originals and flags need ${layout.block ? "a file with one table" : "a first column of labels"}. Export the file without them, and keep the change log.`,
    );
  }

  const [original, records] = [recordsOf(table), recordsOf(edited)];
  let last = records.count - 1;
  while (records.texts(last).every((text) => text === "")) last--;
  const earlier = FLAG_LINE.exec(records.text(last, 0));
  const round = earlier ? ` ${Number(earlier[2] ?? 1) + 1}` : "";
  const spell = (text: string) => quoteField(inert(text), separator);
  const firstValue = Math.min(...valued);
  const width = Math.max(...valued) + 1;
  const lines = [...byRecord]
    .sort(([a], [b]) => a - b)
    .flatMap(([record, words]) =>
      ["original", "flag"].map((role) =>
        Array.from({ length: Math.max(width, records.width(record)) }, (_, field) => {
          if (field === 0) return spell(`${records.text(record, 0)} (${role}${round})`.trim());
          const isCopied = field < firstValue || (role === "original" && valued.has(field));
          return (
            (isCopied && copyOf(original, record, field, separator)) ||
            spell(isCopied ? "" : (words.get(field) ?? ""))
          );
        }).join(separator),
      ),
    );
  const output = new Splicer(edited, records);
  const { end, lineBreak } = lineEnd(records, last);
  output.splice(["", ...(earlier ? [] : [""]), ...lines].join(lineBreak), end);
  return output.finish();
}
