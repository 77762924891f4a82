import { applied, inverse } from "../../src/math/matrix2.ts";
import type { Random } from "../../src/math/random.ts";
import {
  advance,
  featuresOf,
  LOOK_AHEAD,
  messagesOf,
  startPath,
  type UnevenSeries,
} from "../../src/model/forecast/potentials.ts";

/**
 * Follows a draw of the true posterior through the future rows. At each it gives what the network would be told, and
 * the mean of the true message there. `future` holds each channel's values, those of the look-ahead included.
 */
export function* potentialRecords(
  uneven: UnevenSeries,
  future: readonly Float64Array[],
  random: Random,
): Generator<number[][]> {
  const now = uneven.past[0].length;
  const messages = future.map((values) => messagesOf(uneven.chain, uneven.times, now, values));
  const path = startPath(uneven);
  for (let row = now; row < uneven.times.length - LOOK_AHEAD; row++) {
    const next = messages.map((each) => each[row - now]);
    const wanted = next.flatMap(({ precision, pull }, channel) => {
      const [position, velocity] = applied(inverse(precision), pull);
      return [position - path.states[channel][0], velocity];
    });
    yield [featuresOf(path, uneven.times, row), wanted];
    advance(path, uneven, row, next, () => random.normal());
  }
}
