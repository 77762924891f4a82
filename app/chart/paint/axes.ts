import { utcTicks } from "d3-time";
import { MINUTE } from "../../../src/data/calendar.ts";
import { formatValue } from "../../../src/data/format.ts";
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
}

function timeTicks({ series, x, rows }: Frame, count: number): [number, string][] {
  if (!series.time)
    return x
      .ticks(count)
      .filter(Number.isInteger)
      .map((row) => [row, formatValue(row, 0)]);
  const offset = (series.time.offsets?.[(rows.first + rows.last) >> 1] ?? 0) * MINUTE;
  const [start, end] = x.domain.map((instant) => new Date(instant + offset));
  const ticks = utcTicks(start, end, count);
  return ticks.map((date, i) => [date.getTime() - offset, timeLabel(date, i === 0)]);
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
