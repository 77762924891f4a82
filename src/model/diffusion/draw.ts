import type { Random } from "../../math/random.ts";
import { addScaled, gather, median, withoutRows } from "../../math/vector.ts";
import { keepCorrelations, type Pair } from "../link/correlations.ts";
import type { Partner } from "../link/linked-prior.ts";
import type { Denoiser } from "../networks/denoiser.ts";
import type { Condition } from "../prior/conditions.ts";
import { ConstrainedPosterior } from "../prior/constrained-posterior.ts";
import type { Prior } from "../prior/prior.ts";
import { impute } from "../prior/stretch.ts";
import { WindowDescriber } from "./features.ts";
import { guideTotals } from "./guidance.ts";
import { partnerDescriber } from "./partner-features.ts";
import { integrate, integratePyramid, noiseSchedule } from "./sampler.ts";
import type { Settings } from "./settings.ts";
import { Windows } from "./windows.ts";

/** Takes behind a median, in mirrored pairs, so that for a symmetric distribution their errors cancel. */
const MEDIAN_PAIRS = 8;
/** The longest hole that the network met in training. */
const LONGEST_HOLE = 300;
/** On the validation split, the network's takes otherwise spread about this much too little. */
const NOISE_WIDENING = 1.04;
/**
 * Where swings last this long the prior's mean is hard to beat. Trusting the network's median a little less there
 * costs nothing on average on the validation split, and softens its worst cases. Zeros need the full median.
 */
const PERSISTENT_ROWS = 10;
const PERSISTENT_TRUST = 0.75;
const LEVEL_PIECES = 6;
const SHORTEST_PIECE = 24;

export interface DrawRequest {
  readonly prior: Prior;
  readonly persistence: number;
  /** The stretch as it stands; NaN where missing. */
  readonly values: Float64Array;
  readonly rows: Int32Array;
  /** How much of each row to replace, from 0 (none) to 1 (all). */
  readonly depths: Float64Array;
  /** The pointwise median, rather than one lifelike take. */
  readonly likely: boolean;
  /** Mirrored pairs of takes behind that median. */
  readonly medianPairs?: number;
  /** Whether later rows stay noisy for longer, so that a forecast's near future is settled first. */
  readonly pyramid?: boolean;
  readonly random: Random;
  /** The linked columns that are part of the prior. With any, the denoiser must be the one that attends to them. */
  readonly partners?: readonly Partner[];
  /** Columns with which the take should correlate as the old rows did. */
  readonly pairs?: readonly Pair[];
  /** Sums of the rows that stay as `values` has them. By default, the broad level of a long span. */
  readonly conditions?: readonly Condition[];
}

/** New values for the given rows. Without a denoiser they come from the prior alone. */
export async function draw(
  request: DrawRequest,
  denoiser: Denoiser | undefined,
  settings: Settings,
): Promise<Float64Array> {
  const { prior, values, rows, depths, likely, random, partners = [], pairs = [] } = request;
  const posterior = new ConstrainedPosterior(prior, rows, request.conditions ?? keptLevels(values, rows));
  const complete = impute(prior, values);
  const expected = posterior.expected(complete);
  const mean = gather(expected, rows);
  if (likely && !denoiser) return mean;

  const noises = Array.from({ length: likely ? (request.medianPairs ?? MEDIAN_PAIRS) : 1 }, () =>
    posterior.noise(random),
  );
  if (likely) noises.push(...noises.map((noise) => noise.map((value) => -value)));
  const widening = denoiser && !likely ? NOISE_WIDENING : 1;
  const states = noises.map((noise) =>
    noise.map((value, i) => {
      const angle = (depths[i] * Math.PI) / 2;
      return Math.cos(angle) * (complete[rows[i]] - mean[i]) + Math.sin(angle) * widening * value;
    }),
  );
  if (denoiser) {
    const views = partners.length > 0 ? partnerDescriber(posterior, expected, partners) : undefined;
    const describer = describerFor(prior, values, rows);
    const windows = new Windows(posterior, describer, denoiser, settings, views);
    const sides = windows.describe(expected);
    const schedule = noiseSchedule(likely ? Math.ceil(settings.drawSteps / 2) : settings.drawSteps);
    const trajectories = states.map((state) => ({ state, sides }));
    const velocities = windows.velocities.bind(windows);
    if (request.pyramid) await integratePyramid(velocities, trajectories, schedule);
    else await integrate(velocities, trajectories, schedule, depths);
    for (const state of states) guideTotals(state, posterior.hard);
  }
  const departure = likely ? mean.map((_, i) => median(states.map((state) => state[i]))) : states[0];
  const hedged = likely && request.persistence >= PERSISTENT_ROWS && !values.includes(0);
  addScaled(mean, departure, hedged ? PERSISTENT_TRUST : 1);
  keepCorrelations(mean, pairs, (vector) => posterior.covarianceTimes(vector));
  return mean;
}

function isLong(values: Float64Array, rows: Int32Array): boolean {
  return rows.length > Math.min(LONGEST_HOLE, values.length / 2);
}

/**
 * Left to itself over a long span, a take can wander far from anything that the series ever did. So where old
 * values are being replaced, their broad level is kept: the sum of each of a few long pieces.
 */
export function keptLevels(values: Float64Array, rows: Int32Array): Condition[] {
  if (!isLong(values, rows) || rows.every((row) => Number.isNaN(values[row]))) return [];
  const pieces = Math.max(
    Math.min(LEVEL_PIECES, Math.floor(rows.length / SHORTEST_PIECE)),
    Math.ceil(rows.length / LONGEST_HOLE),
  );
  const cut = (piece: number): number => Math.round((piece * rows.length) / pieces);
  return Array.from({ length: pieces }, (_, i) => ({
    start: cut(i),
    weights: new Float64Array(cut(i + 1) - cut(i)).fill(1),
  }));
}

/**
 * The network compares each row with known rows at the same point of other seasons. A long span would leave
 * it none nearby, so there its old values stay visible; a row is never compared with itself.
 */
export function describerFor(prior: Prior, values: Float64Array, rows: Int32Array): WindowDescriber {
  return new WindowDescriber(prior, isLong(values, rows) ? values : withoutRows(values, rows));
}
