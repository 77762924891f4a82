import { Precision } from "../../data/precision.ts";
import { magnitudeOf } from "../../math/vector.ts";
import type { Prior } from "../prior/prior.ts";
import type { SeriesModel } from "../series-model.ts";
import { quietRowTest } from "./quiet-rows.ts";
import { valueSnapper } from "./value-grid.ts";

/**
 * Turns drawn values into ones that a stretch could hold: within its floor, at its precision, on its own grid of
 * values if they are to be `lifelike`, and zero at the rows where it always is, if they `mayRest`.
 */
export function valueKeeper(
  model: SeriesModel,
  known: Float64Array,
  prior: Prior,
  drawn: Float64Array,
  lifelike: boolean,
): (value: number, row: number, mayRest: boolean) => number {
  const snap = lifelike ? valueSnapper(known) : (value: number): number => value;
  const isQuiet = quietRowTest(known, prior);
  const precision = new Precision(model.series.decimals, Math.max(magnitudeOf(known), magnitudeOf(drawn)));
  // A series that never varies gives no reason to invent variation.
  const constant = lifelike && known.every((value) => !(value < prior.ceiling));
  return (wanted, row, mayRest) => {
    const value =
      (mayRest && isQuiet(row)) || (model.neverNegative && wanted < 0) ? 0 : Math.min(wanted, model.ceiling);
    const snapped = constant ? prior.ceiling : snap(value);
    return snapped === value ? precision.round(value) : snapped;
  };
}
