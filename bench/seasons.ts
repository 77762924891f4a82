import { DAY } from "../src/data/calendar.ts";
import { rowsOf } from "../src/data/spans.ts";
import { spacingOf } from "../src/data/step.ts";
import { sum } from "../src/math/vector.ts";
import { seasonalFill } from "./baselines.ts";
import { meanError } from "./scores.ts";
import type { Case, Subject } from "./suite.ts";
import { sliceRows } from "./suite.ts";

const TRIALS = 40;

/** The seasons that a series' step suggests, in rows. One stands for none. */
function candidatesFor({ series: { time }, period }: Subject): number[] {
  const step = time ? spacingOf(time.instants).step : 0;
  const cycles = step > 0 && step <= DAY ? [DAY, 7 * DAY, ...(step === DAY ? [364 * DAY] : [])] : [];
  return [...new Set([1, period, ...cycles.map((cycle) => Math.round(cycle / step))])];
}

/**
 * The season with which a baseline does best on the first half of a series, where no forecast is scored. `errorAt` is
 * its error on a span of the usual length.
 */
export function bestSeason(subject: Subject, errorAt: (one: Case, period: number) => number): number {
  const { series, span, shown } = subject;
  const history = sliceRows(series, 0, Math.ceil(series.values.length / 2));
  const room = Math.min(history.values.length, shown) - span - 2;
  const candidates = candidatesFor(subject).filter((period) => period <= 0.75 * room);
  const start = Math.max(...candidates);
  const trials = Array.from({ length: TRIALS }, (_, i): Case => {
    const first = start + Math.floor((i * (history.values.length - span - 2 - start)) / (TRIALS - 1));
    return { series: history, first, last: first + span - 1 };
  });
  const errors = candidates.map((period) => sum(trials.map((one) => errorAt(one, period))));
  return candidates[errors.indexOf(Math.min(...errors))];
}

export function bestFillSeason(subject: Subject): number {
  return bestSeason(subject, (one, period) =>
    meanError(seasonalFill(one, period), rowsOf(one.series.values, one)),
  );
}
