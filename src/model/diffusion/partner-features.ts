import { rowsIn } from "../../data/spans.ts";
import {
  clamp,
  dot,
  gather,
  lowerBound,
  mean,
  rootMeanSquare,
  standardDeviation,
} from "../../math/vector.ts";
import type { Partner } from "../link/linked-prior.ts";
import { SeasonalMeans } from "../link/whitening.ts";
import { PARTNER_CHANNELS, WINDOW } from "../networks/denoiser.ts";
import type { ConstrainedPosterior } from "../prior/constrained-posterior.ts";

const FEATURE_LIMIT = 15;

/**
 * Describes linked columns to the network, one window at a time: [partners, PARTNER_CHANNELS, WINDOW]. Each is
 * turned so that it rises with its effect. `expected` is the stretch with its free rows at their expected values.
 */
export function partnerDescriber(
  posterior: ConstrainedPosterior,
  expected: Float64Array,
  partners: readonly Partner[],
): (start: number) => Float32Array {
  const { prior, rows, spreads } = posterior;
  const seasons = new SeasonalMeans(rowsIn({ first: 0, last: expected.length - 1 }), prior);
  // What the prior would not have guessed of a series, had the free rows been hidden there too.
  const surpriseOf = (swings: Float64Array): Float64Array => {
    const guess = gather(posterior.expected(swings.map((swing, row) => swing + prior.baseline[row])), rows);
    return guess.map((value, i) => swings[rows[i]] + prior.baseline[rows[i]] - value);
  };
  const views = partners.map(({ values, effect }) => {
    const effects = seasons.remove(effect.slice());
    const plain = seasons.remove(values.slice());
    const size = (Math.sign(dot(plain, effects)) || 1) * (standardDeviation(plain) || 1);
    const swings = plain.map((value) => value / size);
    const steps = swings.map((swing, row) => swing - swings[Math.max(0, row - 1)]);
    const surprises = surpriseOf(swings.map((swing) => swing * prior.spread));
    return {
      values,
      sign: Math.sign(size),
      swings,
      steps,
      stepSize: mean(steps.map(Math.abs)) || 1,
      surprises,
      surpriseSize: rootMeanSquare(surprises) || 1,
      pulls: surpriseOf(effects),
    };
  });

  return (start) => {
    const length = Math.min(WINDOW, expected.length - start);
    const side = new Float32Array(partners.length * PARTNER_CHANNELS.length * WINDOW);
    views.forEach((view, index) => {
      const levels = view.values.subarray(start, start + length);
      const [centre, scale] = [mean(levels), standardDeviation(levels) || 1];
      for (let i = 0, next = lowerBound(rows, start); i < length; i++) {
        const row = start + i;
        const free = rows[next] === row ? next++ : -1;
        const step = Math.asinh(view.steps[row] / view.stepSize);
        const ownStep =
          expected[row] - expected[row - 1] - prior.baseline[row] + prior.baseline[row - 1] || 0;
        const channels: Record<(typeof PARTNER_CHANNELS)[number], number> = {
          present: 1,
          level: (view.sign * (levels[i] - centre)) / scale,
          swing: view.swings[row],
          step,
          agreement: free < 0 ? step * Math.asinh(ownStep / prior.stepSize) : 0,
          surprise: free < 0 ? 0 : view.surprises[free] / view.surpriseSize,
          pull: spreads[free] > 0 ? view.pulls[free] / spreads[free] : 0,
        };
        PARTNER_CHANNELS.forEach((name, channel) => {
          const place = (index * PARTNER_CHANNELS.length + channel) * WINDOW + i;
          side[place] = clamp(channels[name], -FEATURE_LIMIT, FEATURE_LIMIT);
        });
      }
    });
    return side;
  };
}
