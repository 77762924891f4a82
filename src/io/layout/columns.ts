import type { ReadOptions } from "../table.ts";
import { type Column, columnAt } from "../text/column.ts";
import type { Records } from "../text/records.ts";
import { checkCells, checkSeries } from "../text/size-limits.ts";
import { findBody, tableWidth } from "./body.ts";
import { cellKindOf } from "./cell-kind.ts";
import { unfoldCrossTable } from "./cross-table.ts";
import type { Head } from "./header.ts";
import { namesOf } from "./two-row-header.ts";

/** The table's columns, each with one cell per row of data. Naming the time column keeps a cross table folded. */
export function findColumns(
  records: Records,
  head: Head,
  { time }: ReadOptions,
  warnings: string[],
): Column[] {
  const body = findBody(records, head, warnings);
  const width = tableWidth(records, body, head);
  checkCells(body.length * width);
  const names = namesOf(records, head);
  const columns =
    (time === undefined ? unfoldCrossTable(records, head, body, warnings) : null) ??
    columnsAcross(records, head, body) ??
    Array.from({ length: width }, (_, field) =>
      columnAt(records, { records: body, field }, names[field] ?? ""),
    );
  const unique = uniqueNames(columns.map(({ heading }, index) => heading || `Column ${index + 1}`));
  return columns.map((column, index) => ({ ...column, name: unique[index] }));
}

/** With time across the page, the header is the time and each line a series. Null for any other table. */
function columnsAcross(records: Records, head: Head, body: Uint32Array): Column[] | null {
  const names = head.names ?? [];
  const fields = Uint32Array.from(names.keys()).filter((field) => isPeriod(names[field]));
  if (fields.length <= Math.max(3, names.length / 2) || head.kinds.includes("date")) return null;
  checkSeries(body.length);
  const labels = [...names.keys()].filter((field) => field < fields[0] && head.kinds[field] === "text");
  return [
    columnAt(records, { record: head.headerRecord, fields }, "Date"),
    ...Array.from(body, (record) => {
      const label = labels.map((field) => records.text(record, field)).filter((text) => text !== "");
      return columnAt(records, { record, fields }, label.join(" / "));
    }),
  ];
}

/** Repeats become "load (2)", "load (3)", stepping over names that the file already uses. */
export function uniqueNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const copies = new Map<string, number>();
  return names.map((name) => {
    let copy = (copies.get(name) ?? 0) + 1;
    while (copy > 1 && taken.has(`${name} (${copy})`)) copy++;
    copies.set(name, copy);
    return copy === 1 ? name : `${name} (${copy})`;
  });
}

function isPeriod(name: string): boolean {
  return /^(?:1[89]|20)\d\d$/.test(name) || cellKindOf(name) === "date";
}
