import { Tally } from "../../math/tally.ts";

const MARKER =
  /^(?:[-–—.?*:_#/x…]*|[-+]?nan|<na>|n[./]?[adv]\.?|n\/e|: [a-z]{1,3}|nat|null|\(null\)|\\n|none|nil|missing|no data|k\. ?a\.|#[a-z/]+[0!?]*)$/i;

/** Whether a cell is empty or holds one of the usual words and signs for "no value". */
export function isMissingMarker(text: string): boolean {
  return MARKER.test(text);
}

const NEGATIVE_SENTINEL = /^-(?:9{2,}(?:\.9+)?|999\.25|[67]999|7777|8888|3276[78]|2147483648)$/;
const POSITIVE_SENTINEL = /^(?:9{3,}(?:\.9+)?|32767|65535)$/;
/** The sizes of those above whose whole part does not end in 99. */
const OTHER_SENTINELS = new Set([7777, 8888, 32767, 32768, 65535, 2147483648]);
/** Fill values such as netCDF's 9.96921e36 lie beyond this. */
const HUGE = 1e30;
const MOST_SUSPECTS = 1000;

/** The exponent that marks a number such as 999 as meant, and that any other program reads past. */
export const MEANT = "e0";

/** The numbers, such as -9999, that stand for "no value": well-known ones that lie far from the rest. */
export function findSentinels(values: Float64Array): number[] {
  const suspects = new Tally<number>();
  const levels = new Set<number>();
  let low = 0;
  let high = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (Number.isNaN(value)) continue;
    if (isSuspect(value)) {
      // A column of huge measurements has no need of a tally.
      if (suspects.size < MOST_SUSPECTS || suspects.has(value)) suspects.add(value);
    } else {
      low = Math.min(low, value);
      high = Math.max(high, value);
      if (levels.size < 5) levels.add(value);
    }
  }
  const reach = Math.max(high, -low);
  return [...suspects.keys()].filter((value) => {
    if (Math.abs(value) >= HUGE)
      return levels.size > 0 && reach < HUGE / 1e10 && suspects.size < MOST_SUSPECTS;
    // A price list may hold 999 and little else.
    if (value > 0) return value > (levels.size < 5 ? 20 : 2.5) * reach && levels.size > 1;
    // A lone -99 among larger numbers is as likely to be real.
    if (value > -100 && suspects.count(value) === 1 && high > 99) return false;
    return value < 2 * low;
  });
}

export function isSuspect(value: number): boolean {
  const size = Math.abs(value);
  if (size >= HUGE) return true;
  if (size < 99) return false;
  const lastDigits = Math.floor(size) - 100 * Math.floor(size / 100);
  if (lastDigits !== 99 && !(Number.isInteger(size) && OTHER_SENTINELS.has(size))) return false;
  return (value < 0 ? NEGATIVE_SENTINEL : POSITIVE_SENTINEL).test(String(value));
}
