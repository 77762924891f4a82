import { constantOf } from "../data/calendar-columns/given-series.ts";
import type { Series } from "../data/series.ts";
import { InputError } from "../errors.ts";
import { calendarOf } from "../model/prior/calendar.ts";
import type { Finding } from "./finding.ts";
import { findGapsIn } from "./gaps.ts";
import { withoutSpecialDays } from "./holidays.ts";
import { PASSES } from "./passes.ts";
import { wordingFor } from "./wording.ts";

export interface CheckOptions {
  /** From 0 to 1, and 0.5 unless given. Higher finds more. */
  readonly sensitivity?: number;
  /** Is told the share that is done. Work waits for it, so it may let other work or a cancellation through. */
  readonly onProgress?: (share: number) => void | Promise<void>;
}

/** A series' spikes, stuck values, jumps and gaps, in row order. */
export async function findFaults(series: Series, options: CheckOptions = {}): Promise<Finding[]> {
  const { sensitivity = 0.5, onProgress } = options;
  if (!(sensitivity >= 0 && sensitivity <= 1))
    throw new InputError(`The sensitivity must be from 0 to 1, not ${sensitivity}.`);
  const calendar = calendarOf(series.time, 0, series.values.length);
  const words = wordingFor(series);
  const found = findGapsIn(series, calendar, words);
  const isMeasured = !series.given && constantOf(series.values) === undefined;
  const passes = isMeasured ? PASSES[series.kind ?? "level"] : [];
  // Each pass sees the series without what those before it found.
  const values = passes.length > 0 ? withoutSpecialDays(series) : series.values;
  const subject = { series: { ...series, values }, calendar, words, strictness: 4 ** (0.5 - sensitivity) };
  for (const [index, pass] of passes.entries()) {
    await onProgress?.((index + 1) / (passes.length + 1));
    for (const finding of pass(subject)) {
      found.push(finding);
      values.fill(NaN, finding.first, finding.last + 1);
    }
  }
  await onProgress?.(1);
  return found.sort((a, b) => a.first - b.first);
}
