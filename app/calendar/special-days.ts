// Holidays and events along the time axis.
import { DAY, inWords, MINUTE } from "../../src/data/calendar.ts";
import type { SpecialDay } from "../../src/data/calendars/settings.ts";
import { groupBy } from "../../src/math/vector.ts";
import { offsetNear, stepOf } from "../chart/axis.ts";
import type { Frame } from "../chart/frame.ts";
import type { Pen } from "../chart/paint/pen.ts";
import { shortened } from "../format.ts";
import { memoize } from "../memoize.ts";

/** Marks that have fewer pixels than this each would only be a smear. */
const LEAST_SPACING = 12;
const HOVER_PIXELS = 4;
const HEIGHT = 5;

interface DayMark {
  readonly day: number;
  readonly names: readonly string[];
  readonly isEvent: boolean;
  readonly left: number;
  readonly right: number;
}

const marksIn = memoize(({ series, x, box }: Frame): DayMark[] => {
  const { time } = series;
  if (!time?.days) return [];
  // A row's point stands at one end of its interval, and its mark around the point.
  const shift = ((time.closes ? 1 : -1) * Math.min(stepOf(series), DAY)) / 2;
  const xAt = (day: number): number => x(day * DAY - MINUTE * offsetNear(time, day * DAY) + shift);
  const markOf = ([day, own]: [number, SpecialDay[]]): DayMark => ({
    day,
    names: [...new Set(own.map(({ name }) => name))],
    isEvent: own.some(({ holiday }) => !holiday),
    left: xAt(day),
    right: xAt(day + 1),
  });
  const [start, end] = x.domain.map((instant) => instant / DAY);
  const near = time.days.filter(({ day }) => day > start - 2 && day < end + 2);
  const marks = [...groupBy(near, ({ day }) => day)]
    .map(markOf)
    .filter(({ left, right }) => right > box.left && left < box.right);
  // Holidays give way first. A run of days is one mark to the eye.
  const fits = (some: readonly DayMark[]): boolean =>
    some.filter(({ day }, i) => day !== some[i - 1]?.day + 1).length * LEAST_SPACING <= box.right - box.left;
  return [marks, marks.filter(({ isEvent }) => isEvent)].find(fits) ?? [];
});

export function paintSpecialDays(pen: Pen, frame: Frame): void {
  const { box } = frame;
  for (const { left, right, isEvent } of marksIn(frame)) {
    const spare = Math.max(0, 2 - (right - left)) / 2;
    pen.box(
      {
        left: Math.max(box.left, left - spare),
        right: Math.min(box.right, right + spare),
        top: box.bottom + 1,
        bottom: box.bottom + 1 + HEIGHT,
      },
      isEvent ? pen.palette.limit : pen.palette.good,
    );
  }
}

/** Names the holiday or event at the pointer. */
export function paintDayName(pen: Pen, frame: Frame, x: number): void {
  const distance = ({ left, right }: DayMark): number => Math.max(left - x, x - right);
  const [nearest] = marksIn(frame)
    .filter((mark) => distance(mark) <= (mark.right - mark.left > 2 * HOVER_PIXELS ? 0 : HOVER_PIXELS))
    .sort((a, b) => distance(a) - distance(b));
  if (!nearest) return;
  pen.tag(
    `${shortened(nearest.names.join(", "), 60)} · ${inWords(nearest.day * DAY)}`,
    { x, y: frame.box.bottom - 14 },
    nearest.isEvent ? pen.palette.limit : pen.palette.good,
    frame.box,
  );
}
