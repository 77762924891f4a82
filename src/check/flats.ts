// Stuck values: runs of one value that are too long for how readily the series repeats itself near that value.
import { lowerBound } from "../math/vector.ts";
import type { Finding } from "./finding.ts";
import type { Readings } from "./readings.ts";
import type { Wording } from "./wording.ts";

const SHORTEST = 4;
/** A run is compared with this many of those nearest in value, either side of its own value's. */
const NEIGHBOURS = 40;
/** Natural runs have a heavier tail than independent repeats would give; the lower this is, the heavier. */
const TAIL = 8;
/** The negative logarithm of the chance below which a run is a fault. */
const SURPRISE = 8;
/** A value at which the series rests this often, for half as long or more, is one of its habits. */
const HABIT = 6;

interface Run {
  readonly start: number;
  readonly length: number;
}

/** `isRest` tells the values at which the series may stay for any time. */
export function findFlats(
  { values, rows }: Readings,
  isRest: (value: number) => boolean,
  strictness: number,
  words: Wording,
): Finding[] {
  const runs = runsIn(values);
  const long = runs.repeated.filter(({ start, length }) => length >= SHORTEST && !isRest(values[start]));
  if (long.length === 0 || runs.levels.length < 2) return [];
  const levels = runs.levels.sort();
  const repeated = Float64Array.from(runs.repeated, ({ start }) => values[start]).sort();
  const lengthsAt = new Map<number, number[]>();
  for (const { start, length } of runs.repeated) {
    const lengths = lengthsAt.get(values[start]);
    if (lengths) lengths.push(length);
    else lengthsAt.set(values[start], [length]);
  }
  for (const lengths of lengthsAt.values()) lengths.sort((a, b) => b - a);

  return long.flatMap(({ start, length }): Finding[] => {
    const value = values[start];
    if (2 * (lengthsAt.get(value)?.[HABIT] ?? 0) >= length) return [];
    const chance = repeatChance(value, levels, repeated);
    const surprise = TAIL * Math.log1p(((length - 1) * -Math.log(chance)) / TAIL);
    if (surprise < SURPRISE * Math.sqrt(strictness)) return [];
    const usual = words.every(Math.round(1 / (1 - chance)));
    const why = `${words.value(value)} for ${words.duration(length)} on end, where it usually changes ${usual}`;
    return [{ kind: "flat", first: rows[start], last: rows[start + length - 1], why }];
  });
}

/** The value of every run, and the runs of more than one row. */
function runsIn(values: Float64Array): { levels: Float64Array; repeated: Run[] } {
  const levels = new Float64Array(values.length);
  const repeated: Run[] = [];
  let count = 0;
  for (let start = 0, end = 1; start < values.length; start = end++) {
    while (end < values.length && values[end] === values[start]) end++;
    levels[count++] = values[start];
    if (end - start > 1) repeated.push({ start, length: end - start });
  }
  return { levels: levels.subarray(0, count), repeated };
}

/** The share of the other runs near a value that last beyond one row. Each counts once, so faults hardly sway it. */
function repeatChance(value: number, levels: Float64Array, repeated: Float64Array): number {
  const after = (sorted: Float64Array, level: number): number =>
    lowerBound(sorted, level + (Math.abs(level) * Number.EPSILON || Number.MIN_VALUE));
  const [from, to] = [lowerBound(levels, value), after(levels, value)];
  const reach = Math.max(0, NEIGHBOURS - (to - from));
  const [low, high] = [levels[Math.max(0, from - reach)], levels[Math.min(levels.length, to + reach) - 1]];
  const within = (sorted: Float64Array): number => after(sorted, high) - lowerBound(sorted, low);
  return (within(repeated) - 0.5) / within(levels);
}
