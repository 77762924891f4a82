import { dotAt } from "../../math/banded.ts";
import { clamp, lowerBound, mean, minus, quantile, standardDeviation } from "../../math/vector.ts";
import { CHANNELS, WINDOW } from "../networks/denoiser.ts";
import type { ConstrainedPosterior } from "../prior/constrained-posterior.ts";
import type { Prior } from "../prior/prior.ts";
import { SeasonalPeers } from "./peers.ts";

const FEATURE_LIMIT = 30;
const SHORT_PEERS = 12;
const LONG_PEERS = 6;

const at = Object.fromEntries(CHANNELS.map((name, i) => [name, i * WINDOW])) as Record<
  (typeof CHANNELS)[number],
  number
>;

/** Describes windows of a stretch to the network. Training and editing share this code, so they cannot drift. */
export class WindowDescriber {
  private readonly short: SeasonalPeers;
  private readonly long: SeasonalPeers;

  /** `known` is the stretch with every row that the network must not see missing. */
  constructor(
    private readonly prior: Prior,
    private readonly known: Float64Array,
  ) {
    const { periods, ticks } = prior;
    // Rows are compared with their peers as if none were a holiday.
    const ordinary = prior.holidays ? minus(known, prior.holidays.added) : known;
    this.short = new SeasonalPeers(ordinary, ticks, periods[0] ?? 1);
    this.long =
      periods.length > 1 ? new SeasonalPeers(ordinary, ticks, periods[periods.length - 1]) : this.short;
  }

  /** The side input of the window that begins at row `start`. No feature depends on the series' units. */
  describe(posterior: ConstrainedPosterior, expected: Float64Array, start: number): Float32Array {
    const { prior } = this;
    const levels = expected.subarray(start, start + WINDOW);
    const spreads = new Float64Array(levels.length);
    for (let i = lowerBound(posterior.rows, start); posterior.rows[i] < start + WINDOW; i++) {
      spreads[posterior.rows[i] - start] = posterior.spreads[i];
    }
    const typicalSpread = Math.sqrt(mean(spreads.map((spread) => spread ** 2 || NaN))) || prior.stepSize;
    const centre = mean(levels);
    const scale = Math.hypot(standardDeviation(levels), typicalSpread);
    const side = new Float32Array(CHANNELS.length * WINDOW);
    const short = new Float64Array(SHORT_PEERS);
    const long = new Float64Array(LONG_PEERS);
    const surprises = innovations(prior, expected, start, levels.length);
    side.fill(this.volatility(start), at.volatility, at.volatility + levels.length);

    for (let i = 0; i < levels.length; i++) {
      const row = start + i;
      const level = levels[i];
      const unit = spreads[i] || typicalSpread;
      const added = prior.holidays?.added[row] ?? 0;
      const away = (value: number): number => Math.asinh((value + added - level) / unit) || 0;
      side[at.level + i] = (level - centre) / scale;
      side[at.spread + i] = spreads[i] / scale;
      side[at.free + i] = spreads[i] > 0 ? 1 : 0;
      side[at.present + i] = 1;
      side[at.floorRoom + i] = (level - prior.floor) / unit;
      side[at.ceilingRoom + i] = (prior.ceiling - level) / unit;
      side[at.innovation + i] = Math.asinh(surprises[i]);
      side[at.logUnit + i] = Math.log(unit / scale) / 2;
      side[at.profile + i] = (prior.profile[row] + added) / scale;
      side[at.step + i] = row > 0 ? (level - expected[row - 1]) / prior.stepSize : 0;
      side[at.spreadInSteps + i] = spreads[i] / prior.stepSize;
      side[at.logScale + i] = Math.log(scale / prior.spread);

      const shortCount = this.short.nearest(row, short);
      if (shortCount > 0) {
        let atFloor = 0;
        while (atFloor < shortCount && short[atFloor] <= prior.floor) atFloor++;
        side[at.shortLow + i] = away(quantile(short, 0.15, shortCount));
        side[at.shortMedian + i] = away(quantile(short, 0.5, shortCount));
        side[at.shortHigh + i] = away(quantile(short, 0.85, shortCount));
        side[at.shortAtFloor + i] = (2 * atFloor) / shortCount;
      }
      const longCount = this.long.nearest(row, long);
      side[at.longDeviation + i] = -1;
      if (longCount > 0) {
        const middle = quantile(long, 0.5, longCount);
        let deviation = 0;
        for (let k = 0; k < longCount; k++) deviation += Math.abs(long[k] - middle) / longCount;
        const [before, after] = this.long.adjacent(row);
        side[at.longMedian + i] = away(middle);
        side[at.longDeviation + i] = Math.asinh((2 * deviation) / unit);
        side[at.longBefore + i] = away(before);
        side[at.longAfter + i] = away(after);
      }
    }
    for (let i = 0; i < side.length; i++) side[i] = clamp(side[i], -FEATURE_LIMIT, FEATURE_LIMIT);
    return side;
  }

  /** How lively the known rows in and around a window are, against the whole stretch. */
  private volatility(start: number): number {
    const { known, prior } = this;
    let total = prior.stepSize;
    let count = 1;
    for (let row = Math.max(1, start - WINDOW); row < Math.min(known.length, start + 2 * WINDOW); row++) {
      const step = Math.abs(known[row] - known[row - 1] - prior.baseline[row] + prior.baseline[row - 1]);
      if (Number.isNaN(step)) continue;
      total += step;
      count++;
    }
    return Math.log(total / count / prior.stepSize);
  }
}

/** How much each of `count` rows surprises the prior. Early rows lack a past, and the model reads the same backwards. */
function innovations(prior: Prior, values: Float64Array, start: number, count: number): Float64Array {
  const { filter, baseline, variance } = prior;
  const order = filter.length - 1;
  const first = Math.max(0, start - order);
  const departures = values
    .subarray(first, start + count + order)
    .map((value, i) => value - baseline[first + i]);
  const backwards = filter.toReversed();
  return new Float64Array(count).map((_, i) => {
    const row = start + i - first;
    const total =
      row >= order
        ? dotAt(backwards, 0, departures, row - order, order + 1)
        : dotAt(filter, 0, departures, row, order + 1);
    return total / Math.sqrt(variance);
  });
}
