import { MINUTE } from "./calendar.ts";
import { parseZone } from "./stamp.ts";

/** A time and its minutes east of UTC. */
export interface Moment {
  readonly instant: number;
  readonly offset: number;
}

const ZONES = [
  ...["London", "Berlin", "Helsinki"].map((city) => `Europe/${city}`),
  ...["Halifax", "New_York", "Chicago", "Denver", "Los_Angeles", "Anchorage"].map(
    (city) => `America/${city}`,
  ),
  ...["Australia/Sydney", "Australia/Adelaide", "Pacific/Auckland"],
];
let formats: Intl.DateTimeFormat[] | undefined;

/** When the offset changed between two rows: as in a zone that fits both, or else at the later row. */
export function clockChangeBetween(earlier: Moment, later: Moment): number {
  if (earlier.offset === later.offset) return later.instant;
  formats ??= ZONES.map(
    (timeZone) => new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" }),
  );
  const zone = formats.find((format) =>
    [earlier, later].every(({ instant, offset }) => offsetIn(format, instant) === offset),
  );
  if (!zone) return later.instant;
  let [before, after] = [Math.floor(earlier.instant / MINUTE), Math.ceil(later.instant / MINUTE)];
  while (after - before > 1) {
    const middle = Math.floor((before + after) / 2);
    if (offsetIn(zone, middle * MINUTE) === earlier.offset) before = middle;
    else after = middle;
  }
  return after * MINUTE;
}

function offsetIn(zone: Intl.DateTimeFormat, instant: number): number {
  return parseZone(zone.format(instant).replace(/^.*GMT/, "GMT"));
}
