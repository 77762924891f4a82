import { type Dataset, withValues } from "../data/dataset.ts";
import type { EditList } from "../edits/registry.ts";
import type { Result } from "../evaluate/evaluator.ts";
import type { Table } from "../io/table.ts";
import { toClipboardText } from "../io/write/clipboard.ts";
import { write, writtenTable } from "../io/write/write.ts";
import { writeWorkbook } from "../io/xlsx/write/write.ts";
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
  /** Set where a workbook lost everything but the values of its sheet. */
  readonly valuesOnly?: true;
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
): Exported {
  const changes = (): Changes[] => changesOf(dataset.series, result, list);
  const encoded = (text: string): Exported => ({ bytes: new TextEncoder().encode(text), warnings: [] });
  if (format === "log") return encoded(changeLog(changes(), list));
  const edited = withValues(dataset, result.series);
  const flagged = new Map(flags ? changes().map(flagsByRow) : []);
  if (format === "text") return { bytes: write(table, edited, flagged), warnings: [] };
  const written = writtenTable(table, edited, flagged);
  return format === "cells" ? encoded(toClipboardText(written)) : writeWorkbook(table, written);
}

function flagsByRow({ series, rows, flags }: Changes): [name: string, flags: string[]] {
  const all = new Array<string>(series.values.length).fill("");
  for (const [i, row] of rows.entries()) all[row] = flags[i];
  return [series.name, all];
}
