// Stuck values: runs of one value that are too long for how readily the series repeats itself, near that value and
// near that time.
import { extent, lowerBound, mean, sum } from "../math/vector.ts";
import type { Finding } from "./finding.ts";
import type { Readings } from "./readings.ts";
import { quantilesOf } from "./steps.ts";
import type { Wording } from "./wording.ts";

/** The negative logarithm of the chance below which a run is a fault. */
const SURPRISE = 8.5;
/** Natural runs have a heavier tail than independent repeats would give; the lower this is, the heavier. */
const TAIL = 8;
const SHORTEST = 4;
/** With fewer runs than this, nothing shows that the series should have changed. */
const LEAST_RUNS = 10;
/** A run is compared with about this many either side of it in value, and this many in time. */
const NEAR_IN_VALUE = 40;
const NEAR_IN_TIME = 10;
/** A value at which the series rests this often, for half as long or more, is one of its habits. */
const HABIT = 6;
/** Only zero may be held, even by habit, for this many usual runs and this many of the shortest cycles. */
const ENDLESS = { runs: 50, cycles: 3 };
/** Zeros are a lull, and no fault, among values below this share of the usual. */
const LULL = 0.15;

/** The runs of one value, in order of time. */
interface Runs {
  readonly levels: Float64Array;
  readonly lengths: Float64Array;
}

/** `saturation` is a value at which the series may stay for any time. */
export function findFlats(
  { values, rows, periods, resolution }: Readings,
  saturation: number | null,
  strictness: number,
  words: Wording,
): Finding[] {
  const runs = runsIn(values);
  const { levels, lengths } = runs;
  if (levels.length < LEAST_RUNS || extent(lengths)[1] < SHORTEST) return [];
  const repeated = levels.filter((_, run) => lengths[run] > 1).sort();
  const sorted = levels.toSorted();
  const longestAt = lengthsByValue(runs);
  const zeros = sum(lengths.filter((_, run) => levels[run] === 0));
  const [usual] = quantilesOf(lengths, [0.5]);
  const endless = strictness * Math.max(ENDLESS.runs * usual, ENDLESS.cycles * (periods[0] ?? 0));

  const sizes = levels.map(Math.abs);
  const [low, reach] = [LULL * mean(sizes) + 2 * resolution, Math.max(NEAR_IN_TIME, (periods[0] ?? 0) / 2)];
  const isLull = (run: number): boolean =>
    mean(sizes.subarray(Math.max(0, run - reach), run + reach + 1)) < low;

  const baselines = new Map<number, boolean>();
  const isBaseline = (value: number): boolean => {
    if ((longestAt.get(value)?.[HABIT] ?? 0) < SHORTEST) return false;
    if (!baselines.has(value)) baselines.set(value, restsOn(value, runs));
    return baselines.get(value) === true;
  };

  const isStuck = (run: number): boolean => {
    const [value, length] = [levels[run], lengths[run]];
    if (length < SHORTEST || value === saturation) return false;
    if (outlastsRoutine(length, longestAt.get(value) ?? [])) return true;
    if (value === 0 && (2 * (zeros - length) > values.length - length || isLull(run))) return false;
    if (isBaseline(value)) return false;
    if (value !== 0 && length >= endless) return true;
    if (2 * (longestAt.get(value)?.[HABIT] ?? 0) >= length) return false;
    const chance = Math.max(chanceNearValue(value, sorted, repeated), chanceNearTime(run, lengths));
    const surprise = TAIL * Math.log1p(((length - 1) * -Math.log(chance)) / TAIL);
    return surprise >= SURPRISE * Math.sqrt(strictness);
  };

  const found: Finding[] = [];
  for (let run = 0, start = 0; run < levels.length; start += lengths[run++]) {
    if (!isStuck(run)) continue;
    const value = words.value(levels[run]) + (levels[run] === sorted[0] ? ", its lowest value," : "");
    const why = `${value} for ${words.duration(lengths[run])} on end, where it usually changes ${words.every(Math.round(usual))}`;
    found.push({ kind: "flat", first: rows[start], last: rows[start + lengths[run] - 1], why });
  }
  return found;
}

/** Whether the rests at a value all last about as long, as nights do, and this one outlasts three of them. */
function outlastsRoutine(length: number, longestFirst: readonly number[]): boolean {
  const usual = longestFirst[longestFirst.length >> 1];
  const long = longestFirst[2 + Math.floor(longestFirst.length / 50)];
  return longestFirst.length > 2 * HABIT && usual >= SHORTEST && long <= 2 * usual && length > 3 * long;
}

/** Whether a value holds most rows from its first to its last, and none is lower: a gauge at rest between showers. */
function restsOn(value: number, { levels, lengths }: Runs): boolean {
  let balance = 0;
  for (let run = levels.indexOf(value), last = levels.lastIndexOf(value); run <= last; run++) {
    if (levels[run] < value) return false;
    balance += levels[run] === value ? lengths[run] : -lengths[run];
  }
  return balance > 0;
}

function runsIn(values: Float64Array): Runs {
  const [levels, lengths] = [new Float64Array(values.length), new Float64Array(values.length)];
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (i === 0 || values[i] !== values[i - 1]) levels[count++] = values[i];
    lengths[count - 1]++;
  }
  return { levels: levels.subarray(0, count), lengths: lengths.subarray(0, count) };
}

/** The lengths of each value's runs of more than one row, longest first. */
function lengthsByValue({ levels, lengths }: Runs): Map<number, number[]> {
  const byValue = new Map<number, number[]>();
  lengths.forEach((length, run) => {
    if (length === 1) return;
    const others = byValue.get(levels[run]);
    if (others) others.push(length);
    else byValue.set(levels[run], [length]);
  });
  for (const own of byValue.values()) own.sort((a, b) => b - a);
  return byValue;
}

/** The share of the other runs near a value that last beyond one row. Each counts once, so faults hardly sway it. */
function chanceNearValue(value: number, levels: Float64Array, repeated: Float64Array): number {
  const after = (sorted: Float64Array, level: number): number =>
    lowerBound(sorted, level + (Math.abs(level) * Number.EPSILON || Number.MIN_VALUE));
  const [from, to] = [lowerBound(levels, value), after(levels, value)];
  const reach = Math.max(0, NEAR_IN_VALUE - (to - from));
  const [low, high] = [levels[Math.max(0, from - reach)], levels[Math.min(levels.length, to + reach) - 1]];
  const within = (sorted: Float64Array): number => after(sorted, high) - lowerBound(sorted, low);
  return (within(repeated) - 0.5) / within(levels);
}

/** The share of rows that repeat in the runs around one, without it and the longest other, which may be stuck too. */
function chanceNearTime(run: number, lengths: Float64Array): number {
  const around = lengths.slice(Math.max(0, run - NEAR_IN_TIME), run + NEAR_IN_TIME + 1);
  around[Math.min(run, NEAR_IN_TIME)] = NaN;
  return 1 - (around.length - 2) / (sum(around) - extent(around)[1]);
}
