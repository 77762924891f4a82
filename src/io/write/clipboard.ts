import type { Table } from "../table.ts";
import { openSource } from "../text/encoding.ts";
import { Records } from "../text/records.ts";
import { detectSeparator } from "../text/separator.ts";
import { exportOptions } from "./annotate-options.ts";
import { inert, quoteField } from "./annotate-text.ts";
import { cellsOf, firstRow } from "./clipboard-cells.ts";

/** `text`, an export of `table`, as tab-separated cells that paste into a spreadsheet. */
export function toClipboardText(table: Table, text: Uint8Array): string {
  const source = openSource(text, table.layout.encoding);
  const options = exportOptions(table, text);
  const separator = options.separator ? detectSeparator(source, options) : table.layout.separator;
  const records = new Records(source, separator);
  const lines: string[] = [];
  for (let record = firstRow(records); record < records.count; record++) {
    const fields = cellsOf(records, record).map((cell) => quoteField(inert(cell), "\t"));
    lines.push(`${fields.join("\t")}\n`);
  }
  return lines.join("");
}
