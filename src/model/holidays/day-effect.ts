// What an occasion does to a day, from the times that it was seen, and shrunk to what those can tell.
import { countPresent, mean, sum } from "../../math/vector.ts";
import { midmean } from "./day-table.ts";

/** One past day of an occasion, slot by slot. All three are missing together. */
export interface Sighting {
  readonly actual: Float64Array;
  readonly usual: Float64Array;
  readonly atRest: Float64Array;
}

/** How ordinary days stray from what is usual. */
export interface Noise {
  /** What lifts are counted in; null for shares of the day's own level. */
  readonly unit: number | null;
  /** The deviation of a day's level, and the mean square of its slots about that. */
  readonly level: number;
  readonly shape: number;
  /** The share of days that are all zero. */
  readonly zeros: number;
}

/** A day goes `rest` of the way to a Sunday, and is then lifted. */
export interface DayEffect {
  readonly rest: number;
  readonly lift: number;
  /** The lift of each slot. */
  readonly lifts: Float64Array;
  /** The deviation that it adds to an ordinary day's. */
  readonly doubt: number;
  readonly closed: boolean;
}

/** A belief about an effect: that it is none, its family's, or its own. */
interface Belief {
  readonly sort: 0 | 1 | 2;
  readonly rest: number;
  readonly lift: number;
  /** Infinite for a lift that could be anything. */
  readonly leeway: number;
}

const RESTS = [0, 0.25, 0.5, 0.75, 1];
const NONE: Belief = { sort: 0, rest: 0, lift: 0, leeway: 0 };
const OWN = RESTS.map((rest): Belief => ({ sort: 2, rest, lift: 0, leeway: Infinity }));
/** How many names of each sort a family is taken to have before any is seen. */
const PRESUMED = { named: [0.5, 1, 1.5], nearby: [20, 1, 0.5] };
const WIDE_LIFT = 0.3;
/** An occasion is taken to vary as ordinary days do, with the weight of this many sightings. */
const NOISE_WEIGHT = 3;
/** The slots of a day tell as much as this many independent values. */
const SHAPE_VALUES = 6;
/** Degrees of freedom: storms and outages fall on holidays too. */
const TAILS = 4;
/** Lifts are shares of at least this much of what is usual, since Sundays may be zero. */
const LEAST_BASE = 0.2;
/** A day counts as closed if this share of its sightings were zero, and chance would seldom make them so. */
const MOSTLY_CLOSED = 0.75;
const CHANCE_OF_ZEROS = 0.03;

/** A slot after its move towards Sunday, and what its lift is a multiple of. */
export function restedSlot(
  usual: number,
  atRest: number,
  rest: number,
  unit: number | null,
): [number, number] {
  const rested = usual + rest * (atRest - usual);
  return [rested, unit ?? Math.max(rested, LEAST_BASE * usual, 0)];
}

/** A sighting as a lift, given how far it rests, and the mean square of what that leaves, in the usual day's units. */
export function explain({ actual, usual, atRest }: Sighting, rest: number, unit: number | null) {
  const [excess, bases] = [actual.slice(), actual.slice()];
  actual.forEach((value, slot) => {
    const [rested, base] = restedSlot(usual[slot], atRest[slot], rest, unit);
    [excess[slot], bases[slot]] = [value - rested, base + 0 * value];
  });
  const lift = sum(excess) / sum(bases);
  const size = unit ?? mean(usual);
  const misfit = mean(excess.map((value, slot) => ((value - lift * bases[slot]) / size) ** 2));
  return { excess, bases, lift, misfit, size };
}

/** The effect of each name of a family. One that was never seen gets that of them all. */
export function fitFamily(
  names: readonly (readonly Sighting[])[],
  noise: Noise,
  nearby: boolean,
): DayEffect[] {
  if (names.every(({ length }) => length === 0)) return [];
  const presumed = nearby ? PRESUMED.nearby : PRESUMED.named;
  const pooled = effectOf(names.flat(), weigh(names.flat(), [NONE, ...OWN], noise), presumed, noise);
  const shared: Belief = {
    sort: 1,
    rest: pooled.rest,
    lift: pooled.lift,
    leeway: noise.level / (nearby ? 3 : 1),
  };
  const weighed = names.map((seen) => (seen.length > 0 ? weigh(seen, [NONE, shared, ...OWN], noise) : []));
  // Empirical Bayes: each sort is as likely as the family's names bear out.
  let odds = presumed;
  for (let round = 0; round < 5; round++) {
    const next = [...presumed];
    for (const beliefs of weighed)
      for (const [i, share] of sharesOf(beliefs, odds).entries()) next[beliefs[i].sort] += share;
    odds = next;
  }
  return names.map((seen, i) => (seen.length > 0 ? effectOf(seen, weighed[i], odds, noise) : pooled));
}

/** A belief after some sightings: its lift, the variance of a next one, and how well it foretold them. */
type Weighed = Belief & { readonly variance: number; readonly logLikelihood: number };

function weigh(seen: readonly Sighting[], beliefs: readonly Belief[], noise: Noise): Weighed[] {
  const count = seen.length;
  return beliefs.map((belief) => {
    const explained = seen.map((one) => explain(one, belief.rest, noise.unit));
    const centre = midmean(explained.map(({ lift }) => lift));
    const freedom = NOISE_WEIGHT + count - 1;
    const squares = sum(explained.map(({ lift }) => (lift - centre) ** 2));
    const scatter = (NOISE_WEIGHT * noise.level ** 2 + squares) / freedom;
    const isOwn = belief.sort === 2;
    const leeway = isOwn ? Math.max(WIDE_LIFT, Math.abs(centre)) : belief.leeway;
    const variance = leeway ** 2 + scatter / count;
    const trust = leeway ** 2 / variance;
    const shapes = explained.map(
      ({ bases, misfit }) =>
        Math.log(mean(bases)) +
        (noise.shape > 0 ? (SHAPE_VALUES / 2) * Math.log(misfit + noise.shape / 2) : 0),
    );
    const surprise =
      ((TAILS + count) / 2) * Math.log1p((centre - belief.lift) ** 2 / variance / (TAILS + count - 1));
    return {
      ...belief,
      lift: belief.lift + trust * (centre - belief.lift),
      variance: belief.sort === 0 ? 0 : Math.max(0, scatter - noise.level ** 2) + (trust * scatter) / count,
      logLikelihood:
        -(freedom * Math.log(scatter) + Math.log(variance)) / 2 -
        sum(shapes) -
        surprise -
        (isOwn ? Math.log(OWN.length) : 0),
    };
  });
}

function sharesOf(beliefs: readonly Weighed[], odds: readonly number[]): number[] {
  const best = Math.max(...beliefs.map(({ logLikelihood }) => logLikelihood));
  const weights = beliefs.map(({ sort, logLikelihood }) => odds[sort] * Math.exp(logLikelihood - best));
  return weights.map((weight) => weight / sum(weights));
}

function effectOf(
  seen: readonly Sighting[],
  beliefs: readonly Weighed[],
  odds: readonly number[],
  noise: Noise,
): DayEffect {
  const shares = sharesOf(beliefs, odds);
  const expected = (of: (belief: Weighed) => number): number =>
    sum(beliefs.map((one, i) => shares[i] * of(one)));
  const [rest, lift] = [expected((one) => one.rest), expected((one) => one.lift)];
  const zeros = seen.filter(({ actual }) => actual.every((value) => !value)).length;
  const closed = zeros >= MOSTLY_CLOSED * seen.length && noise.zeros ** zeros < CHANCE_OF_ZEROS;
  const doubt = closed && zeros === seen.length ? 0 : Math.sqrt(expected((one) => one.variance));
  return { rest, lift, lifts: liftsBySlot(seen, rest, lift, noise), doubt, closed };
}

/** A day's own shape, in so far as it rises above that by which ordinary days differ. */
function liftsBySlot(seen: readonly Sighting[], rest: number, lift: number, noise: Noise): Float64Array {
  const explained = seen.map((one) => explain(one, rest, noise.unit));
  const across = (of: (one: (typeof explained)[number], slot: number) => number): Float64Array =>
    seen[0].actual.map((_, slot) =>
      midmean(explained.map((one) => of(one, slot) / one.size).filter((value) => !Number.isNaN(value))),
    );
  const left = across((one, slot) => one.excess[slot] - one.lift * one.bases[slot]);
  const bases = across((one, slot) => one.bases[slot]);
  const power = seen.length * mean(left.map((value) => value ** 2));
  const kept =
    countPresent(left) > 1
      ? (Math.max(0, 1 - (2 * noise.shape) / power) * seen.length) / (seen.length + 0.25)
      : 0;
  return left.map((value, slot) => lift + (bases[slot] > 0 ? (kept * value) / bases[slot] || 0 : 0));
}
