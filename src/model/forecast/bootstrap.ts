import type { Random } from "../../math/random.ts";
import { clamp, mean } from "../../math/vector.ts";
import { YEAR } from "../prior/calendar.ts";
import type { RollingOrigin } from "./forecast.ts";
import type { Lookback } from "./lookback.ts";
import { seasonLengths } from "./lookback.ts";

const LEAST_RECENT_ROWS = 200;
const LEAST_BLOCK_ROWS = 24;
const YEARS_BACK = 10;
/** A block may come from this share of a year earlier or later in the season. */
const YEAR_SLACK = 0.04;

const recentRows = ({ values, horizon }: Lookback): number =>
  Math.min(values.length, Math.max(LEAST_RECENT_ROWS, 2 * horizon));

/**
 * Whether a series is mostly zero and its median forecast says so, as with rain. Its 80% band then leaves out
 * the rare values that make up its total. One that has been zero for twice as long as ever before has ended.
 */
export function isSparse(rolling: RollingOrigin, lookback: Lookback, median: Float64Array): boolean {
  const recent = lookback.values.subarray(-recentRows(lookback));
  const zeros = recent.filter((value) => value === 0).length;
  let [run, longest] = [0, 0];
  for (const value of rolling.values.subarray(0, rolling.end)) {
    if (value === 0) run++;
    else if (!Number.isNaN(value)) [run, longest] = [0, Math.max(run, longest)];
  }
  return (
    lookback.neverNegative &&
    zeros > 0.6 * recent.length &&
    mean(median) <= 0.5 * mean(recent) &&
    run <= 2 * longest
  );
}

/** A take made of blocks of the history, whole seasons back: from that time of year if there is one, else recent. */
export function blockBootstrap(
  { values, end, time }: RollingOrigin,
  lookback: Lookback,
  random: Random,
): Float64Array {
  const recent = recentRows(lookback);
  const { short, long } = seasonLengths(lookback);
  const season = [long, short].find((rows) => 4 * rows <= recent) ?? 1;
  const block = Math.min(short * Math.ceil(LEAST_BLOCK_ROWS / short), Math.ceil(recent / 4));
  const year = time ? (YEAR * (end - 1)) / (time.instants[end - 1] - time.instants[0]) : Infinity;
  const first = values.findIndex((value) => !Number.isNaN(value));
  const years = year > block ? Math.min(YEARS_BACK, Math.floor((end - first) / year)) : 0;
  const take = new Float64Array(lookback.horizon);
  for (let lead = 0; lead < take.length; lead += block) {
    const slack = random.between(-YEAR_SLACK, YEAR_SLACK);
    const back =
      years > 0
        ? year * (Math.floor(lead / year) + random.integer(1, years + 1) + slack)
        : lead + random.between(block, recent);
    const seasons = clamp(
      Math.round(back / season),
      Math.ceil((lead + block) / season),
      Math.floor((lead + end - first) / season),
    );
    const from = end + lead - seasons * season;
    take.set(values.subarray(from, from + Math.min(block, take.length - lead)), lead);
  }
  return take.map((value) => value || 0);
}
