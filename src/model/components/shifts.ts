import type { Series, TimeAxis } from "../../data/series.ts";
import type { Span } from "../../data/spans.ts";
import { addScaled, countPresent, presentEnd, smoothstep } from "../../math/vector.ts";
import { calendarOf } from "../prior/calendar.ts";
import type { Seasonality } from "../prior/prior.ts";
import { fitSeasons } from "../prior/season.ts";
import { COMPONENTS, type Component, type Decomposition, decompose } from "./decompose.ts";

/** A scale or an offset of one component alone. */
export interface ComponentEdit extends Span {
  readonly component: Component;
  readonly action: "scale" | "offset";
  readonly by: number;
  readonly reach: number;
}

/** Seasons are looked for in this many of the latest rows. */
const SEARCHED_ROWS = 6144;

/** The seasons of a whole series. */
export function seasonalityOf(values: Float64Array, time: TimeAxis | null): Seasonality {
  const end = presentEnd(values);
  const first = Math.max(0, end - SEARCHED_ROWS);
  const latest = values.subarray(first, end);
  const { periods } =
    countPresent(latest) > 3 ? fitSeasons(latest, calendarOf(time, first, latest.length)) : { periods: [] };
  return { ticks: calendarOf(time, 0, values.length).ticks, periods };
}

/** What edits add to each component. Each eases in over its reach. */
export function shiftsOf(parts: Decomposition, edits: readonly ComponentEdit[]): Decomposition {
  const { length } = parts.trend;
  const shifts = {
    trend: new Float64Array(length),
    season: new Float64Array(length),
    detail: new Float64Array(length),
  };
  for (const { first, last, component, action, by, reach } of edits) {
    const [part, shift] = [parts[component], shifts[component]];
    for (let row = Math.max(0, first - reach); row <= Math.min(length - 1, last + reach); row++) {
      const strength = smoothstep(1 - Math.max(0, first - row, row - last) / (reach + 1));
      shift[row] += strength * (action === "scale" ? (by - 1) * (part[row] + shift[row]) || 0 : by);
    }
  }
  return shifts;
}

/**
 * The components of an edited series, which add up to it. What an edit did to one component is credited to that one;
 * splitting the result afresh would smear it over the others.
 */
export function componentsAfter(
  series: Series,
  edited: Float64Array,
  edits: readonly ComponentEdit[],
  cycles: Seasonality,
): Decomposition {
  if (edits.length === 0) return decompose(edited, cycles);
  const before = series.values.map((value, row) => (Number.isNaN(value) ? edited[row] : value));
  const shifts = shiftsOf(decompose(before, cycles), edits);
  const otherwise = edited.slice();
  for (const component of COMPONENTS) addScaled(otherwise, shifts[component], -1);
  const parts = decompose(otherwise, cycles);
  for (const component of COMPONENTS) addScaled(parts[component], shifts[component], 1);
  return parts;
}
