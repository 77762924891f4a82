import { sinceMidnight } from "../data/calendar.ts";
import { firstRowFrom, type Period, periodStart } from "../data/periods.ts";
import { type Position, positionOf } from "../data/positions.ts";
import { type Series, type TimeAxis, wallClock } from "../data/series.ts";
import { AmbiguityError, InputError } from "../errors.ts";
import { cellKindOf } from "../io/layout/cell-kind.ts";
import { NO_NUMBERS } from "../io/layout/header.ts";
import { recognise } from "../io/layout/recognise.ts";
import { Grid } from "../io/layout/recogniser.ts";
import { wordsOf } from "../io/layout/vocabulary.ts";
import { isMissingMarker } from "../io/numbers/missing.ts";
import { checkOptions } from "../io/options.ts";
import { type ReadOptions, recordsOf, type Table } from "../io/table.ts";
import { type Column, sampleTexts } from "../io/text/column.ts";
import { detectEncoding, openSource, refuseMarkup, type Source } from "../io/text/encoding.ts";
import { Records, type Separator } from "../io/text/records.ts";
import { detectSeparator, SEPARATOR_MARKS } from "../io/text/separator.ts";
import { findTimes, holdsDates, type RowTimes } from "../io/time/time-column.ts";
import { counted, listed, quoted } from "../phrases.ts";
import { RowCalendar } from "./dates/row-calendar.ts";
import type { Interval } from "./dates/when.ts";
import { LONGEST_NOTE } from "./read-note.ts";

/** Positions are ISO times, or row indexes where no time names the row alone. */
export interface ImportedNote {
  readonly type: "note";
  readonly text: string;
  readonly from: Position;
  readonly to: Position;
  readonly use: "evidence";
}

const START_NAME = /\b(?:start|starts|from|begin|begins)\b/;
const END_NAME = /\b(?:end|ends|to|until|finish|stop)\b/;
const TEXT_NAME = /\b(?:fact|note|text|comment|remark|description|event|annotation|headline)s?\b/;
const NO_DATES = "The notes have no column of dates. Give each row a date, such as 2024-03-31, and a text.";

/** The columns that hold words, and are neither a series, its time nor its id. */
export function textColumnsOf(table: Table): string[] {
  return textColumnsIn(table).map(({ name }) => name);
}

/** One note for each run of equal text, in time order. */
export function notesFromColumn(table: Table, name: string): ImportedNote[] {
  const columns = textColumnsIn(table);
  const column = columns.find((other) => other.name === name);
  if (!column) {
    const others =
      columns.length > 0
        ? `Choose from ${listed(columns.map((other) => other.name))}.`
        : "The file has none.";
    throw new InputError(`There is no text column ${quoted(name)} to take notes from. ${others}`);
  }
  // The series of a long table each have their own rows, and often repeat one another's notes.
  const notes = new Map<string, ImportedNote>();
  for (const [index, { column: measured, rows }] of table.layout.series.entries()) {
    if (measured > 0) continue;
    const series = table.series[index];
    const texts = Array.from(rows, (row) => column.text(row));
    for (let first = 0, last = 0; first < texts.length; first = ++last) {
      while (texts[last + 1] === texts[first]) last++;
      if (isMissingMarker(texts[first])) continue;
      const note = noteOf(texts[first], positionOf(series, first), positionOf(series, last));
      notes.set(JSON.stringify(note), note);
    }
  }
  return [...notes.values()];
}

/** The notes in a table of dates and texts that bear on a series. `options` are for reading that table. */
export function notesFromFile(
  bytes: Uint8Array,
  series: Series,
  options: ReadOptions = {},
): { notes: ImportedNote[]; warnings: string[] } {
  const calendar = RowCalendar.of(series);
  if (!calendar) {
    throw new InputError(
      `${quoted(series.name)} has no time column, so dated notes have no place on it. ` +
        `Put the notes in a column of its own file.`,
    );
  }
  const warnings: string[] = [];
  const checked = checkOptions(options);
  const columns = columnsOfFile(bytes, checked, warnings);
  const [starts, ends] = readStartsAndEnds(columns, checked, warnings);
  const texts = chooseTexts(
    columns.filter((column) => !starts.columns.includes(column)),
    warnings,
  );

  const notes: ImportedNote[] = [];
  const [outside, backwards]: number[][] = [[], []];
  for (let row = 0; row < texts.rows; row++) {
    const text = texts.text(row);
    if (isMissingMarker(text) || Number.isNaN(starts.instants[row] + ends.instants[row])) continue;
    const start = localClock(starts, row, calendar);
    const end = endOfCell(ends, row, calendar);
    const positions = start < end && positionsOver({ start, end }, series, calendar);
    if (positions) notes.push(noteOf(text, ...positions));
    else (start < end ? outside : backwards).push(row);
  }
  const report = (rows: number[], why: string) => {
    if (rows.length > 0)
      warnings.push(`Left out ${counted(rows.length, "note")} ${why}, first on line ${texts.line(rows[0])}.`);
  };
  report(outside, "dated outside the series");
  report(backwards, "with the end before the start");
  return { notes, warnings };
}

function noteOf(text: string, from: Position, to: Position): ImportedNote {
  // The cut must not leave half of a surrogate pair.
  const cut = text.slice(0, LONGEST_NOTE).replace(/[\ud800-\udbff]$/, "");
  return { type: "note", text: cut, from, to, use: "evidence" };
}

function textColumnsIn(table: Table): Column[] {
  const { layout } = table;
  // With time across the page, no column runs along it.
  if (!("records" in layout.columns[0].place) || layout.format) return [];
  const used = [...layout.columns, ...layout.time.columns, ...layout.ids];
  const fields = new Set(used.map(({ place }) => ("field" in place ? place.field : -1)));
  const records = layout.block ? recordsOf(table).between(...layout.block) : recordsOf(table);
  const columns = recognise(new Grid(records, layout.options, [])).columns;
  return columns.filter((column, field) => !fields.has(field) && holdsWords(column));
}

/** Notes are sparse, so a sample of rows could miss them all. */
function holdsWords(column: Column): boolean {
  let [words, others] = [0, 0];
  for (let row = 0; row < column.rows && words + others < 200; row++) {
    const text = column.text(row);
    if (isMissingMarker(text)) continue;
    if (/\p{L}{2}/u.test(text) && cellKindOf(text) === "text") words++;
    else others++;
  }
  return words > others;
}

function columnsOfFile(bytes: Uint8Array, options: ReadOptions, warnings: string[]): Column[] {
  const source = openSource(bytes, detectEncoding(bytes, options));
  refuseMarkup(source);
  const records = new Records(source, separatorOfNotes(source, options));
  try {
    return [...recognise(new Grid(records, options, warnings)).columns];
  } catch (error) {
    throw error instanceof InputError && error.message === NO_NUMBERS ? new InputError(NO_DATES) : error;
  }
}

/** Prose full of figures passes for columns parted by spaces, but its first line shows the real mark. */
function separatorOfNotes(source: Source, options: ReadOptions): Separator {
  const detected = detectSeparator(source, options);
  if (options.separator || (detected !== " " && detected !== "")) return detected;
  const splits = (mark: Separator) => {
    const opening = new Records(source, mark, 1);
    return opening.count > 0 && opening.width(0) > 1;
  };
  return SEPARATOR_MARKS.find(splits) ?? ",";
}

function readStartsAndEnds(
  columns: Column[],
  options: ReadOptions,
  warnings: string[],
): [RowTimes, RowTimes] {
  const isNamed = (name: RegExp) => (column: Column) => name.test(wordsOf(column.heading));
  const dated = columns.filter(holdsDates);
  const time =
    options.time ||
    (dated.find(isNamed(START_NAME)) ?? dated.find((column) => !isNamed(END_NAME)(column)))?.name;
  const read = (from: Column[], chosen: ReadOptions): RowTimes => {
    const times = findTimes(from, chosen, warnings);
    if (!times) throw new InputError(NO_DATES);
    return times;
  };
  const start = columns.find(({ name }) => name === time);
  const others = dated.filter((column) => column !== start);
  const end = others.find(isNamed(END_NAME)) ?? others.find(({ heading }) => heading === "");
  if (!start || !end) {
    const times = read(columns, { ...options, time });
    return [times, times];
  }
  // A note without an end lasts as long as its start.
  const filled = { ...end, text: (row: number) => (isMissingMarker(end.text(row)) ? start : end).text(row) };
  const readOne = (column: Column, dates = options.dates) => read([column], { dates, time: column.name });
  try {
    const starts = readOne(start);
    return [starts, readOne(filled, starts.order)];
  } catch (error) {
    if (!(error instanceof AmbiguityError)) throw error;
    // The ends may show the order of day and month where the starts do not.
    const ends = readOne(filled);
    return [readOne(start, ends.order), ends];
  }
}

function chooseTexts(columns: Column[], warnings: string[]): Column {
  const worded = columns.filter(holdsWords);
  if (worded.length === 0)
    throw new InputError('The notes have no column of text. Add one beside the dates, headed "note".');
  const named = worded.filter(({ heading }) => TEXT_NAME.test(wordsOf(heading)));
  const lengthOf = (column: Column) => sampleTexts(column).join("").length;
  const [chosen] = (named.length > 0 ? named : worded).toSorted(
    (one, other) => lengthOf(other) - lengthOf(one),
  );
  const others = worded.filter((column) => column !== chosen).map(({ name }) => name);
  if (others.length > 0)
    warnings.push(
      `The notes were taken from ${quoted(chosen.name)}; there is also text in ${listed(others)}.`,
    );
  return chosen;
}

/** A row's time on the series' clock, which differs from its own only where both give an offset. */
function localClock(times: TimeAxis, row: number, calendar: RowCalendar): number {
  return times.offsets && calendar.time.offsets
    ? calendar.clockAt(times.instants[row])
    : wallClock(times, row);
}

/** A cell without a time of day stands for its whole day, week, month, quarter or year. */
function endOfCell(times: RowTimes, row: number, calendar: RowCalendar): number {
  const clock = localClock(times, row, calendar);
  const cell = times.columns.map((column) => column.text(row)).join(" ");
  return cell.includes(":") || sinceMidnight(clock) > 0
    ? clock + 1
    : periodStart(clock, periodNamed(cell), 1);
}

function periodNamed(cell: string): Period {
  if (/^\d{4}$/.test(cell)) return "year";
  if (/q[1-4]|[1-4]q/i.test(cell)) return "quarter";
  if (/w(?:eek|k)? ?\d\d?(?!-?\d\b|\d)/i.test(cell)) return "week";
  return /^(?:\d{4}\W\d\d?|(?:\d\d?|\p{L}+)\W\d{4})$/u.test(cell) ? "month" : "day";
}

/** Positions that an edit list accepts, or null outside the series. */
function positionsOver(
  interval: Interval,
  series: Series,
  calendar: RowCalendar,
): [Position, Position] | null {
  const next = firstRowFrom(calendar.time, interval.start);
  const previous = firstRowFrom(calendar.time, interval.end) - 1;
  const rows = calendar.rowsIn(interval);
  // A note in a gap is tied to the rows either side, so that it covers any that are inserted there.
  if (!rows)
    return next > 0 && next <= calendar.lastRow
      ? [positionOf(series, previous), positionOf(series, next)]
      : null;
  // As a position, a time of day would name the row that closes then, which is before the note.
  const isStamped = next <= previous && !calendar.time.closes;
  return [
    isStamped && rows.first === next ? isoOf(interval.start) : positionOf(series, rows.first),
    isStamped && rows.last === previous ? isoEndOf(interval.end) : positionOf(series, rows.last),
  ];
}

function isoOf(clock: number): string {
  return new Date(clock).toISOString().replace(/(?:T00:00)?:00\.000Z$|(?:\.000)?Z$/, "");
}

/** A bare date as `to` means the whole day. */
function isoEndOf(end: number): string {
  const last = new Date(end - 1).toISOString();
  return sinceMidnight(end) === 0 ? last.slice(0, 10) : last.replace(/(?::00)?\.000Z$|Z$/, "");
}
