import { recordsOf, type Table } from "../table.ts";
import { inert, quoteField } from "../text/fields.ts";
import type { Records } from "../text/records.ts";

/** A table as tab-separated cells that paste into a spreadsheet. */
export function toClipboardText(table: Table): string {
  const records = recordsOf(table);
  const lines: string[] = [];
  for (let record = firstRow(records); record < records.count; record++) {
    const fields = cellsOf(records, record).map((cell) => quoteField(inert(cell), "\t"));
    lines.push(`${fields.join("\t")}\n`);
  }
  return lines.join("");
}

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
