import type { Random } from "../../src/math/random.ts";
import { bridgeGaps, countPresent, standardDeviation } from "../../src/math/vector.ts";
import { type Lookback, lookbackOf } from "../../src/model/forecast/lookback.ts";
import { plainCalendar } from "../../src/model/prior/season.ts";
import { coarsen, vary } from "./augment.ts";
import type { CorpusSeries } from "./corpus.ts";

/** A moment in a series: what was known then, and up to `horizon` rows of what came next. Null if it is of no use. */
export function drawMoment(
  picked: CorpusSeries,
  horizon: number,
  random: Random,
): { lookback: Lookback; future: Float64Array } | null {
  const series = picked.values.length > 3000 && random.chance(0.3) ? coarsen(picked, random) : picked;
  const total = series.values.length;
  const cut = random.integer(Math.min(400, Math.max(16, total >> 2)), total - 3);
  const wanted = series.periods[0] >= 288 ? 4000 : random.pick([48, 150, 400, 1000, 2500, 2500, 2500]);
  const first = Math.max(0, cut - wanted);
  const raw = series.values.subarray(first, cut + horizon);
  if (total < 24 || countPresent(raw) < 0.97 * raw.length || !(standardDeviation(raw) > 0)) return null;
  const values = vary(bridgeGaps(raw), random);
  const known = values.subarray(0, cut - first);
  if (!(standardDeviation(known) > 1e-3 * standardDeviation(values))) return null;
  return {
    lookback: lookbackOf(known, plainCalendar(values.length, series.periods)),
    future: values.subarray(known.length),
  };
}
