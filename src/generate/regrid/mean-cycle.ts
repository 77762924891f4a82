import { DAY } from "../../data/calendar.ts";
import type { Dataset } from "../../data/dataset.ts";
import { withSeries } from "../../data/dataset.ts";
import { commonStep } from "../../data/grid/resampled-rows.ts";
import { periodsOfAxes } from "../../data/grid/row-periods.ts";
import { parseStep, stepInWords, WEEK } from "../../data/grid/step-size.ts";
import { plainIncrements } from "../../data/kinds/meter.ts";
import type { Series } from "../../data/series.ts";
import { InputError } from "../../errors.ts";
import { quoted } from "../../phrases.ts";
import { cycleOf } from "./cycle.ts";
import { resampled } from "./resample.ts";

const DIGITS = 5;

/**
 * The weights that `like` needs to give a dataset the shape of `lender` at a finer step: the lender's mean over a week,
 * or a day if it has less than a week; over a year for steps of a week or more.
 */
export async function meanCycle(lender: Series, stepName: string, borrower: Dataset): Promise<number[]> {
  const step = parseStep(stepName);
  const [from] = periodsOfAxes(borrower);
  if (!commonStep(from, step))
    throw new InputError("A shape is only for finer rows. Choose a shorter step first.");
  const isMeter = lender.kind === "cumulative";
  const values = isMeter ? plainIncrements(lender.values, lender.decimals) : lender.values;
  const kind = isMeter || (lender.kind === "amount" && step.months > 0) ? "amount" : "level";
  const own = withSeries({ dayFirst: true, series: [] }, [
    { ...lender, values, kind, decimals: lender.decimals + DIGITS },
  ]);
  const [given] = periodsOfAxes(own);
  const lacks = new InputError(
    `${quoted(lender.name)} lacks a whole cycle at steps of ${stepInWords(stepName)}. Choose a file that is at least that fine, and longer.`,
  );
  if ((given.step?.length ?? 0) > step.length) throw lacks;
  const { dataset } = await resampled(own, { step: stepName, mode: "likely" });
  const { clock, starts } = periodsOfAxes(dataset)[0];
  const year = step.months ? 12 / step.months : Math.round((365 * DAY) / step.length);
  const counts = step.length < WEEK ? [WEEK / step.length, DAY / step.length] : [year];
  for (const count of counts.filter((one) => Number.isInteger(one) && one > 1)) {
    const { slotAt } = cycleOf(count, step, from);
    const [totals, seen] = [new Float64Array(count), new Float64Array(count)];
    dataset.series[0].values.forEach((value, row) => {
      if (Number.isNaN(value)) return;
      const slot = slotAt(clock.wallAt(starts[row]));
      totals[slot] += value;
      seen[slot]++;
    });
    if (!seen.includes(0) && totals.some(Boolean))
      return Array.from(totals, (total, slot) => +(total / seen[slot]).toPrecision(DIGITS));
  }
  throw lacks;
}
