import { dateAt, inWords } from "../../data/calendar.ts";
import { isMonotonic, spacingOf } from "../../data/step.ts";
import { AmbiguityError, InputError } from "../../errors.ts";
import { quoted } from "../../phrases.ts";
import { namesTimePart } from "../layout/vocabulary.ts";
import type { ReadOptions } from "../table.ts";
import { type Column, sampleTexts } from "../text/column.ts";
import {
  type DateOrder,
  type DateReading,
  firstYearOfSpan,
  isDayAndMonth,
  parseDate,
  unorderedShape,
} from "./date.ts";
import { looksLikeDate, splitStamp } from "./stamp.ts";

/** Each row's time in the file's order, NaN where it has none. */
export interface Times {
  /** The time on the local clock, counted as if in UTC. */
  readonly wall: Float64Array;
  /** Minutes east of UTC, NaN where a row gives none; null where no row does. */
  readonly offsets: Float32Array | null;
  /** How the cells were understood, for the summary. */
  readonly spelling: string;
  /** Only where the other order of day and month would read differently. */
  readonly order?: "dmy" | "mdy";
}

interface Candidate {
  readonly order: DateOrder;
  readonly wall: Float64Array;
  readonly failures: number;
}

const ORDER_LABELS = { dmy: "day first", mdy: "month first", ymd: "year first" };

/** Reads a column of dates written as text, settling the order of day and month from all of it. */
export function readDateColumn(column: Column, options: ReadOptions, warnings: string[]): Times {
  const { dates, dateOfRow, clocks, offsets } = splitStamps(column);
  const unordered = dates.findIndex(unorderedShape);
  const shape = unordered < 0 ? null : unorderedShape(dates[unordered]);
  const example = dateOfRow.indexOf(unordered);

  const read = (order: DateOrder, weeks = namesTimePart(column.heading, "week")): Candidate => {
    const midnights = readAcrossCenturies(dates, { order, pivot: 50, weeks });
    const wall = new Float64Array(column.rows);
    let failures = 0;
    for (let row = 0; row < wall.length; row++) {
      wall[row] = midnights[dateOfRow[row]] + clocks[row];
      if (Number.isNaN(wall[row])) failures++;
    }
    return { order, wall, failures };
  };
  const zoned = offsets.some((offset) => !Number.isNaN(offset)) ? offsets : null;
  if (!shape) {
    const usual = read("ymd");
    // One 2024-13 among months is a slip; several are weeks.
    const weekly = usual.failures > 1 ? read("ymd", true) : usual;
    const isWeekly = usual.failures - weekly.failures > 1;
    return { wall: (isWeekly ? weekly : usual).wall, offsets: zoned, spelling: isWeekly ? "weeks" : "" };
  }

  const candidates = [read("dmy"), read("mdy"), ...(shape.shortYear ? [read("ymd")] : [])];
  const fewest = Math.min(...candidates.map(({ failures }) => failures));
  const valid = candidates.filter(({ failures }) => failures === fewest);
  const chosen = options.dates
    ? obey(options.dates, candidates, valid, column)
    : choose(valid, shape.separator, column, example, warnings);
  const rival = candidates.find((other) => other.order !== "ymd" && readsWhatFails(other, chosen) >= 0);
  if (rival && chosen.order !== "ymd") {
    const row = readsWhatFails(rival, chosen);
    throw new InputError(
      `The dates in ${quoted(column.name)} are mostly ${ORDER_LABELS[chosen.order]}, but ${quoted(column.text(row))} on line ${column.line(row)} is ${ORDER_LABELS[rival.order]}. Write them all in one order.`,
    );
  }
  if (chosen.order === "ymd" && valid.length > 1) {
    warnings.push(`Dates such as ${quoted(dates[unordered])} were read year first, which spaces them best.`);
  }
  const order = chosen.order === "ymd" || readAlike(candidates[0], candidates[1]) ? undefined : chosen.order;
  return { wall: chosen.wall, offsets: zoned, spelling: ORDER_LABELS[chosen.order], order };
}

/** The column's distinct dates, so that each is parsed once, and each row's date, clock and offset. */
function splitStamps(column: Column) {
  const indexes = new Map<string, number>();
  const dateOfRow = new Uint32Array(column.rows);
  const clocks = new Float64Array(column.rows);
  const offsets = new Float32Array(column.rows);
  let previous: string | undefined;
  let index = 0;
  for (let row = 0; row < column.rows; row++) {
    const { date, clock, offset } = splitStamp(column.text(row));
    if (date !== previous) {
      index = indexes.get(date) ?? indexes.size;
      if (index === indexes.size) indexes.set(date, index);
      previous = date;
    }
    dateOfRow[row] = index;
    clocks[row] = clock;
    offsets[row] = offset;
  }
  return { dates: [...indexes.keys()], dateOfRow, clocks, offsets };
}

/** Years such as 2009-10 and 2019/2020, which run from one into the next. Each counts as its first 1 January. */
export function readYearSpans(column: Column): Times | null {
  const years = new Set(sampleTexts(column).map(firstYearOfSpan));
  if (years.size < 2 || years.has(Number.NaN)) return null;
  const wall = new Float64Array(column.rows).map((_, row) => dateAt(firstYearOfSpan(column.text(row)), 1, 1));
  return { wall, offsets: null, spelling: "years that span two" };
}

/** A column of 31032024 or 03312024 as if it were written with slashes; null if it holds anything else. */
export function unpackDates(column: Column): Column | null {
  const text = (row: number) => column.text(row).replace(/^(\d\d?)(\d\d)((?:19|20)\d\d)$/, "$1/$2/$3");
  const unpacked = { ...column, text };
  const [written, sample] = [column, unpacked].map((one) => sampleTexts(one));
  const isDate = (cell: string, index: number) => cell !== written[index] && looksLikeDate(cell);
  return sample.filter(isDate).length > 0.9 * sample.length ? unpacked : null;
}

/** "Jan-24" is a month, but a run of Jan-23, Jan-24, Jan-25, …, Feb-01 is days that lack a year. */
export function lacksYears(column: Column): boolean {
  const sample = sampleTexts(column, 20);
  if (sample.length === 0 || !sample.every(isDayAndMonth)) return false;
  let sameMonth = 0;
  let newMonth = 0;
  for (let row = 1; row < column.rows; row++) {
    const [previous, current] = [column.text(row - 1), column.text(row)];
    if (previous === current) continue;
    if (previous.replace(/\d/g, "") === current.replace(/\d/g, "")) sameMonth++;
    else newMonth++;
  }
  return sameMonth > newMonth;
}

/** Two-digit years turn at 50, or earlier if a series runs through both 49 and 50. */
function readAcrossCenturies(dates: readonly string[], reading: DateReading): Float64Array {
  const midnights = Float64Array.from(dates, (date) => parseDate(date, reading));
  const years = new Set(midnights.map((midnight) => new Date(midnight).getUTCFullYear()));
  if (reading.pivot !== 50 || !years.has(1950) || !years.has(2049)) return midnights;
  let pivot = 49;
  while (pivot > 0 && years.has(1999 + pivot)) pivot--;
  return readAcrossCenturies(dates, { ...reading, pivot });
}

function readAlike(one: Candidate, other: Candidate): boolean {
  return one.wall.every((time, row) => Object.is(time, other.wall[row]));
}

/** The first row that `candidate` reads and `other` does not, or -1. */
function readsWhatFails(candidate: Candidate, other: Candidate): number {
  if (other.failures === 0) return -1;
  return other.wall.findIndex((time, row) => Number.isNaN(time) && !Number.isNaN(candidate.wall[row]));
}

function obey(order: "dmy" | "mdy", candidates: Candidate[], valid: Candidate[], column: Column): Candidate {
  const asked = candidates[order === "dmy" ? 0 : 1];
  if (valid.includes(asked)) return asked;
  const row = readsWhatFails(valid[0], asked);
  throw new InputError(
    `${quoted(column.text(row))} on line ${column.line(row)} cannot be a date with the ${ORDER_LABELS[order]}. Leave the date order unset: the file shows that it is ${ORDER_LABELS[valid[0].order]}.`,
  );
}

function choose(
  valid: Candidate[],
  separator: string,
  column: Column,
  example: number,
  warnings: string[],
): Candidate {
  let left = valid.filter(
    (candidate, index) => !valid.slice(0, index).some((other) => readAlike(other, candidate)),
  );
  const narrow = (keep: (candidate: Candidate) => boolean) => {
    const kept = left.length > 1 ? left.filter(keep) : left;
    if (kept.length > 0) left = kept;
  };
  if (left.length === 1) return left[0];

  const spacings = new Map(left.map((candidate) => [candidate, spacingOf(candidate.wall)]));
  const spacing = (candidate: Candidate) => spacings.get(candidate) ?? spacingOf(candidate.wall);
  // Three dates fall in order, or evenly, by chance.
  if (spacing(left[0]).distinct > 3) {
    narrow(({ wall }) => isMonotonic(wall));
    const fullest = Math.max(...left.map((candidate) => spacing(candidate).coverage));
    const isRegular = left.some(
      (candidate) => spacing(candidate).evenness >= 0.7 && spacing(candidate).coverage === fullest,
    );
    if (isRegular) narrow((candidate) => spacing(candidate).coverage > fullest / 2);
  }
  // Year first is the rarest order, so it stays only where the others would make days into years.
  const finest = Math.min(...left.map((other) => (other.order === "ymd" ? Infinity : spacing(other).step)));
  const yearFirst = left.find(({ order }) => order === "ymd");
  if (yearFirst && left.length > 1) {
    const { step } = spacing(yearFirst);
    // Yearly figures are dated to the first or last day of a month.
    const couldBeYearly = /^(?:0?1|3[01])\D|^\d+\D3[01]\D/.test(column.text(example));
    if (step < finest && !couldBeYearly) return yearFirst;
    if (step === finest && /^[12]\d/.test(column.text(example))) {
      warnings.push(
        `Dates such as ${quoted(column.text(example))} were read with the year last. If it comes first, write it with four digits.`,
      );
    }
    narrow(({ order }) => order !== "ymd");
  }
  // No country writes the month first with dots.
  if (separator === ".") narrow(({ order }) => order === "dmy");
  if (left.length === 1) return left[0];

  const [dayFirst, monthFirst] = left;
  const row = Math.max(
    example,
    dayFirst.wall.findIndex((time, i) => Math.abs(time - monthFirst.wall[i]) > 0),
  );
  const dayOf = ({ wall }: Candidate) => inWords(wall[row]);
  throw new AmbiguityError(
    `${quoted(column.text(row))} in ${quoted(column.name)} could be ${dayOf(dayFirst)} or ${dayOf(monthFirst)}, and nothing in the file says which.`,
    "dates",
    left.map((candidate) => ({
      value: candidate.order,
      label: `${dayOf(candidate)} (${ORDER_LABELS[candidate.order]})`,
    })),
  );
}
