import type { Series } from "../../src/data/series.ts";
import { InputError } from "../../src/errors.ts";
import { Random } from "../../src/math/random.ts";
import { countPresent, standardDeviation } from "../../src/math/vector.ts";
import { calendarOf } from "../../src/model/prior/calendar.ts";
import { fitPrior } from "../../src/model/prior/prior.ts";
import { fitYearly } from "../../src/model/prior/yearly.ts";
import { writeRecords } from "./records.ts";
import { examplesIn } from "./stretch-examples.ts";

export const LEAST_VALUES = 200;
/** The last rows of each series are never trained on, and judge the result. */
export const HELD_OUT = 0.15;
/** About what the engine fits its prior to. */
const STRETCH = 2500;
const MOST_BARREN_TRIES = 500;

export function isLearnable({ values }: Series): boolean {
  return countPresent(values) >= LEAST_VALUES && standardDeviation(values) > 0;
}

/** Writes the records of examples.ts from a user's series, on their own calendar and without transforming them. */
export function writeOwnExamples(
  series: readonly Series[],
  split: "train" | "validation",
  count: number,
  path: string,
): void {
  const random = new Random(split === "train" ? 1 : 2);
  const sources = series.map((one) => sourceOf(one, split, random));
  let barren = 0;
  writeRecords(path, count, () => {
    const examples = [...random.pick(sources)()];
    barren = examples.length > 0 ? 0 : barren + 1;
    if (barren < MOST_BARREN_TRIES) return examples;
    const part = split === "train" ? "first" : "last";
    throw new InputError(`The ${part} rows are too empty or too flat to learn from. Try other columns.`);
  });
}

function sourceOf({ values, time }: Series, split: "train" | "validation", random: Random) {
  const cut = Math.round((1 - HELD_OUT) * values.length);
  const yearly = fitYearly(values.slice().fill(NaN, cut), time);
  return (): Iterable<Float32Array[]> => {
    const end =
      split === "train"
        ? random.integer(Math.min(cut, STRETCH), cut + 1)
        : random.integer(Math.min(values.length, cut + STRETCH / 2), values.length + 1);
    const start = Math.max(0, end - STRETCH);
    const stretch = values.subarray(start, end);
    if (countPresent(stretch) < stretch.length / 2) return [];
    const given = yearly ? stretch.map((_, i) => yearly(start + i)) : undefined;
    const fit = (known: Float64Array) => fitPrior(known, calendarOf(time, start, known.length), given);
    return examplesIn(stretch, random, fit, split === "train" ? 0 : Math.max(0, cut - start));
  };
}
