import { sliceOf } from "../cache/hash.ts";
import { unwrapped } from "../data/kinds/angle.ts";
import { plainIncrements } from "../data/kinds/meter.ts";
import type { Span } from "../data/spans.ts";
import type { Context } from "./context.ts";
import { modelOf } from "./series-model.ts";

/**
 * The context of the plain series that stands in for one that the models cannot take as it is: a meter's increments,
 * or an angle without its jumps at north. Null for any other series.
 */
export function standIn(context: Context): Context | null {
  const { model, cache, onRead } = context;
  const { kind, decimals } = model.series;
  if (kind !== "cumulative" && kind !== "angle") return null;
  onRead?.(sliceOf(model.values));
  const values = cache.fit(fitStandIn, sliceOf(model.values), model.values, kind, decimals);
  const series = { ...model.series, values, kind: "level" as const };
  const isMeter = kind === "cumulative";
  return {
    ...context,
    model: { ...modelOf(series, cache), neverNegative: isMeter, proportional: isMeter },
    // Neither the stand-in's values nor its stored work are the series' own.
    advance: (rows) => context.advance(rows),
    onStep: undefined,
    recall: undefined,
  };
}

function fitStandIn(_: Span, values: Float64Array, kind: string, decimals: number): Float64Array {
  if (kind === "angle") return unwrapped(values);
  const increments = plainIncrements(values, decimals);
  // Readings that are never side by side show no increments, and even consumption is as good as any.
  return increments.every(Number.isNaN) ? increments.fill(1) : increments;
}
