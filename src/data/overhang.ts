import { differences, mean } from "../math/vector.ts";
import type { TimeAxis } from "./series.ts";
import { periodClock } from "./series.ts";

/** The steps near an end from which its usual one, and its longest usual pause, are judged. */
const JUDGED_STEPS = 200;

/** About how many rows a stretch of the local clock would have beyond a series' two ends. `end` is not part of it. */
export function rowsBeyond(time: TimeAxis, start: number, end: number): number {
  const { instants } = time;
  const last = instants.length - 1;
  const count = (overhang: number, near: Float64Array): number => {
    const steps = differences(near).sort();
    // A weekend or a long month is no missing row. The very longest step may be an outage.
    const pause = steps[Math.max(0, steps.length - (steps.length > 12 ? 2 : 1))];
    return overhang >= pause && pause > 0 ? Math.max(1, Math.floor(overhang / mean(steps) + 0.1)) : 0;
  };
  return (
    count(periodClock(time, 0) - start, instants.subarray(0, JUDGED_STEPS)) +
    count(end - 1 - periodClock(time, last), instants.subarray(-JUDGED_STEPS))
  );
}
