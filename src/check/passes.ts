// What counts as a fault in each kind of series.

import { unwrapped } from "../data/kinds/angle.ts";
import type { SeriesKind } from "../data/kinds/kind.ts";
import { plainIncrements } from "../data/kinds/meter.ts";
import type { Series } from "../data/series.ts";
import { overlaps, runsOf } from "../data/spans.ts";
import { extent, median, rowsWhere } from "../math/vector.ts";
import type { Calendar } from "../model/prior/season.ts";
import type { Finding } from "./finding.ts";
import { findFlats } from "./flats.ts";
import { isHoliday } from "./holidays.ts";
import { findLeaps } from "./leaps.ts";
import { findMisreadings } from "./misreadings.ts";
import { type Readings, readingsOf } from "./readings.ts";
import type { Wording } from "./wording.ts";

/** A meter that catches up after fewer rows than this may only be busy. */
const LEAST_FROZEN = 4;

interface Subject {
  readonly series: Series;
  readonly calendar: Calendar;
  readonly words: Wording;
  /** A factor on every threshold. */
  readonly strictness: number;
}

export const PASSES: Record<SeriesKind, ((subject: Subject) => Finding[])[]> = {
  amount: [stuckValues, leaps],
  level: [stuckValues, leaps],
  percent: [stuckValues, leaps],
  angle: [stuckValues, leaps],
  stepped: [strayLevels],
  cumulative: [misreadings, stuckMeter, meterJumps],
};

function readings({ series, calendar }: Subject, values = series.values): Readings {
  return readingsOf(values, calendar, series.decimals);
}

/** The top of a percentage's range. It may get there at once, and stay for any time. */
function saturationOf({ kind, values }: Series): number | null {
  if (kind !== "percent") return null;
  const most = extent(values)[1];
  return most === 1 ? 1 : 100;
}

function stuckValues(subject: Subject): Finding[] {
  const { series, strictness, words } = subject;
  return findFlats(readings(subject), saturationOf(series), strictness, words);
}

function leaps(subject: Subject): Finding[] {
  const { series, strictness, words } = subject;
  const top = saturationOf(series);
  const values = top === null ? series.values : series.values.map((value) => (value === top ? NaN : value));
  const own = readings(subject, series.kind === "angle" ? unwrapped(values) : values);
  const found = findLeaps(own, strictness).filter((leap) => !isHoliday(leap, own, series.time));
  return found.map(({ kind, from, to, size, usual }) => {
    const [first, last] = [own.rows[from], own.rows[to]];
    const lasting = to > from ? ` for ${words.duration(last - first + 1)}` : "";
    const [value, height] = [words.value(series.values[first]), words.about(Math.abs(size))];
    const what =
      kind === "spike"
        ? `${value}${lasting}, which is ${height} ${size > 0 ? "above" : "below"} what was expected`
        : `${size > 0 ? "Rises" : "Falls"} by ${height} at once and stays there${lasting}`;
    return { kind, first, last, why: `${what}, where it usually strays by ${words.about(usual)}`, size };
  });
}

/** A stepped series may move to any level, but not visit one for a moment that is far beyond all others. */
function strayLevels(subject: Subject): Finding[] {
  const spikes = leaps(subject).filter(({ kind }) => kind === "spike");
  const { values } = subject.series;
  const others = values.slice();
  for (const { first, last } of spikes) others.fill(NaN, first, last + 1);
  const [least, most] = extent(others);
  const margin = (most - least) * subject.strictness;
  return spikes.filter(({ first }) => values[first] > most + margin || values[first] < least - margin);
}

function misreadings(subject: Subject): Finding[] {
  return findMisreadings(readings(subject), subject.words);
}

/** A meter at rest is no fault, unless it rests far longer than it usually does, or then catches up at once. */
function stuckMeter(subject: Subject): Finding[] {
  const { series, strictness, words } = subject;
  const used = plainIncrements(series.values.slice(), series.decimals);
  const usual = median(used.filter((value) => value > 0));
  const unusual = findFlats(readings(subject, used), null, strictness, words);
  return runsOf(rowsWhere(used.length, (row) => used[row] === 0)).flatMap(({ first, last }): Finding[] => {
    const rows = last - first + 1;
    const catchesUp =
      rows >= LEAST_FROZEN && used[last + 1] > strictness * usual * Math.max(LEAST_FROZEN, rows / 2);
    if (!catchesUp && !unusual.some((one) => overlaps(one, { first, last }))) return [];
    const why = `${words.value(series.values[first])} for ${words.duration(rows + 1)} on end, ${catchesUp ? "and then it catches up at once" : "far longer than it usually rests"}`;
    return [{ kind: "flat", first, last, why }];
  });
}

/** A spike in consumption is a jump in the readings. Consumption itself may move to any level. */
function meterJumps(subject: Subject): Finding[] {
  const { series, strictness, words } = subject;
  // Increments are remembered by their array, which earlier passes write to.
  const { elapsed } = subject.calendar;
  const plain = plainIncrements(series.values.slice(), series.decimals);
  // After absent rows a reading holds all that they consumed.
  const used = readings(
    subject,
    plain.map((value, row) => (elapsed[row] - elapsed[row - 1] > 1.5 ? NaN : value)),
  );
  return findLeaps(used, strictness).flatMap(({ kind, from, to, size }): Finding[] => {
    const step = used.values[from];
    if (kind !== "spike" || to > from || (size < 0 && step >= 0)) return [];
    const moves = `${step > 0 ? "Rises" : "Falls"} by ${words.value(Math.abs(step))} at once`;
    const why = `${moves}, where a rise of about ${words.about(step - size)} was expected`;
    return [{ kind: "jump", first: used.rows[from], last: used.rows[from], why, size }];
  });
}
