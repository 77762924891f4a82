import { DAY, HOUR, inWords, sinceMidnight, weekdayOf } from "../../data/calendar.ts";
import { clocksSkip } from "../../data/time-zones.ts";
import { NAME_THE_ZONE } from "./open-warnings.ts";

/** Without offsets, the hour that clocks skip in spring looks like any gap. */
export function warnOfSkippedHour(wall: Float64Array, warnings: string[]): void {
  for (let row = 2; row < wall.length; row++) {
    const step = Math.abs(wall[row - 1] - wall[row - 2]);
    if (Math.abs(wall[row] - wall[row - 1]) !== step + HOUR || step > HOUR || step === 0) continue;
    const hour = HOUR * Math.floor((Math.min(wall[row], wall[row - 1]) + step) / HOUR);
    if (weekdayOf(hour) > 0 || sinceMidnight(hour) > DAY / 8 || !clocksSkip(hour)) continue;
    warnings.push(
      `The hour from 0${sinceMidnight(hour) / HOUR}:00 on ${inWords(hour)} has no rows, as at the clock change to summer time. If the times are local, that hour never was. ${NAME_THE_ZONE}`,
    );
    return;
  }
}
