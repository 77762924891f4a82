import { utcMonths, utcTicks } from "d3-time";
import { MINUTE, monthNumber } from "../../../src/data/calendar.ts";
import { formatValue } from "../../../src/data/format.ts";
import { MONTH } from "../../../src/data/step.ts";
import { paintSpecialDays } from "../../calendar/special-days.ts";
import { offsetNear } from "../axis.ts";
import type { Frame } from "../frame.ts";
import type { Pen } from "./pen.ts";

const TICK_SPACING = { x: 85, y: 64 };
const LABEL_GAP = 10;
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

export function paintValueAxis(pen: Pen, frame: Frame): void {
  const { left, right, top, bottom } = frame.box;
  const { grid, muted } = pen.palette;
  const sparse = frame.y.ticks(Math.max(2.5, (bottom - top) / TICK_SPACING.y));
  // One figure alone gives no scale.
  const values = sparse.length > 1 ? sparse : frame.y.ticks(4);
  const decimals = Math.ceil(-Math.log10(values[1] - values[0]) - 1e-6) || 0;
  for (const value of values) {
    const y = frame.y(value);
    pen.rule({ x: left, y }, { x: right, y }, { colour: grid });
    pen.text(formatValue(value, decimals), { x: left - 10, y }, muted, "right");
  }
}

/** One axis under all the lanes, with its grid lines running through each. */
export function paintTimeAxis(pen: Pen, frames: readonly Frame[]): void {
  const lowest = frames.at(-1);
  if (!lowest) return;
  const { left, right, bottom } = lowest.box;
  const { grid, border, muted } = pen.palette;
  // The first label is the long one, and its neighbour gives way.
  let firstEnd: number | undefined;
  for (const [position, label] of timeTicks(lowest, (right - left) / TICK_SPACING.x)) {
    const x = lowest.x(position);
    for (const { box } of frames) pen.rule({ x, y: box.top }, { x, y: box.bottom }, { colour: grid });
    const half = pen.widthOf(label) / 2;
    if (x >= right - 12 || x - half < (firstEnd ?? -Infinity) + LABEL_GAP) continue;
    pen.text(label, { x, y: bottom + 16 }, muted);
    firstEnd ??= x + half;
  }
  for (const { box } of frames)
    pen.rule({ x: left, y: box.bottom }, { x: right, y: box.bottom }, { colour: border });
  paintSpecialDays(pen, lowest);
}

function timeTicks({ series: { time }, x }: Frame, count: number): [number, string][] {
  if (!time)
    return x
      .ticks(count)
      .filter(Number.isInteger)
      .map((row) => [row, formatValue(row, 0)]);
  const offsetAt = (instant: number): number => MINUTE * offsetNear(time, instant);
  const instantOf = (date: Date): number => +date - offsetAt(+date - offsetAt(+date));
  const [start, end] = x.domain.map((instant) => new Date(instant + offsetAt(instant)));
  const ticks = utcTicks(start, end, count);
  const { yearStart = 1 } = time.calendar ?? {};
  const months = ticks.length > 1 ? Math.round((+ticks[1] - +ticks[0]) / MONTH) : 0;
  if (yearStart > 1 && months > 0)
    return fiscalTicks(start, end, months, yearStart).map(([date, label]) => [instantOf(date), label]);
  // The hour that the clocks skip has no place.
  return ticks
    .filter((date) => instantOf(date) + offsetAt(instantOf(date)) === +date || months > 0)
    .map((date, i) => [instantOf(date), timeLabel(date, i === 0)]);
}

/** Every so many months, counted from the start of a fiscal year. That has the number of the year in which it ends. */
function fiscalTicks(start: Date, end: Date, months: number, yearStart: number): [Date, string][] {
  return utcMonths(start, end)
    .filter((date) => (monthNumber(+date) + 1 - yearStart) % months === 0)
    .map((date, i) => {
      const [year, month] = [date.getUTCFullYear(), date.getUTCMonth()];
      if (month + 1 === yearStart) return [date, `FY${year + 1}`];
      return [date, i === 0 || month === 0 ? `${MONTHS[month]} ${year}` : MONTHS[month]];
    });
}

/** Names the largest unit that starts at this tick. The first tick also says which year or day it is in. */
function timeLabel(date: Date, first: boolean): string {
  const [year, month, day, clock] = date.toISOString().split(/[-TZ]/);
  const monthName = MONTHS[date.getUTCMonth()];
  const time = clock.replace(/(:00)?\.000$/, "");
  if (time !== "00:00") return first ? `${Number(day)} ${monthName} ${time}` : time;
  if (day !== "01") return `${Number(day)} ${monthName}${first ? ` ${year}` : ""}`;
  return month === "01" ? year : `${monthName}${first ? ` ${year}` : ""}`;
}
