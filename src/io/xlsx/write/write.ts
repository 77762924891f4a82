import { numberingFor } from "../../../data/periods.ts";
import { sameSeries } from "../../../data/series.ts";
import { InputError, unlessRefused } from "../../../errors.ts";
import { counted, formatList, quoted } from "../../../phrases.ts";
import type { ReadOptions, Table } from "../../table.ts";
import { namesEnd } from "../../time/closing.ts";
import { firstRow } from "../../write/clipboard.ts";
import { cellName, columnName } from "../format/reference.ts";
import { readBook, readWorkbook } from "../read/read.ts";
import { newWorkbook } from "./new-workbook.ts";
import { PatchedWorkbook } from "./patch-workbook.ts";
import { findChanges, type SheetChanges } from "./sheet-changes.ts";
import type { Stale } from "./stale-results.ts";
import { TableCells } from "./table-cells.ts";

const MISREAD = "As a workbook, the table would not reopen to the same times and values. Export it as CSV.";
const VALUES_ONLY =
  "This is a new workbook with the sheet's values only: no formulas, formatting or other sheets. Keep the original.";
const TEXT_TIMES =
  "The times stay as they are spelled, since as dates they would not reopen the same. A workbook has no dates before March 1900, and none finer than a millisecond.";

export interface WrittenWorkbook {
  bytes: Uint8Array<ArrayBuffer>;
  warnings: string[];
  /** Set where the table came from a workbook, and only the values of its sheet could be kept: the reason. */
  valuesOnly?: string;
}

/** A sheet as it was read, and as it is exported. */
interface SheetExport {
  readonly table: Table;
  readonly exported: Table;
  /** Whether its rows take the place of the sheet's, and are not those with some added. */
  readonly hasNewGrid?: boolean;
}

interface ChangedSheet {
  readonly name: string;
  readonly columns: readonly number[];
  readonly cells: TableCells;
  /** Null if they do not fit on the sheet. */
  readonly changes: SheetChanges | null;
}

/**
 * `exported`, an export of `table`, as an .xlsx file: the table's own workbook with the changed cells rewritten, on
 * `others` of its sheets too, or else a new one. Throws InputError rather than return a file that would reopen to
 * anything else.
 */
export function writeWorkbook(
  table: Table,
  exported: Table,
  others: readonly SheetExport[] = [],
  hasNewGrid = false,
): WrittenWorkbook {
  const { workbook } = table;
  if (!workbook) return valuesOf(exported, "Data");
  const all = [{ table, exported, hasNewGrid }, ...others];
  const sheets = changedSheets(all);
  if (sheets.length === 0) return { bytes: new Uint8Array(workbook.bytes), warnings: [] };
  const patched = patch(workbook.bytes, sheets);
  const reopens = ({ name, cells }: ChangedSheet): boolean =>
    reopensAs((options) => readBook(patched.book, workbook.bytes, options), name, cells);
  const hasRoom = sheets.every(({ changes }) => changes);
  const isMisread = hasRoom && !patched.obstacle && !sheets.every(reopens);
  if (isMisread && !all.some((one) => one.hasNewGrid)) throw new InputError(MISREAD);
  const obstacle = isMisread
    ? "The sheet's formats would not show them as they are"
    : hasRoom
      ? patched.obstacle
      : "The sheet has no room for them";
  if (obstacle) {
    const valuesOnly = `The new rows or columns cannot go into the workbook. ${obstacle}.`;
    const { bytes, warnings } = valuesOf(exported, workbook.sheet);
    return { bytes, warnings: [`${valuesOnly} ${VALUES_ONLY}`, ...warnings], valuesOnly };
  }
  const bytes = patched.finish();
  const stale = patched.stale.formulas.filter(({ isTime }) => !isTime);
  return { bytes, warnings: [...patched.warnings, ...recalculated(stale, sheets)] };
}

/** For a sheet that is exported as text: a warning that names the formulas whose results are out of date, if any are. */
export function staleInText(table: Table, exported: Table, others: readonly SheetExport[] = []): string[] {
  const { workbook } = table;
  if (!workbook?.hasFormulas) return [];
  const sheets = changedSheets([{ table, exported }, ...others]);
  if (sheets.length === 0) return [];
  const { formulas } = patch(workbook.bytes, sheets).stale;
  const own = formulas.filter(({ sheet, isTime }) => sheet.name === workbook.sheet && !isTime);
  if (own.length === 0) return [];
  const { columns } = sheets.find(({ name }) => name === workbook.sheet) ?? workbook;
  const where = columnsOf(own, new TableCells(exported), columns);
  return [
    `The export has the old result of ${counted(own.length, "formula")}, in ${where}. For fresh ones, export a workbook and open it in a spreadsheet.`,
  ];
}

function changedSheets(sheets: readonly SheetExport[]): ChangedSheet[] {
  return sheets.flatMap(({ table, exported, hasNewGrid }) => {
    if (!table.workbook) return [];
    const { sheet: name, columns } = table.workbook;
    const cells = new TableCells(exported);
    const changes = findChanges(new TableCells(table), cells, columns, hasNewGrid);
    return changes?.cells.size === 0 ? [] : [{ name, columns: changes?.columns ?? columns, cells, changes }];
  });
}

function patch(bytes: Uint8Array, sheets: readonly ChangedSheet[]): PatchedWorkbook {
  return new PatchedWorkbook(
    bytes,
    new Map(sheets.flatMap(({ name, changes }) => (changes ? [[name, changes]] : []))),
  );
}

function recalculated(stale: readonly Stale[], sheets: readonly ChangedSheet[]): string[] {
  if (stale.length === 0) return [];
  const names = [...new Set(stale.map(({ sheet }) => quoted(sheet.name)))];
  const inSeries = sheets.flatMap(({ name, cells, columns }) => {
    const own = stale.filter(
      ({ sheet, row, cell }) =>
        sheet.name === name && cells.value(row, columns.indexOf(cell.column)) !== undefined,
    );
    const where = `${columnsOf(own, cells, columns)} of ${quoted(name)}`;
    return own.length > 0 ? [`A spreadsheet may then show other values than Reweave in ${where}.`] : [];
  });
  return [
    `${counted(stale.length, "formula")} on ${formatList(names)} will have no result until a spreadsheet opens the file and works it out.`,
    ...inSeries,
  ];
}

/** Such as `"Revenue" (first in D4) and "Units" (B124)`. */
function columnsOf(
  stale: readonly Stale[],
  { table, records }: TableCells,
  columns: readonly number[],
): string {
  const byColumn = new Map<number, { first: number; count: number }>();
  for (const { row, range } of stale) {
    for (let column = range.left; column <= range.right; column++) {
      const { first = row, count = 0 } = byColumn.get(column) ?? {};
      byColumn.set(column, { first, count: count + range.bottom - range.top + 1 });
    }
  }
  const { header } = table.reading;
  const described = Array.from(byColumn, ([column, { first, count }]) => {
    const field = columns.indexOf(column);
    const heading = header > 0 && field >= 0 && records.text(records.recordOnLine(header), field);
    const name = heading ? quoted(heading) : `column ${columnName(column)}`;
    return `${name} (${count > 1 ? "first in " : ""}${cellName(first, column)})`;
  });
  return formatList(described);
}

function valuesOf(exported: Table, sheet: string): WrittenWorkbook {
  const source = new TableCells(exported);
  const keepsSpelling = spellsItsCalendar(exported);
  for (const realDates of keepsSpelling ? [false] : [true, false]) {
    const bytes = newWorkbook(source, sheet, realDates);
    if (reopensAs((options) => readWorkbook(bytes, options), sheet, source))
      return { bytes, warnings: realDates || keepsSpelling ? [] : [TEXT_TIMES] };
  }
  throw new InputError(MISREAD);
}

/** As dates, 24:00, 2024-P01 and the months of a typical year would lose what they say. */
function spellsItsCalendar({ series: [{ time }], layout }: Table): boolean {
  if (!time) return false;
  const closes = time.closes && !layout.options.stamps && !namesEnd(layout.time.columns);
  return Boolean(closes || time.yearShifts || numberingFor(time, "year"));
}

function reopensAs(
  read: (options: ReadOptions) => Table,
  sheet: string,
  { table: wanted, records }: TableCells,
): boolean {
  const { options } = wanted.layout;
  const header = options.header && records.recordOnLine(options.header) + 1 - firstRow(records);
  const found = unlessRefused(() => read({ ...options, header, sheet }));
  return found !== null && sameSeries(wanted.series, found.series);
}
