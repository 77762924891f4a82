// Lifelike detail within periods of which only the totals are known.
import { bisect } from "../../math/bisect.ts";
import type { Random } from "../../math/random.ts";
import {
  clamp,
  differences,
  extent,
  mean,
  minus,
  rootMeanSquare,
  standardDeviation,
} from "../../math/vector.ts";
import { draw } from "../../model/diffusion/draw.ts";
import type { Settings } from "../../model/diffusion/settings.ts";
import type { Denoiser } from "../../model/networks/denoiser.ts";
import type { Prior } from "../../model/prior/prior.ts";
import { fitPrior } from "../../model/prior/prior.ts";
import type { Calendar } from "../../model/prior/season.ts";
import type { Periods } from "./denton.ts";

/**
 * A block ends at whichever comes first. Each period is a condition, and their cost grows with the cube; 54 hours of
 * quarter-hours fill two of the network's windows.
 */
const BLOCK = { rows: 1024, periods: 54, periodsWithoutNetwork: 16 };
/** The totals leave the windows little to disagree on, so fewer steps and a narrower overlap do. */
const QUICK = { drawSteps: 3, overlap: 16 };
/** The rows on either side of a block that its windows see. */
const MARGIN = 16;
/** How alike neighbouring periods are taken to be. Less would make rows within one far rougher than real ones. */
const LIKENESS = { least: 0.45, most: 0.97 };
/** No step from period to period counts for more than this many typical ones. */
const WILDEST = 4;

/** A first-order autoregression of the finer rows. */
export interface Roughness {
  readonly memory: number;
  /** Of its innovations. */
  readonly variance: number;
}

export interface Sampler {
  readonly denoiser: Denoiser | undefined;
  readonly settings: Settings;
  /** Hears the share that is done. */
  advance(share: number): Promise<void>;
}

/**
 * The autoregression whose means over `parts` rows would vary as `levels` do, once their seasons are taken out. It is
 * the one assumption that lends a size to detail which the file never shows. Null if they do not vary.
 */
export function roughnessOf(levels: Float64Array, calendar: Calendar, parts: number): Roughness | null {
  if (levels.length < 4 || !(standardDeviation(levels) > 0)) return null;
  const plain = minus(levels, fitPrior(levels, calendar).profile);
  const [near, far] = [1, 2].map((lag) => {
    const steps = minus(plain.subarray(lag), plain.subarray(0, -lag));
    const centre = mean(steps);
    const sizes = steps.map((step) => Math.abs(step - centre));
    const most = WILDEST * mean(sizes);
    return (
      rootMeanSquare(sizes.filter((size) => !Number.isNaN(size)).map((size) => Math.min(size, most))) ** 2
    );
  });
  if (!(near > 1e-18 * mean(levels) ** 2)) return null;
  // A period's mean is as like its neighbour's as that is like the next, nearly, which makes this their correlation.
  const likeness = clamp(far / near - 1 || 0, LIKENESS.least, LIKENESS.most);
  const moments = (memory: number) => {
    const run = (1 - memory ** parts) / (1 - memory);
    const own = (parts + (2 * memory * (parts - run)) / (1 - memory)) / parts ** 2;
    return { own, next: (memory * run ** 2) / parts ** 2 };
  };
  const memoryAt = (index: number): number => (index / 1000) ** (4 / parts);
  const memory = memoryAt(
    bisect(1, 999, (index) => {
      const { own, next } = moments(memoryAt(index));
      return next / own >= likeness;
    }),
  );
  const { own, next } = moments(memory);
  return { memory, variance: (near / (2 * (own - next))) * (1 - memory ** 2) };
}

/**
 * A take of the rows around `likely` with the same totals. The prior alone sketches it, so that the network has
 * neighbours of the right texture to look at; the stitched windows then draw each block anew, given the one before.
 */
export async function drawDetail(
  likely: Float64Array,
  { bounds }: Periods,
  roughness: Roughness,
  random: Random,
  { denoiser, settings, advance }: Sampler,
): Promise<Float64Array> {
  const take = likely.slice();
  const count = bounds.length - 1;
  const [least, ceiling] = extent(likely);
  const most = denoiser ? BLOCK.periods : BLOCK.periodsWithoutNetwork;
  for (let from = 0, to = 1; from < count; from = to++) {
    while (to < count && to - from < most && bounds[to + 1] - bounds[from] <= BLOCK.rows) to++;
    const [first, end] = [Math.max(0, bounds[from] - MARGIN), Math.min(take.length, bounds[to] + MARGIN)];
    const rows = Int32Array.from({ length: bounds[to] - bounds[from] }, (_, i) => bounds[from] - first + i);
    const request = {
      prior: priorAround(likely.slice(first, end), roughness, Math.min(0, least), ceiling),
      persistence: 1,
      rows,
      depths: new Float64Array(rows.length).fill(1),
      likely: false,
      random,
      conditions: Array.from(bounds.subarray(from, to), (start, i) => ({
        start: start - bounds[from],
        weights: new Float64Array(bounds[from + i + 1] - start).fill(1),
      })),
    };
    for (const network of denoiser ? [undefined, denoiser] : [undefined])
      take.set(
        await draw({ ...request, values: take.slice(first, end) }, network, { ...settings, ...QUICK }),
        bounds[from],
      );
    await advance(to / count);
  }
  return take;
}

function priorAround(
  baseline: Float64Array,
  { memory, variance }: Roughness,
  floor: number,
  top: number,
): Prior {
  const deviation = Math.sqrt(variance / (1 - memory ** 2));
  return {
    filter: Float64Array.of(1, -memory),
    variance,
    chain: null,
    elapsed: baseline.map((_, row) => row),
    ticks: Int32Array.from(baseline.keys()),
    periods: [],
    profile: new Float64Array(baseline.length),
    baseline,
    spread: Math.hypot(standardDeviation(baseline), deviation),
    stepSize: Math.max(
      Math.sqrt((2 * variance) / (1 + memory)),
      1e-6 * rootMeanSquare(differences(baseline)) || 0,
    ),
    floor,
    ceiling: top + 2 * deviation,
  };
}
