import { InputError, unlessRefused } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { sum, withRows } from "../math/vector.ts";
import { grouped } from "../phrases.ts";
import { findGaps, type Gap } from "./absent-times.ts";
import { DAY } from "./calendar.ts";
import { findGiven } from "./calendar-columns/given-series.ts";
import { onItsCalendar } from "./calendars/on-calendar.ts";
import { type Dataset, withSeries } from "./dataset.ts";
import { futureTimes } from "./future-times.ts";
import type { Series, TimeAxis } from "./series.ts";

/** Beyond ten new rows for each old one, a mistyped year is likelier than an outage. */
const mostAbsent = (rows: number) => Math.min(LIMITS.newRows, Math.max(1000, 10 * rows));

/** How many rows `withAbsentRows` would add; 0 where the dataset cannot take any. */
export function countAbsentRows(dataset: Dataset): number {
  return unlessRefused(() => countIn([...absentGaps(dataset, true).values()].flat())) ?? 0;
}

/** The dataset with a row for each time absent from its grid, or the same one if none is. */
export function withAbsentRows(dataset: Dataset, guessesZone = true): Dataset {
  const gaps = absentGaps(dataset, guessesZone);
  if ([...gaps.values()].every(({ length }) => length === 0)) return dataset;
  return withGivenValues(dataset, withGaps(dataset, gaps));
}

/** The dataset with rows of missing values at the times of each axis's gaps. */
export function withGaps(dataset: Dataset, gaps: ReadonlyMap<TimeAxis, readonly Gap[]>): Dataset {
  const grown = new Map([...gaps].map(([time, own]) => [time, withTimes(time, own)]));
  const series = dataset.series.map((old) => {
    const own = old.time && grown.get(old.time);
    if (!own) return old;
    const { time, oldRows } = own;
    const values = withRows(new Float64Array(time.instants.length).fill(Number.NaN), oldRows, old.values);
    return { ...old, values, time, ownRows: old.ownRows?.map((row) => oldRows[row]) ?? oldRows };
  });
  return withSeries(dataset, series);
}

/** The dataset with `count` rows after each series' latest time, or the same one for none. */
export function withAppendedRows(dataset: Dataset, count: number): Dataset {
  return withGivenValues(dataset, withEmptyRows(dataset, count));
}

/** The same, with every new value missing. */
export function withEmptyRows(dataset: Dataset, count: number): Dataset {
  checkRoom(dataset, count);
  if (count === 0) return dataset;
  const longest = longestAxis(dataset);
  const grown = new Map<TimeAxis | null, TimeAxis>();
  for (const [time, rows] of rowsByAxis(dataset)) {
    if (time)
      grown.set(time, withTimes(time, [{ row: rows - 1, moments: futureTimes(time, count, longest) }]).time);
  }
  return withSeries(
    dataset,
    dataset.series.map((series) => lengthened(series, count, grown.get(series.time) ?? null)),
  );
}

/** `grown`, with values on its new rows in the series that follow from the calendar or never change. */
function withGivenValues(old: Dataset, grown: Dataset): Dataset {
  if (!old.shape?.givesValues || grown === old) return grown;
  const found = findGiven(old.series);
  const series = grown.series.map((one, index) => {
    const before = old.series[index];
    const given = found.get(before);
    if (!given) return one;
    let next = 0;
    const values = one.values.map((value, row) => {
      const isOld = next < before.values.length && one.time?.instants[row] === before.time?.instants[next];
      if (isOld) next++;
      return isOld ? value : given.at(one.time, row);
    });
    return { ...one, values, given: given.by };
  });
  return withSeries(grown, series);
}

/** Where each of some times stands among the same ones with rows added. */
export function rowsAmong(instants: Float64Array, grown: Float64Array): Int32Array {
  let next = 0;
  return Int32Array.from(instants, (instant) => {
    while (grown[next] < instant) next++;
    return next++;
  });
}

/** The times with the most rows, which lend their step to a series that has a single time. */
export function longestAxis({ series }: Dataset): TimeAxis | undefined {
  return (
    series.reduce((best, one) => (one.values.length > best.values.length ? one : best)).time ?? undefined
  );
}

/** One entry for each id of a long table, or else one in all. */
function rowsByAxis({ series }: Dataset): Map<TimeAxis | null, number> {
  return new Map(series.map(({ time, values }) => [time, values.length]));
}

function countRows(dataset: Dataset): number {
  return sum([...rowsByAxis(dataset).values()]);
}

function countIn(gaps: readonly Gap[]): number {
  return sum(gaps.map(({ moments }) => moments.length));
}

/** Files with a specification take rows only on its terms. */
function checkFormat({ shape, series }: Dataset, appended = 0): void {
  if (shape?.format === "EPW") {
    throw new InputError(
      "An EPW file's header fixes the days that it covers, so it takes no new rows. Copy the readings to a plain table with one row per time.",
    );
  }
  if (shape?.format !== "NEM12") return;
  const perDay = series.map(({ time }) =>
    time ? DAY / ((time.instants.find((at) => at > time.instants[0]) ?? 0) - time.instants[0]) : 1,
  );
  if (perDay.some((count) => appended % count > 0))
    throw new InputError(`NEM12 holds whole days, so add a multiple of ${Math.max(...perDay)} rows.`);
}

function absentGaps(dataset: Dataset, guessesZone: boolean): Map<TimeAxis, readonly Gap[]> {
  checkFormat(dataset);
  const byAxis = new Map<TimeAxis, readonly Gap[]>();
  let room = mostAbsent(countRows(dataset));
  let isRegular = false;
  for (const time of rowsByAxis(dataset).keys()) {
    if (!time) {
      throw new InputError(
        "The file has no time column, so nothing shows which rows are absent. Add a column of dates, or name the time column.",
      );
    }
    const gaps = findGaps(time, room, guessesZone);
    isRegular ||= gaps !== null;
    room -= countIn(gaps ?? []);
    byAxis.set(time, gaps ?? []);
  }
  if (isRegular) return byAxis;
  throw new InputError(
    "The times come at uneven steps, so there is no grid for rows to be absent from. Resample the file to a regular step, or add the rows to it yourself.",
  );
}

function checkRoom(dataset: Dataset, count: number): void {
  if (!Number.isInteger(count) || count < 0) {
    throw new InputError(`${count} rows cannot be appended. Give a whole number, 0 or more.`);
  }
  if (count > 0) checkFormat(dataset, count);
  const [rows, ids] = [countRows(dataset), rowsByAxis(dataset).size];
  const columns = dataset.shape?.columns ?? dataset.series.length / ids;
  const [room, limit] = (
    [
      [LIMITS.newRows, `${grouped(LIMITS.newRows)} new rows`],
      [LIMITS.rows - rows, `${grouped(LIMITS.rows)} rows`],
      [LIMITS.cells / columns - rows, `${grouped(LIMITS.cells)} cells`],
    ] as const
  ).reduce((least, other) => (other[0] < least[0] ? other : least));
  const most = Math.max(0, Math.floor(room / ids));
  if (count > most)
    throw new InputError(`The file would pass the limit of ${limit}. Append at most ${grouped(most)}.`);
}

/** The times with those of the gaps among them, and the index that each old row then has. */
function withTimes(old: TimeAxis, gaps: readonly Gap[]): { time: TimeAxis; oldRows: Int32Array } {
  const oldRows = new Int32Array(old.instants.length);
  const instants = new Float64Array(oldRows.length + countIn(gaps));
  const offsets = new Int16Array(instants.length);
  let at = 0;
  const add = (instant: number, offset = 0) => {
    instants[at] = instant;
    offsets[at++] = offset;
  };
  for (let row = 0, gap = 0; row < oldRows.length; row++) {
    oldRows[row] = at;
    add(old.instants[row], old.offsets?.[row]);
    if (gaps[gap]?.row === row) for (const { instant, offset } of gaps[gap++].moments) add(instant, offset);
  }
  return { time: onItsCalendar({ ...old, instants, offsets: old.offsets && offsets }), oldRows };
}

/** Appended rows have indexes of their own, which count on from the file's. */
function lengthened(old: Series, count: number, time: TimeAxis | null): Series {
  const values = new Float64Array(old.values.length + count).fill(Number.NaN);
  values.set(old.values);
  const series = { ...old, values, time, appended: (old.appended ?? 0) + count };
  if (!old.ownRows) return series;
  const ownRows = new Int32Array(old.ownRows.length + count);
  ownRows.set(old.ownRows);
  for (let i = 0; i < count; i++) ownRows[old.ownRows.length + i] = old.values.length + i;
  return { ...series, ownRows };
}
