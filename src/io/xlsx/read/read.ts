import { AmbiguityError, InputError } from "../../../errors.ts";
import { LIMITS } from "../../../limits.ts";
import { listed, quoted } from "../../../phrases.ts";
import type { Progress } from "../../../progress.ts";
import { NO_NUMBERS } from "../../layout/header.ts";
import { MEANT } from "../../numbers/missing.ts";
import { checkOptions } from "../../options.ts";
import { readDelimited } from "../../read-delimited.ts";
import { SET_THE_SHEET } from "../../several-tables.ts";
import type { ReadOptions, Table } from "../../table.ts";
import { type Book, openBook, partText, type Sheet } from "../format/book.ts";
import { unzip } from "../zip.ts";
import { type SpelledSheet, sheetText, spellSheet } from "./spell-sheet.ts";

interface Candidate {
  readonly name: string;
  readonly outcome: { readonly table: Table; readonly sheet: SpelledSheet } | InputError;
  /** 2 for a table, even a faulty one; 1 for a lone row of numbers, as a cover sheet may have; else 0. */
  readonly merit: number;
}

const MANUAL =
  "The workbook is set to manual calculation, so the stored results of its formulas may be out of date. Recalculate it in a spreadsheet and save it.";

const SEPARATE_TABLES = "To read each, put it on a sheet of its own, or save the sheet as CSV.";

/** Ever less sightly ways to write 1.204, all with three places. The last reads the same under either mark. */
const SPELLINGS: readonly ((digits: string) => string)[] = [
  (digits) => digits,
  (digits) => digits + MEANT,
  (digits) => `${digits.replace(".", "")}e-3`,
];

/** Reads one sheet of an .xlsx file. Throws InputError, or AmbiguityError where an option has to settle it. */
export function readWorkbook(bytes: Uint8Array, given: ReadOptions, onProgress: Progress = () => {}): Table {
  const options = checkOptions(given);
  if (bytes.length > LIMITS.bytes) {
    throw new InputError(
      `The workbook is larger than ${LIMITS.bytes / 1e6} MB. Split it, or drop some sheets.`,
    );
  }
  const names: string[] = [];
  const parts = unzip(bytes, (name) => {
    names.push(name);
    return /\.(?:xml|rels)$/i.test(name) && !/pivotCache|calcChain|externalLinks|drawings/.test(name);
  });
  return readBook(openBook(parts, names), bytes, options, onProgress);
}

/** Reads one sheet of a workbook that is unzipped already. */
export function readBook(
  book: Book,
  bytes: Uint8Array,
  options: ReadOptions,
  onProgress: Progress = () => {},
): Table {
  const { parts } = book;
  const filled = book.sheets.filter(({ path }) => /[<:](?:v|is|f)[\s>]/.test(partText(parts, path)));
  const candidates = candidateSheets(book, filled, options.sheet);
  const readings = candidates.map((sheet, index) =>
    trySheet(book, sheet, options, (share) => onProgress((index + 0.7 * share) / candidates.length)),
  );
  const { name, outcome } = choose(readings);
  if (outcome instanceof InputError) throw outcome;
  onProgress(1);
  const { table, sheet } = outcome;
  const { columns, hasFormulas } = sheet;
  // The encoding and the separator are ours, and so is a decimal point.
  const guesses = table.summary.replace(/^.*?UTF-8, [^,]*(?:, decimal point(?=,))?/, "");
  return {
    ...table,
    warnings: book.isManual ? [MANUAL, ...table.warnings] : table.warnings,
    summary: `Sheet ${quoted(name)}${guesses}`,
    sheets: { shown: name, all: filled.map((one) => one.name) },
    workbook: {
      bytes: new Uint8Array(bytes),
      sheet: name,
      sheets: filled.map((one) => one.name),
      columns,
      hasFormulas,
    },
  };
}

function candidateSheets({ sheets }: Book, filled: readonly Sheet[], wanted: string | undefined): Sheet[] {
  const list = (some: readonly Sheet[]) => some.map(({ name }) => quoted(name)).join(", ");
  if (filled.length === 0) throw new InputError("The workbook is empty. Open one with rows of data.");
  if (wanted === undefined) {
    const visible = filled.filter(({ hidden }) => !hidden);
    if (visible.length > 0) return visible;
    throw new InputError(`Only hidden sheets hold anything: ${list(filled)}. Choose one by name.`);
  }
  const sheet =
    sheets.find(({ name }) => name === wanted) ??
    sheets.find(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase());
  if (sheet) return [sheet];
  throw new InputError(`The workbook has no sheet ${quoted(wanted)}. Its sheets are ${list(sheets)}.`);
}

function trySheet(
  book: Book,
  source: Sheet,
  options: ReadOptions,
  onProgress: Progress,
  standIn = "",
): Candidate {
  const { name, path } = source;
  let hints: readonly string[] = [];
  try {
    const sheet = spellSheet(partText(book.parts, path), book, onProgress, standIn);
    hints = sheet.warnings;
    if (sheet.lines.length === 0) throw new InputError(NO_NUMBERS);
    const table = readSheet(sheet, options);
    return { name, outcome: { table, sheet }, merit: Math.min(2, table.rows) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const isBare = error.message === NO_NUMBERS || /^The file is empty/.test(error.message);
    error.message = [`Sheet ${quoted(name)}:`, error.message.replace(/^The file/, "It"), ...hints].join(" ");
    // Formulas without results may be all that keeps a sheet from holding numbers. It ranks as it would with them.
    if (isBare && standIn === "" && hints.some((hint) => hint.includes("missing")))
      return { name, outcome: error, merit: trySheet(book, source, options, () => {}, "0").merit };
    return { name, outcome: error, merit: isBare ? 0 : 2 };
  }
}

function choose(readings: readonly Candidate[]): Candidate {
  const most = readings.reduce((best, { merit }) => Math.max(best, merit), 0);
  const best = readings.filter(({ merit }) => merit === most);
  if (best.length === 1) return best[0];
  const names = best.map(({ name }) => name);
  if (most === 0) {
    throw new InputError(
      `None of the sheets ${listed(names)} has a column of numbers. Open a table with one row per time and at least one numeric column.`,
    );
  }
  throw new AmbiguityError(
    `The workbook has a table on each of the sheets ${listed(names)}.`,
    "sheet",
    names.map((name) => ({ value: name, label: name })),
  );
}

/** Reads a sheet by way of its text, so that no real number is open to a guess. */
function readSheet(sheet: SpelledSheet, options: ReadOptions): Table {
  const separator = sheet.columns.length > 1 ? "comma" : "none";
  for (let attempt = 0; ; attempt++) {
    const isLast = attempt === SPELLINGS.length - 1 || sheet.doubtful.rows.size === 0;
    try {
      const table = readDelimited(sheetText(sheet, SPELLINGS[attempt]), {
        ...options,
        sheet: undefined,
        encoding: "utf-8",
        separator,
      });
      const doubted = attempt === 0 && table.warnings.some((warning) => warning.includes("decimal"));
      if (isLast || !(doubted || groupsThousands(table, sheet))) {
        return { ...table, warnings: [...sheet.warnings, ...table.warnings.map(inRows)] };
      }
    } catch (error) {
      if (error instanceof AmbiguityError && error.option === "sheet")
        throw new InputError(`${error.message} ${SEPARATE_TABLES}`);
      if (error instanceof InputError) error.message = inRows(error.message);
      if (isLast || !(error instanceof AmbiguityError) || error.option !== "decimal") throw error;
    }
  }
}

/** A message with the text's lines called what they are in the sheet. Quoted cells stay as they are. */
function inRows(message: string): string {
  return message
    .replace(SET_THE_SHEET, SEPARATE_TABLES)
    .replace(/"[^"]*"|\b[Ll]ine(?= \d)/g, (found) => ({ line: "row", Line: "Row" })[found] ?? found);
}

/** Whether a real 1.204 lies in a column that was read with a decimal comma. */
function groupsThousands({ layout }: Table, { doubtful, columns }: SpelledSheet): boolean {
  return layout.columns.some(({ mark, place }) => {
    if (mark !== ",") return false;
    if ("field" in place) return doubtful.columns.has(columns[place.field]);
    return "record" in place ? doubtful.rows.has(place.record) : doubtful.rows.size > 0;
  });
}
