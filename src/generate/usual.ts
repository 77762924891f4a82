import { withPatches } from "../data/patch.ts";
import type { Series } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { rowsOf } from "../data/spans.ts";
import { InputError } from "../errors.ts";
import { countPresent } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import { modelOf } from "../model/series-model.ts";
import { drawSpan } from "./draw-span.ts";

/**
 * What a span's rows would likeliest have held, going by the rows around it. The prior alone answers, so that a preview
 * agrees with the result.
 */
export async function usualOn(context: Context, series: Series, span: Span): Promise<Float64Array> {
  if (countPresent(series.values) === countPresent(rowsOf(series.values, span)))
    throw new InputError("No values lie outside the source to show what was usual. Choose a shorter one.");
  const { first, last } = span;
  const model = modelOf(series, context.cache, { removed: [span] });
  const plain = { ...context, model, networks: {}, recall: undefined, advance: () => context.advance(0) };
  const patch = await drawSpan(plain, { first, last, amount: null, likely: true }, model.values, [], [], 0);
  return rowsOf(withPatches(model.values, [patch]), span);
}
