import type { Span } from "../../data/spans.ts";
import { addScaled, mean } from "../../math/vector.ts";
import { fitPrior, type Prior } from "../prior/prior.ts";
import { effectOf, fitInfluences, type Influence } from "./regression.ts";

/** A linked column on the rows of a stretch. */
export interface Partner {
  readonly influence: Influence;
  readonly values: Float64Array;
  /** Its share of the prior's baseline. */
  readonly effect: Float64Array;
}

export interface LinkedPrior {
  readonly prior: Prior;
  readonly partners: readonly Partner[];
}

/**
 * The prior of a stretch given other columns: their regression joins its baseline, and the season and the
 * autoregression describe what is left. If none of them matters, that is the stretch's `own` prior.
 */
export function linkPrior(
  own: Prior,
  known: Float64Array,
  sources: readonly Float64Array[],
  focus: Span,
  /** The rows of `known` that the regression may learn from. */
  fair = known,
): LinkedPrior {
  const partners = fitInfluences(fair, sources, own, { focus }).map((influence): Partner => {
    const values = sources[influence.source];
    const effect = effectOf(influence, values);
    const centre = mean(effect);
    return { influence, values, effect: effect.map((value) => value - centre) };
  });
  if (partners.length === 0) return { prior: own, partners };
  const explained = new Float64Array(known.length);
  for (const { effect } of partners) addScaled(explained, effect, 1);
  return { prior: fitPrior(known, own, explained), partners };
}
