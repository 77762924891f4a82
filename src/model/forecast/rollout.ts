import { rowsIn } from "../../data/spans.ts";
import type { Random } from "../../math/random.ts";
import { draw } from "../diffusion/draw.ts";
import type { Settings } from "../diffusion/settings.ts";
import type { Partner } from "../link/linked-prior.ts";
import type { Denoiser } from "../networks/denoiser.ts";
import type { Prior } from "../prior/prior.ts";
import type { Lookback } from "./lookback.ts";

/** Rows drawn at a time: a window of the network, less some history for it to see. */
const STRIDE = 96;
const CONTEXT = 1100;

export interface Rollout {
  readonly denoiser?: Denoiser;
  readonly settings: Settings;
  readonly random: Random;
  /** The middle of this many mirrored pairs of takes, in place of one take. */
  readonly pairs?: number;
  readonly partners?: readonly Partner[];
  readonly onRows?: (rows: number) => Promise<void>;
}

/** The denoiser's own continuation, a stride at a time, each under Diffusion Forcing's pyramid of noise levels. */
export async function rollOut(
  lookback: Lookback,
  { denoiser, settings, random, pairs, partners = [], onRows }: Rollout,
): Promise<Float64Array> {
  const now = lookback.values.length;
  const values = new Float64Array(now + lookback.horizon).fill(NaN);
  values.set(lookback.values);
  for (let start = now; start < values.length; start += STRIDE) {
    const [first, end] = [Math.max(0, start - CONTEXT), Math.min(values.length, start + STRIDE)];
    const crop = <Rows extends Float64Array | Int32Array>(rows: Rows): Rows =>
      rows.subarray(first, end) as Rows;
    const { baseline, profile, ticks, elapsed } = lookback.prior;
    const prior: Prior = {
      ...lookback.prior,
      baseline: crop(baseline),
      profile: crop(profile),
      ticks: crop(ticks),
      elapsed: crop(elapsed),
    };
    const drawn = await draw(
      {
        prior,
        persistence: 0,
        values: crop(values),
        rows: rowsIn({ first: start - first, last: end - first - 1 }),
        depths: new Float64Array(end - start).fill(1),
        likely: pairs !== undefined,
        medianPairs: pairs,
        pyramid: true,
        random,
        partners: partners.map((partner) => ({
          ...partner,
          values: crop(partner.values),
          effect: crop(partner.effect),
        })),
      },
      denoiser,
      settings,
    );
    values.set(lookback.neverNegative ? drawn.map((value) => Math.max(0, value)) : drawn, start);
    await onRows?.(end - start);
  }
  return values.subarray(now);
}
