// The ways in which a file's time columns could spell the times of another grid.
import { DAY, MINUTE, sinceMidnight } from "../../../data/calendar.ts";
import { periodEnds } from "../../../data/future-times.ts";
import { isoOffset, stampClock, type TimeAxis } from "../../../data/series.ts";
import type { Table } from "../../table.ts";
import type { Records } from "../../text/records.ts";
import { type SeriesRows, TimeSpeller } from "../../time/time-speller.ts";

export interface Stamping {
  /** The cells of a row's time. Where they are more or fewer than the file's time columns, `headings` names them. */
  spell(time: TimeAxis, row: number): string[];
  readonly headings?: readonly string[];
  /** What the user is told if it is used. */
  readonly remark?: string;
}

const PARTS = ["year", "month", "day", "hour", "minute", "second"];

/** From the file's own style, by way of that with finer parts added, to ISO times. */
export function stampings(
  { layout }: Table,
  records: Records,
  old: SeriesRows,
  axes: readonly TimeAxis[],
): Stamping[] {
  const headings = layout.time.columns.map(({ heading }) => heading);
  const iso = isoSpeller(axes);
  const asIso: Stamping = {
    spell: (time, row) => [iso(time, row)],
    headings: headings.length > 1 ? ["date"] : undefined,
    remark: "The file's way of writing times cannot name the new rows, so they are written as ISO dates.",
  };
  // A zone is spelled as in a row that has it.
  const models = new Map(Array.from(old.time.offsets ?? [], (offset, row) => [offset, row]));
  if (axes.some(({ offsets }) => offsets?.some((offset) => !models.has(offset)))) return [asIso];
  const longest = axes.reduce((best, one) => (one.instants.length > best.instants.length ? one : best));
  const speller = new TimeSpeller(records, layout.time, old, periodEnds(old.time), {
    endOf: periodEnds(longest),
    opensDay: Boolean(old.time.closes) && !longest.closes,
  });
  const own = (time: TimeAxis, row: number): string[] => {
    const offset = time.offsets?.[row] ?? 0;
    return speller.spell({ instant: time.instants[row], offset }, models.get(offset) ?? old.rows.length >> 1);
  };

  const digits = clockDigits(axes);
  const clockOf = (time: TimeAxis, row: number): string => isoText(time, row).slice(11, 11 + digits);
  const withClock: Stamping = {
    spell(time, row) {
      const cells = own(time, row);
      return cells.length === 1 ? [`${cells[0]} ${clockOf(time, row)}`] : cells.with(-1, clockOf(time, row));
    },
  };
  const finest = digits === 0 ? 3 : axes.every((time) => isOn(time, 60 * MINUTE)) ? 4 : digits === 5 ? 5 : 6;
  const added = PARTS.slice(headings.length, finest);
  const inCase = (part: string): string =>
    /^\p{Lu}+$/u.test(headings[0])
      ? part.toUpperCase()
      : /^\p{Lu}/u.test(headings[0])
        ? part[0].toUpperCase() + part.slice(1)
        : part;
  const withParts: Stamping = {
    spell(time, row) {
      const parts = isoText(time, row).split(/\D/).slice(headings.length, finest);
      return [...own(time, row), ...parts.map((part) => `${+part}`)];
    },
    headings: [...headings, ...added.map(inCase)],
  };
  return [
    { spell: own },
    ...(digits > 0 && headings.length <= 2 ? [withClock] : []),
    ...(headings.length > 1 && added.length > 0 ? [withParts] : []),
    asIso,
  ];
}

/** Spells times with as much of the clock as any of them needs. */
export function isoSpeller(axes: readonly TimeAxis[]): (time: TimeAxis, row: number) => string {
  const digits = clockDigits(axes) || (axes[0].offsets ? 5 : 0);
  return (time, row) =>
    isoText(time, row)
      .slice(0, (digits && 11 + digits) || 10)
      .replace("T", time.offsets ? "T" : " ") + isoOffset({ ...time, local: undefined }, row);
}

function isoText(time: TimeAxis, row: number): string {
  return new Date(stampClock(time, row)).toISOString();
}

function isOn(time: TimeAxis, step: number): boolean {
  return time.instants.every((_, row) => sinceMidnight(stampClock(time, row)) % step === 0);
}

/** How many characters of "14:30:00.000" the times need. */
function clockDigits(axes: readonly TimeAxis[]): number {
  const found = [DAY, MINUTE, 1000].findIndex((step) => axes.every((time) => isOn(time, step)));
  return [0, 5, 8][found] ?? 12;
}
