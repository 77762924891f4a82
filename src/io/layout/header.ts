import { InputError, unlessRefused } from "../../errors.ts";
import { tallyOf } from "../../math/tally.ts";
import { counted } from "../../phrases.ts";
import { isCurrent } from "../edition.ts";
import type { ReadOptions } from "../table.ts";
import type { Records } from "../text/records.ts";
import { namesPeriod, parseLabel, runsOn } from "../time/period-label.ts";
import { type CellKind, cellKindOf, opensComment } from "./cell-kind.ts";
import { hasNumbers, isAllNames, isDataLine, isGap } from "./line-kind.ts";
import { firstYearLine, titleOr } from "./preamble.ts";
import { isUnitLabel, namesTime } from "./vocabulary.ts";

/** The top of a table: what its columns hold, what they are called and where its rows begin. */
export interface Head {
  readonly kinds: readonly CellKind[];
  /** As written, so possibly empty or repeated; null where the file has no header. */
  readonly names: readonly string[] | null;
  readonly headerRecord: number;
  readonly firstRecord: number;
}

interface Line {
  readonly record: number;
  readonly texts: readonly string[];
}

/** The first lines of a table, with its header and the first of them that is plainly data. */
interface Top {
  readonly lines: readonly Line[];
  readonly kinds: readonly CellKind[];
  readonly header: Line | null;
  readonly first: number;
}

const SAMPLE_LINES = 400;
const SAMPLE_CELLS = 50_000;
const HEADER_LINES = 8;

const WRAPPED_LINES =
  "Each line of the file is one quoted cell. Split the text into columns in a spreadsheet and save it again.";
export const NO_NUMBERS =
  "The file has no column of numbers. Open a table with one row per time and at least one numeric column.";

/** The option `header` overrides the guess of which line holds the names; 0 is none. */
export function findHead(records: Records, options: ReadOptions, warnings: string[]): Head {
  const headerLine = options.header;
  if (headerLine === undefined) return guessHead(records, options, warnings);
  const header = headerLine === 0 ? null : chosenHeader(records, headerLine);
  // Confirming the guess must change nothing, though the guess also weighs the lines above the header.
  const remarks: string[] = [];
  const guessed = unlessRefused(() => guessHead(records, options, remarks));
  if (guessed && guessed.headerRecord === (header?.record ?? -1)) {
    warnings.push(...remarks);
    return guessed;
  }
  const lines = sampleLines(records, (header?.record ?? -1) + 1);
  const kinds = columnKinds(lines, options);
  const first = lines.findIndex(({ texts }) => isDataLine(texts, kinds));
  if (first >= 0) return headAt(records, { lines, kinds, header, first }, warnings);
  throw new InputError(
    header
      ? `There are no rows of numbers below line ${headerLine}. Choose another header line.`
      : NO_NUMBERS,
  );
}

function chosenHeader(records: Records, line: number): Line {
  const record = records.recordOnLine(line);
  const texts = record < records.count ? records.texts(record) : [];
  if (texts.length === 0) {
    throw new InputError(`Line ${line} holds no column names. Choose another header line, or 0 for none.`);
  }
  return { record, texts: opensComment(texts[0]) ? namesInComment(texts, records) : texts };
}

export function namesInComment(texts: readonly string[], { separator }: Records): string[] {
  const names = [texts[0].replace(/^[#/]+\s*/, ""), ...texts.slice(1)];
  return separator === " " && names[0] === "" ? names.slice(1) : names;
}

function guessHead(records: Records, options: ReadOptions, warnings: string[]): Head {
  const lines = sampleLines(records, 0);
  if (lines.length === 0) throw new InputError("The file is empty. Open a file with rows of data.");
  const kinds = columnKinds(lines, options);
  let first = firstDataLine(lines, kinds);
  if (first < 0) {
    const isWrapped = lines.every(
      ({ record, texts }) => texts.length === 1 && /^".*[,;\t]/.test(records.spelling(record, 0)),
    );
    throw new InputError(isWrapped ? WRAPPED_LINES : NO_NUMBERS);
  }

  if (isCurrent(options)) first = firstYearLine(lines, kinds, first);
  let header = bestHeader(linesAbove(records, lines[first].record, kinds.length, options), kinds);
  if (isCurrent(options)) header = titleOr(header, lines.slice(0, first), kinds);
  const [top, next] = [lines[first].texts, lines[first + 1]?.texts];
  if (
    isNumberedHeader(top, next, kinds, header !== null) ||
    (isCurrent(options) && next && listsPeriods(top) && !listsPeriods(next))
  ) {
    header = lines[first++];
  }
  return headAt(records, { lines, kinds, header, first }, warnings);
}

function headAt(records: Records, { lines, kinds, header, first }: Top, warnings: string[]): Head {
  // Rows may open with nothing but missing markers, or with a faulty date that has to be reported.
  const isRow = ({ record, texts }: Line) =>
    record > (header?.record ?? -1) && (isGap(texts) || (header !== null && hasNumbers(texts, kinds)));
  while (first > 0 && isRow(lines[first - 1])) first--;
  const skipped = lines.slice(0, first).filter(({ texts }) => isDataLine(texts, kinds));
  if (skipped.length > 1) {
    warnings.push(
      `Left out ${counted(skipped.length, "line")} of data above the table, first on line ${records.line(skipped[0].record)}.`,
    );
  }
  const body = lines.slice(first);
  return {
    kinds,
    names: header && alignNames(header.texts, body, kinds, records),
    headerRecord: header?.record ?? -1,
    firstRecord: body[0].record,
  };
}

/** The first lines and, if they run into dates without values, the last ones too, to show what columns hold. */
function sampleLines(records: Records, from: number): Line[] {
  const lines = linesFrom(records, from);
  const next = (lines.at(-1)?.record ?? records.count) + 1;
  if (next >= records.count) return lines;
  const isBareDate = ({ texts }: Line) => {
    const kinds = texts.map(cellKindOf);
    return kinds.includes("date") && !kinds.includes("number");
  };
  if (!lines.slice(lines.length >> 1).every(isBareDate)) return lines;
  return [...lines, ...linesFrom(records, Math.max(next, records.count - lines.length))];
}

function linesFrom(records: Records, from: number): Line[] {
  const lines: Line[] = [];
  let cells = 0;
  for (let record = from; record < records.count && lines.length < SAMPLE_LINES; record++) {
    const texts = records.texts(record);
    if (texts.length === 0 || opensComment(texts[0]) || givesWidths(texts)) continue;
    lines.push({ record, texts });
    cells += texts.length;
    if (cells > SAMPLE_CELLS && lines.length > 4 * HEADER_LINES) break;
  }
  return lines;
}

/** The field widths under an RDB header, 5s 20d 14n, would pass for numbers with units. */
function givesWidths(texts: readonly string[]): boolean {
  const widths = texts.filter((text) => /^\d+[sdn]$/.test(text));
  return widths.length > texts.length / 2 && new Set(widths.map((text) => text.at(-1))).size > 1;
}

function columnKinds(lines: readonly Line[], options: ReadOptions): CellKind[] {
  const valued = lines
    .map(({ texts }) => texts.map(cellKindOf))
    .filter((kinds) => kinds.includes("number") || kinds.includes("date"));
  // The later lines are the likelier to be data, and a short file needs all it has.
  const body = valued.slice(valued.length > 20 ? Math.floor(valued.length / 2) : 0).reverse();
  const usual = body.map((kinds) => kinds.length).sort((a, b) => a - b)[Math.floor(0.7 * body.length)] ?? 0;
  const headings = isCurrent(options) ? valued.find(headsPeriods) : undefined;
  return Array.from({ length: usual }, (_, column) => {
    // A period that has no values yet is no column of dates.
    const isEmpty = body.every((kinds) => kinds === headings || (kinds[column] ?? "missing") === "missing");
    return headings?.[column] === "date" && isEmpty ? "number" : kindAmong(body, column);
  });
}

function headsPeriods(kinds: readonly CellKind[]): boolean {
  return kinds.filter((kind) => kind === "date").length > 3 && !kinds.includes("number");
}

function kindAmong(body: readonly (readonly CellKind[])[], column: number): CellKind {
  const tally = tallyOf(body.map((kinds) => kinds[column]).filter((kind) => kind && kind !== "missing"));
  const kind = tally.commonest() ?? "missing";
  // A column of occasional dates cannot tell rows from titles.
  return kind === "date" && tally.count(kind) < 0.02 * body.length ? "text" : kind;
}

function firstDataLine(lines: readonly Line[], kinds: readonly CellKind[]): number {
  const isData = lines.map(({ texts }) => isDataLine(texts, kinds));
  let first = isData.indexOf(true);
  // A few data-like lines with the header still to come are part of the title.
  for (let next = first + 1; first >= 0 && next < lines.length && next <= first + 4; next++) {
    if (isData[next] || !isData[next + 1] || !isAllNames(lines[next].texts, kinds)) continue;
    const above = lines[first - 1]?.texts ?? [];
    const afterBlank = lines[next].record > lines[next - 1].record + 1;
    if (above.join() === lines[next].texts.join()) break;
    if (afterBlank || !isAllNames(above, kinds) || namesTime(lines[next].texts[0])) first = next + 1;
  }
  return first;
}

/** Candidates for the header, nearest first. A comment counts if it has a name for every column. */
function linesAbove(records: Records, firstRecord: number, width: number, options: ReadOptions): Line[] {
  const lines: Line[] = [];
  const comments: Line[] = [];
  for (let record = firstRecord - 1; record >= 0 && lines.length < HEADER_LINES; record--) {
    const texts = records.texts(record);
    if (isGap(texts) || /^sep=/i.test(texts[0])) continue;
    if (!opensComment(texts[0])) lines.push({ record, texts });
    else if (comments.length < 2) {
      const names = isCurrent(options) ? namesAfterSign(texts, records) : namesInComment(texts, records);
      // Columns that are mostly empty leave the rows shorter than their separators make them.
      const fits = isCurrent(options) && names.length > 1 && names.length === records.width(firstRecord);
      if (names.length === width || fits) comments.push({ record, texts: names });
    }
  }
  return width === 1 && lines.length > 0 ? lines : [...lines, ...comments];
}

/** "#" and "# of orders" are names, whereas "# Columns: time" names a column "time". */
function namesAfterSign(texts: readonly string[], records: Records): readonly string[] {
  if (records.separator !== " " && /^#(?:$| of )/.test(texts[0])) return texts;
  const [first = "", ...rest] = namesInComment(texts, records);
  const name = first.replace(/^(?:columns?|fields|header|format):\s*/i, "");
  return name === "" && first !== "" ? rest : [name, ...rest];
}

/** Of the lines above the data, the one that best tells the numeric columns apart. */
function bestHeader(candidates: readonly Line[], kinds: readonly CellKind[]): Line | null {
  let best: Line | null = null;
  let bestScore = Number.NEGATIVE_INFINITY;
  for (const line of candidates) {
    const filled = line.texts.filter((text) => text !== "");
    if (filled.length === 1 && line.texts.length === 1 && kinds.length > 2) continue;
    const share = (test: (text: string) => boolean) => filled.filter(test).length / filled.length;
    const valueNames = line.texts.filter((text, column) => text !== "" && kinds[column] !== "date");
    const valueColumns = Math.max(1, kinds.filter((kind) => kind !== "date").length);
    const timed = line.texts.some(namesTime);
    const score =
      4 * Math.min(1, new Set(valueNames).size / valueColumns) +
      (timed ? 1 : 0) -
      3 * share(isUnitLabel) -
      (timed ? 1 : 2) * share((text) => cellKindOf(text) === "number") -
      (kinds.includes("date") ? 3 * share((text) => cellKindOf(text) === "date") : 0) -
      share((text) => text.endsWith(":")) -
      (line.texts.length === kinds.length ? 0 : 1);
    if (score > bestScore) [best, bestScore] = [line, score];
  }
  return best;
}

/** Columns named 0, 1, 2 or 1, 2, 3 or 2022, 2023, 2024 look like a row of data. */
function isNumberedHeader(
  texts: readonly string[],
  next: readonly string[] | undefined,
  kinds: readonly CellKind[],
  hasOtherHeader: boolean,
): boolean {
  if (!next || kinds.includes("date")) return false;
  const countsUp = (cells: readonly string[]) => {
    const numbers = cells.filter((text) => cellKindOf(text) === "number");
    const years = numbers.every((text) => /^(?:19|20)\d\d$/.test(text));
    const step = years && +numbers[1] < +numbers[0] ? -1 : 1;
    if (!numbers.every((text, i) => text === String(+numbers[0] + step * i))) return false;
    if (years) return numbers.length >= (hasOtherHeader ? 4 : 2);
    if (hasOtherHeader) return false;
    if (numbers[0] === "1") return numbers.length >= 4 && cellKindOf(texts[0]) === "text";
    return numbers[0] === "0" && (numbers.length > 1 || texts[0] === "");
  };
  return countsUp(texts) && !countsUp(next);
}

/** So do weeks and months such as 36.2023, 37.2023. */
function listsPeriods(texts: readonly string[]): boolean {
  const numbers = texts.filter((text) => cellKindOf(text) === "number");
  const labels = numbers.flatMap((text) => (namesPeriod(text) && parseLabel(text)) || []);
  return labels.length > 3 && labels.length === numbers.length && runsOn(labels);
}

/** R and pandas leave the row labels' column out of the header, which then starts one column in. */
function alignNames(
  names: readonly string[],
  body: readonly Line[],
  kinds: readonly CellKind[],
  records: Records,
): readonly string[] {
  const widths = tallyOf(body.map(({ texts }) => texts.length));
  if (widths.commonest() !== names.length + 1 || names[0] === "") return names;
  const labelled = body.slice(0, 5).every(({ texts }, row) => +texts[0] === +body[0].texts[0] + row);
  if (namesTime(names[0]) && kinds[1] !== "date" && kinds[1] !== "clock") return names;
  // Otherwise the extra field may be the far side of an unquoted decimal comma.
  const splitDecimal =
    records.separator === "," && body.every(({ texts }) => /^\d*$/.test(texts.at(-1) ?? ""));
  return labelled || (kinds[0] !== "number" && (!splitDecimal || names.length === 1))
    ? ["", ...names]
    : names;
}
