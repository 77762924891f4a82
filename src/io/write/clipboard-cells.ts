import type { Records } from "../text/records.ts";

/** The first record that a spreadsheet shows: a `sep=` line is no row. */
export function firstRow(records: Records): number {
  return /^sep=.?$/i.test(records.text(0, 0)) ? 1 : 0;
}

/** A record as a spreadsheet's cells. */
export function cellsOf(records: Records, record: number): string[] {
  const cells = Array.from({ length: records.width(record) }, (_, field) => records.text(record, field));
  // The sign that opens a header of names between spaces is no column.
  if (records.separator === " " && cells[0] === "#") cells.splice(0, 2, `# ${cells[1] ?? ""}`);
  return cells;
}
