import { applied, inverse } from "../../src/math/matrix2.ts";
import type { Random } from "../../src/math/random.ts";
import {
  advance,
  type Course,
  featuresOf,
  LOOK_AHEAD,
  messagesOf,
  startPath,
} from "../../src/model/forecast/potentials.ts";

/**
 * Follows a draw of the true posterior through the future rows. At each it gives what the network would be told, and
 * the mean of the true message there. `future` holds each channel's values, those of the look-ahead included.
 */
export function* potentialRecords(
  course: Course,
  future: readonly Float64Array[],
  random: Random,
): Generator<number[][]> {
  const now = course.past[0].length;
  const messages = future.map((values) => messagesOf(course.chain, course.times, now, values));
  const path = startPath(course);
  for (let row = now; row < course.times.length - LOOK_AHEAD; row++) {
    const next = messages.map((each) => each[row - now]);
    const wanted = next.flatMap(({ precision, pull }, channel) => {
      const [position, velocity] = applied(inverse(precision), pull);
      return [position - path.states[channel][0], velocity];
    });
    yield [featuresOf(path, course.times, row), wanted];
    advance(path, course, row, next, () => random.normal());
  }
}
