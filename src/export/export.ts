import { type Dataset, withValues } from "../data/dataset.ts";
import type { EditList } from "../edits/registry.ts";
import type { Result } from "../evaluate/evaluator.ts";
import { readDelimited } from "../io/read-delimited.ts";
import type { Table } from "../io/table.ts";
import { toClipboardText } from "../io/write/clipboard.ts";
import { writeSheets, writtenTable } from "../io/write/write.ts";
import { staleInText, writeWorkbook } from "../io/xlsx/write/write.ts";
import { changeLog } from "./change-log.ts";
import { type Changes, changesOf } from "./changes.ts";

export interface ExportOptions {
  /** "text" is delimited text in the file's own style, "cells" is for the clipboard, and "log" is the change log. */
  readonly format: "text" | "xlsx" | "cells" | "log";
  /** Adds a column of original values and one of flags for each changed series. */
  readonly flags?: boolean;
}

export interface Exported {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly warnings: readonly string[];
  /** Set where a workbook lost everything but the values of its sheet: the reason. Ask before using it. */
  readonly valuesOnly?: string;
}

/** Another sheet of the same file, with what its own edits gave. */
export interface EditedSheet {
  readonly table: Table;
  readonly dataset: Dataset;
  readonly list: EditList;
  readonly result: Result;
}

/**
 * `dataset` is what `list` was applied to: the table's values, with the rows that the list adds. Throws InputError
 * rather than return a file that would reopen to other values.
 */
export function exportResult(
  table: Table,
  dataset: Dataset,
  list: EditList,
  result: Result,
  { format, flags }: ExportOptions,
  others: readonly EditedSheet[] = [],
): Exported {
  const encoded = (text: string, warnings: string[] = []): Exported => ({
    bytes: new TextEncoder().encode(text),
    warnings,
  });
  if (format === "log") return encoded(changeLog(changesOf(dataset.series, result, list), list));
  const flagsOf = (sheet: EditedSheet) =>
    new Map(flags ? changesOf(sheet.dataset.series, sheet.result, sheet.list).map(flagsByRow) : []);
  const own = { table, dataset, list, result };
  const remarks: string[] = [];
  const sheets = [own, ...others].map((one) => ({
    table: one.table,
    dataset: valuesOf(one),
    flags: flagsOf(one),
  }));
  // A copy, since the table keeps its own bytes where nothing changed.
  const whole = () => new Uint8Array(writeSheets(sheets, remarks));
  if (format === "text" && !table.workbook) return { bytes: whole(), warnings: remarks };
  const [first, ...rest] = (table.workbook ? sheets : sheets.slice(0, 1)).map((one) => ({
    table: one.table,
    hasNewGrid: one.dataset.series[0].laid !== undefined,
    exported:
      table.workbook || others.length === 0
        ? writtenTable(one.table, one.dataset, one.flags, remarks)
        : readDelimited(whole(), table.layout.options),
  }));
  const { exported } = first;
  if (format === "xlsx") {
    const written = writeWorkbook(table, exported, rest, first.hasNewGrid);
    return { ...written, warnings: [...remarks, ...written.warnings] };
  }
  const text = format === "cells" ? toClipboardText(exported) : forSpreadsheets(exported.layout.bytes);
  return encoded(text, [...remarks, ...(first.hasNewGrid ? [] : staleInText(table, exported, rest))]);
}

function valuesOf({ dataset, result }: EditedSheet): Dataset {
  return withValues(dataset, result.series);
}

/**
 * A sheet's text has no style of its own to keep. Where the list separator is a semicolon, a spreadsheet starts a cell
 * after each, and without a byte-order mark Excel takes UTF-8 for the local code page.
 */
function forSpreadsheets(bytes: Uint8Array): string {
  const text = new TextDecoder().decode(bytes).replace(/(;"*)(?=[-=+@])/g, "$1'");
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}

function flagsByRow({ series, rows, flags }: Changes): [name: string, flags: string[]] {
  const all = new Array<string>(series.values.length).fill("");
  for (const [i, row] of rows.entries()) all[row] = flags[i];
  return [series.name, all];
}
