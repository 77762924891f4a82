import { sameNumbers } from "../../data/series.ts";
import { InputError } from "../../errors.ts";
import { readTable } from "../read.ts";
import type { Table } from "../table.ts";
import { exportOptions } from "../write/annotate-options.ts";
import { firstRow } from "../write/clipboard-cells.ts";
import { newWorkbook } from "./new-workbook.ts";
import { patchWorkbook, type WrittenWorkbook } from "./patch-workbook.ts";
import { readWorkbook } from "./read.ts";
import { findChanges } from "./sheet-changes.ts";
import { TextGrid } from "./text-grid.ts";

const MISREAD = "As a workbook, the table would not reopen to the same times and values. Export it as CSV.";
const VALUES_ONLY =
  "The new rows or columns could not go into the sheet without breaking what refers to its cells, so this is a new workbook with the sheet's values only: no formulas, formatting or other sheets. Keep the original.";
const TEXT_TIMES =
  "The times stay as they are spelled, since as dates they would not reopen the same. A workbook has no dates before March 1900, and none finer than a millisecond.";

/**
 * `text`, an export of `table`, as an .xlsx file: the table's own workbook with the changed cells rewritten,
 * or else a new one. Throws InputError rather than return a file that would reopen to anything else.
 */
export function writeWorkbook(table: Table, text: Uint8Array): WrittenWorkbook {
  const { workbook } = table;
  const exported = readTable(text, exportOptions(table, text));
  const grid = new TextGrid(exported);
  const sheet = workbook?.sheet ?? "Data";
  const warnings: string[] = [];
  if (workbook) {
    const changes = findChanges(new TextGrid(table), grid, workbook.columns);
    if (changes?.cells.size === 0) return { bytes: new Uint8Array(workbook.bytes), warnings: [] };
    const patched = changes && patchWorkbook(workbook, changes);
    if (patched) {
      if (!reopensAs(patched.bytes, sheet, grid)) throw new InputError(MISREAD);
      return patched;
    }
    warnings.push(VALUES_ONLY);
  }
  for (const realDates of [true, false]) {
    const bytes = newWorkbook(grid, sheet, realDates);
    if (!reopensAs(bytes, sheet, grid)) continue;
    if (!realDates) warnings.push(TEXT_TIMES);
    return workbook ? { bytes, warnings, valuesOnly: true } : { bytes, warnings };
  }
  throw new InputError(MISREAD);
}

function reopensAs(bytes: Uint8Array, sheet: string, { table: wanted, records }: TextGrid): boolean {
  const { options } = wanted.layout;
  const header = options.header && records.recordOnLine(options.header) + 1 - firstRow(records);
  let found: Table;
  try {
    found = readWorkbook(bytes, { ...options, header, sheet });
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
  return (
    found.series.length === wanted.series.length &&
    wanted.series.every(({ values, time }, index) => {
      const other = found.series[index];
      return (
        sameNumbers(values, other.values) &&
        sameNumbers(time?.instants, other.time?.instants) &&
        sameNumbers(time?.offsets, other.time?.offsets)
      );
    })
  );
}
