import { clamp, extent, mean, minus } from "../../math/vector.ts";
import type { Seasonality } from "../prior/prior.ts";
import { fitInfluences, type Influence, type RegressionOptions, totalEffect } from "./regression.ts";
import { Whitener } from "./whitening.ts";

/** A scale on which changes add up. */
interface Scale {
  to(value: number): number;
  from(scaled: number): number;
}

/** How a column moves when others do. */
export interface TransferFunction {
  readonly influences: readonly Influence[];
  readonly scale: Scale;
  /** The others' part of the column, on its scale, given all their values on any run of rows. */
  effect(sources: readonly Float64Array[]): Float64Array;
}

const PLAIN: Scale = { to: (value) => value, from: (scaled) => scaled };
/** Added before taking logarithms, as a share of the mean, so that zeros have one. */
const LOG_OFFSET = 0.1;

/**
 * Fits a stretch to other columns in plain amounts and, if it is never negative, in percentages, which suit a
 * count that swings more when it is high. The fit that explains the greater share is kept. Null if none of the others matters.
 */
export function fitTransferFunction(
  target: Float64Array,
  sources: readonly Float64Array[],
  seasonality: Seasonality,
  options: RegressionOptions,
): TransferFunction | null {
  const fitOn = (scale: Scale, scales: readonly Scale[]): { transfer: TransferFunction; misfit: number } => {
    const rescaled = (all: readonly Float64Array[]): Float64Array[] =>
      all.map((one, i) => one.map(scales[i].to));
    const scaled = target.map(scale.to);
    const influences = fitInfluences(scaled, rescaled(sources), seasonality, options);
    const effect: TransferFunction["effect"] = (all) => totalEffect(influences, rescaled(all));
    const explained = effect(sources);
    const rest = minus(scaled, explained);
    const whitener = new Whitener(rest, seasonality);
    const [left, all] = [rest, scaled].map((values) => mean(whitener.apply(values).map(Math.abs)));
    return { transfer: { influences, scale, effect }, misfit: left / all };
  };
  const plainScales = sources.map(() => PLAIN);
  let best = fitOn(PLAIN, plainScales);
  const scale = logScale(target);
  if (scale !== PLAIN) {
    const logged = fitOn(scale, sources.map(logScale));
    if (logged.misfit < best.misfit) best = logged;
  }
  return best.transfer.influences.length > 0 ? best.transfer : null;
}

/** The logarithm within the data's range, and straight beyond it so that nothing explodes. */
function logScale(values: Float64Array): Scale {
  const [least, most] = extent(values);
  if (least < 0 || most <= least) return PLAIN;
  const offset = LOG_OFFSET * mean(values);
  const [bottom, top] = [least + offset, most + offset];
  return {
    to: (value) => {
      const inside = clamp(value + offset, bottom, top);
      return Math.log(inside) + (value + offset - inside) / inside;
    },
    from: (scaled) => {
      const inside = clamp(Math.exp(scaled), bottom, top);
      return inside * (1 + scaled - Math.log(inside)) - offset;
    },
  };
}
