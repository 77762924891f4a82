import type { Records } from "../text/records.ts";
import { mayBeOddStamp } from "../time/odd-stamp.ts";
import { cellKindOf, opensComment } from "./cell-kind.ts";
import { namesInComment } from "./header.ts";
import { spanOf } from "./subtotals.ts";
import { uniqueNames } from "./unique-names.ts";
import { countsPeriods, isUnitLabel, namesCounter, namesTime } from "./vocabulary.ts";

/** One of several tables in a file. */
export interface Block {
  readonly name: string;
  /** Its records, from its title up to the next table's. */
  readonly from: number;
  readonly to: number;
  /** Its times as written, the same for tables that share them; null if it seems to have none. */
  readonly times: string | null;
}

/** Rows among which a repeated time is looked for. */
const MOST_SEARCHED = 10_000;

interface Found {
  readonly from: number;
  readonly header: number;
  readonly names: readonly string[];
  readonly rows: number[];
}

/** The tables that follow one another in a file, each under its own header. Empty unless there are several. */
export function findBlocks(records: Records): Block[] {
  const headers = findHeaders(records);
  if (headers.length < 2) return [];
  const found: Found[] = [];
  for (const [index, header] of headers.entries()) {
    const rows: number[] = [];
    for (let record = header + 1; record < (headers[index + 1] ?? records.count); record++)
      if (hasFigures(records, record) && records.width(record) > 1 && !isTitle(records, record))
        rows.push(record);
    const previous = found.at(-1);
    const own = { from: (previous?.rows.at(-1) ?? -1) + 1, header, names: namesOn(records, header), rows };
    if (previous && continues(records, previous, own)) for (const row of rows) previous.rows.push(row);
    // A single row above the first table describes the file.
    else if (rows.length > (previous ? 0 : 1)) found.push(own);
  }
  if (found.length < 2) return [];
  const names = namesFor(records, found);
  return found.map((one, index) => ({
    name: names[index],
    from: index === 0 ? one.header - titleLines(records, one) : one.from,
    to: found[index + 1]?.from ?? records.count,
    times: timesOf(records, one),
  }));
}

/** Nearly every line is a row below another row, and is passed over without being decoded. */
function findHeaders(records: Records): number[] {
  const headers: number[] = [];
  let afterRow = false;
  for (let record = 0; record < records.count; record++) {
    const isRow = hasFigures(records, record);
    if (
      (!isRow || !afterRow) &&
      !opensWithFigure(records, record, 0) &&
      isHeader(records, record, afterRow)
    ) {
      // Of the lines of one header, the first is kept.
      if (headers.at(-1) !== record - 1) headers.push(record);
    }
    afterRow = isRow && records.source.units[records.start(record, 0)] !== "#";
  }
  return headers;
}

function opensWithFigure(records: Records, record: number, field: number): boolean {
  const { units } = records.source;
  const end = records.end(record, field);
  for (let at = records.start(record, field); at < end; at++) {
    const code = units.charCodeAt(at);
    if (code >= 48 && code <= 57) return true;
    // Quotes, signs, brackets and the dollar come before the digits.
    if (code > 57 || code === 35) break;
  }
  return false;
}

function hasFigures(records: Records, record: number): boolean {
  for (let field = records.width(record) - 1; field >= 0; field--)
    if (opensWithFigure(records, record, field)) return true;
  return false;
}

function isTitle(records: Records, record: number): boolean {
  return !opensWithFigure(records, record, 0) && opensComment(records.text(record, 0));
}

/** A line's cells, without the sign of a comment that goes on to name the time. */
function namesOn(records: Records, record: number): string[] {
  const texts = records.texts(record);
  if (!opensComment(texts[0] ?? "")) return texts;
  const names = namesInComment(texts, records);
  return /^(?:t|time|date|datetime|timestamp)$/i.test(names[0]) && names.length === records.width(record + 1)
    ? names
    : texts;
}

/** Names over the numbers of the next row. Straight after a row, it must also have a word where rows have their time. */
function isHeader(records: Records, record: number, afterRow: boolean): boolean {
  const names = namesOn(records, record);
  if (
    names.length < 2 ||
    opensComment(names[0]) ||
    (names.slice(1).every(isUnitLabel) && !namesTime(names[0]))
  )
    return false;
  const next = [1, 2, 3]
    .map((ahead) => record + ahead)
    .find((one) => one < records.count && hasFigures(records, one));
  if (next === undefined) return false;
  const kinds = records.texts(next).map(cellKindOf);
  if (!kinds.includes("number") || kinds.length > names.length) return false;
  const isTimed = kinds[0] !== "text" || mayBeOddStamp(records.text(next, 0));
  if (afterRow) return isTimed && namesTime(names[0]) && isWorded(names);
  const isTitled = records.separator === " " && names.length !== kinds.length;
  return !isTitled && (isWorded(names) || isAcross(names));
}

function isWorded(names: readonly string[]): boolean {
  const kinds = names.map(cellKindOf);
  return kinds.every((kind) => kind === "text" || kind === "missing") && kinds.slice(1).includes("text");
}

function isAcross(names: readonly string[]): boolean {
  const periods = names.filter((name) => spanOf(name) <= 12).length;
  return cellKindOf(names[0]) !== "date" && periods > Math.max(3, names.length / 2);
}

/** A header may be repeated on each page, or for each id. Only where the same rows start again is it a new table. */
function continues(records: Records, previous: Found, { from, header, names, rows }: Found): boolean {
  if (names.join() !== previous.names.join()) return false;
  // A title may be a page's, so the times must overlap too.
  const isTitled = previous.rows.length < MOST_SEARCHED && titleOf(records, { from, header }) !== "";
  const labels = (record: number) =>
    records
      .texts(record)
      .filter((text, field) => field === 0 || cellKindOf(text) !== "number")
      .join();
  return (
    rows.length === 0 ||
    !previous.rows
      .slice(0, isTitled ? undefined : 1)
      .some((row) => records.text(row, 0) === records.text(rows[0], 0) && labels(row) === labels(rows[0]))
  );
}

function timesOf(records: Records, { names, rows }: Found): string | null {
  if (isAcross(names)) return names.slice(1).join();
  const kinds = records.texts(rows[0]).map(cellKindOf);
  const named = names.findIndex((name) => namesTime(name) || countsPeriods(name));
  const field = [kinds.indexOf("date"), named, kinds.indexOf("clock")].find((one) => one >= 0);
  if (field === undefined && !namesCounter(names[0])) return null;
  return rows.map((record) => records.text(record, field ?? 0)).join();
}

function titleLines(records: Records, { header }: Found): number {
  let lines = 0;
  while (lines < header && (!hasFigures(records, header - lines - 1) || isTitle(records, header - lines - 1)))
    lines++;
  return lines;
}

function titleOf(records: Records, { from, header }: Pick<Found, "from" | "header">): string {
  for (let record = header - 1; record >= from; record--) {
    const texts = records.texts(record).filter((text) => text !== "");
    const title = texts
      .join(records.separator === " " ? " " : ", ")
      .replace(/^[-=#/*[\s]+|[-=#*\]:\s]+$/g, "");
    if (/\p{L}/u.test(title) && !/date: *\d/i.test(title)) return title;
  }
  return "";
}

/** Titles if each table has its own, or else headings. Neither changes when the file gains rows or columns. */
function namesFor(records: Records, found: readonly Found[]): string[] {
  const titles = found.map((one) => titleOf(records, one));
  const headings = found.map(
    ({ names }) => names.slice(1).find((name) => name !== "" && !namesTime(name)) ?? names[1],
  );
  const isShared = (index: number) =>
    headings.indexOf(headings[index]) !== headings.lastIndexOf(headings[index]);
  if (!titles.includes("") && new Set(titles).size === titles.length) return titles;
  return uniqueNames(
    headings.map((heading, index) => (isShared(index) ? `${heading} by ${found[index].names[0]}` : heading)),
  );
}
