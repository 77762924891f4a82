import { standardDeviation } from "../src/math/vector.ts";
import type { FilledCase } from "./fill.ts";
import { classify, type WindowSets } from "./python.ts";
import { type Scores, withOverall } from "./scores.ts";
import type { Subject } from "./suite.ts";

/** The forest's edge in telling each method's fills from the real spans, in units of the series' spread. */
export function benchRealism(
  subjects: readonly Subject[],
  filled: Record<string, FilledCase[]>,
): Record<string, Scores> {
  const methods = Object.keys(filled[subjects[0].label][0].takes);
  const sets: Record<string, WindowSets> = {};
  for (const { label, series } of subjects) {
    const spread = standardDeviation(series.values);
    const scaled = (values: Float64Array): Float64Array => values.map((value) => value / spread);
    const real = filled[label].map(({ series: { values }, first, last }) =>
      scaled(values.subarray(first, last + 1)),
    );
    for (const method of methods)
      sets[`${label} ${method}`] = { real, made: filled[label].map(({ takes }) => scaled(takes[method])) };
  }
  const edges = classify(sets);
  const rows = subjects.map(({ label }) => [
    label,
    Object.fromEntries(methods.map((method) => [method, edges[`${label} ${method}`].forest])),
  ]);
  return withOverall(Object.fromEntries(rows), /./);
}
