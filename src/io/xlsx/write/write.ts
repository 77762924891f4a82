import { sameSeries } from "../../../data/series.ts";
import { InputError, unlessRefused } from "../../../errors.ts";
import type { Table } from "../../table.ts";
import { firstRow } from "../../write/clipboard.ts";
import { readWorkbook } from "../read/read.ts";
import { newWorkbook } from "./new-workbook.ts";
import { patchWorkbook, type WrittenWorkbook } from "./patch-workbook.ts";
import { findChanges } from "./sheet-changes.ts";
import { TableCells } from "./table-cells.ts";

const MISREAD = "As a workbook, the table would not reopen to the same times and values. Export it as CSV.";
const VALUES_ONLY =
  "The new rows or columns could not go into the sheet without breaking what refers to its cells, so this is a new workbook with the sheet's values only: no formulas, formatting or other sheets. Keep the original.";
const TEXT_TIMES =
  "The times stay as they are spelled, since as dates they would not reopen the same. A workbook has no dates before March 1900, and none finer than a millisecond.";

/**
 * `exported`, an export of `table`, as an .xlsx file: the table's own workbook with the changed cells rewritten,
 * or else a new one. Throws InputError rather than return a file that would reopen to anything else.
 */
export function writeWorkbook(table: Table, exported: Table): WrittenWorkbook {
  const { workbook } = table;
  const source = new TableCells(exported);
  const sheet = workbook?.sheet ?? "Data";
  const warnings: string[] = [];
  if (workbook) {
    const changes = findChanges(new TableCells(table), source, workbook.columns);
    if (changes?.cells.size === 0) return { bytes: new Uint8Array(workbook.bytes), warnings: [] };
    const patched = changes && patchWorkbook(workbook, changes);
    if (patched) {
      if (!reopensAs(patched.bytes, sheet, source)) throw new InputError(MISREAD);
      return patched;
    }
    warnings.push(VALUES_ONLY);
  }
  for (const realDates of [true, false]) {
    const bytes = newWorkbook(source, sheet, realDates);
    if (!reopensAs(bytes, sheet, source)) continue;
    if (!realDates) warnings.push(TEXT_TIMES);
    return workbook ? { bytes, warnings, valuesOnly: true } : { bytes, warnings };
  }
  throw new InputError(MISREAD);
}

function reopensAs(bytes: Uint8Array, sheet: string, { table: wanted, records }: TableCells): boolean {
  const { options } = wanted.layout;
  const header = options.header && records.recordOnLine(options.header) + 1 - firstRow(records);
  const found = unlessRefused(() => readWorkbook(bytes, { ...options, header, sheet }));
  return found !== null && sameSeries(wanted.series, found.series);
}
