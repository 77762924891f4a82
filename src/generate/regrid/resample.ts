import type { Dataset } from "../../data/dataset.ts";
import type { Resampling } from "../../data/grid/resampled-rows.ts";
import { commonStep, originOf, resampledRows } from "../../data/grid/resampled-rows.ts";
import { periodsOfAxes } from "../../data/grid/row-periods.ts";
import { parseStep } from "../../data/grid/step-size.ts";
import type { Series } from "../../data/series.ts";
import { sameNumbers } from "../../data/series.ts";
import { sum } from "../../math/vector.ts";
import { coarserValues } from "./coarser.ts";
import type { Finer, Keeping } from "./finer.ts";
import { finerValues } from "./finer.ts";
import type { Regrid } from "./regrid.ts";
import { checkRows, givenIn, onRows } from "./regrid.ts";
import { describeResampling } from "./resample-words.ts";

export interface Resample {
  readonly step: string;
  readonly as?: "sum" | "mean";
  readonly mode?: "sample" | "likely";
  readonly like?: readonly number[];
}

const SWITCH = /holiday|feiertag|work(?:ing)?_?day|weekend|promo|flag|(?:^|\W)(?:is[_ ]|open$)/i;
/** The places that a mean of several rows gains. */
const MEAN_DECIMALS = 2;
/** The network draws this many cells in about a quarter of a minute. Beyond that, the prior draws alone. */
const NETWORK_CELLS = 100_000;

export async function resampled(dataset: Dataset, edit: Resample): Promise<Regrid> {
  const step = parseStep(edit.step);
  const axes = periodsOfAxes(dataset);
  const counts = axes.map((from) => {
    const { starts, ends, step: old } = from;
    const covered = old ? old.length * starts.length : ends[ends.length - 1] - starts[0];
    return covered / (commonStep(from, step) ?? step).length;
  });
  checkRows(dataset, sum(counts), axes.length);
  const plans = new Map(axes.map((from) => [from.time, resampledRows(from, step, originOf(axes))]));
  const rowsOf = (index: number) => plans.get(dataset.series[index].time ?? axes[0].time) as Resampling;

  const given = givenIn(dataset);
  const keepings = dataset.series.map((one) => keepingOf(one, edit, given.get(one)?.by === "constant"));
  const decimalsOf = (index: number): number => {
    const { merge, time } = rowsOf(index);
    const isAveraged = merge && time.instants.length < merge.from.starts.length;
    const gains =
      isAveraged && ["mean", "held"].includes(keepings[index]) && !given.has(dataset.series[index]);
    const { decimals } = dataset.series[index];
    // Three places could pass for a group of thousands.
    return gains ? decimals + MEAN_DECIMALS + Number(decimals + MEAN_DECIMALS === 3) : decimals;
  };
  const byCalendar = (index: number) => {
    const rule = given.get(dataset.series[index]);
    return rule?.by === "calendar" ? rule : undefined;
  };
  const carry = async (index: number, values: Float64Array, sampler?: Finer["sampler"]) => {
    const { split, merge, time } = rowsOf(index);
    const [series, keeping, rule] = [dataset.series[index], keepings[index], byCalendar(index)];
    if (rule && sameNumbers(values, series.values)) return time.instants.map((_, row) => rule.at(time, row));
    const how = { keeping, like: edit.like, sampler };
    const parts = split ? await finerValues({ ...series, values }, split, how) : values;
    return merge ? coarserValues(parts, decimalsOf(index), merge, keeping) : parts;
  };
  const contents: Pick<Series, "values" | "decimals">[] = [];
  for (const [index, { values }] of dataset.series.entries())
    contents.push({ values: await carry(index, values), decimals: decimalsOf(index) });

  const isDrawn = (index: number): boolean =>
    edit.mode !== "likely" && !byCalendar(index) && ["sum", "mean", "readings"].includes(keepings[index]);
  const cells = sum(dataset.series.map((_, i) => (isDrawn(i) ? (rowsOf(i).split?.order.length ?? 0) : 0)));
  return {
    dataset: onRows(dataset, rowsOf, contents),
    rowsOf,
    async carry(index, values, { cache, ...drawing }) {
      const [series, { split }] = [dataset.series[index], rowsOf(index)];
      if (!split || !isDrawn(index))
        return values === series.values ? contents[index].values : carry(index, values);
      const sampler = { ...drawing, denoiser: cells <= NETWORK_CELLS ? drawing.denoiser : undefined };
      const { name, kind, decimals, time } = series;
      const inputs = [
        "resample",
        name,
        kind,
        decimals,
        time,
        values,
        edit.step,
        edit.as,
        edit.like,
        drawing.seed,
      ];
      const piece = await cache.piece(inputs, values.length, async () => ({
        rows: new Int32Array(),
        values: await carry(index, values, sampler),
        figures: [],
        read: { first: 0, last: values.length - 1 },
      }));
      return piece.values;
    },
    describe: (values) =>
      describeResampling(
        edit,
        dataset.series.flatMap((series, i) =>
          byCalendar(i) ? [] : [{ ...series, values: values[i], keeping: keepings[i], rows: rowsOf(i) }],
        ),
        cells > NETWORK_CELLS,
      ),
  };
}

/** Whether a series says yes or no of each row, so that a day's 1 must not go to one of its hours. */
function isSwitch({ name, values, time }: Series): boolean {
  const isNamed = name === time?.calendar?.holidayColumn || SWITCH.test(name);
  return isNamed && values.every((value) => value === 0 || value === 1 || Number.isNaN(value));
}

/** A meter's sum is its consumption, and an angle has none, so `as` leaves those two their own ways. */
function keepingOf(series: Series, { as }: Resample, isConstant: boolean): Keeping {
  const { kind } = series;
  if (kind === "cumulative") return "readings";
  if (kind === "angle") return "direction";
  if (as === "sum") return as;
  if (kind === "stepped" || isConstant || isSwitch(series)) return "held";
  return as ?? (kind === "amount" ? "sum" : "mean");
}
