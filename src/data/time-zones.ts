import { bisect } from "../math/bisect.ts";
import { DAY, MINUTE } from "./calendar.ts";
import type { TimeAxis } from "./series.ts";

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
const ZONE_HOURS = new Map(
  Object.entries({
    ...{ Z: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, BST: 1, CET: 1, MEZ: 1, CEST: 2, MESZ: 2, EET: 2, EEST: 3 },
    ...{ EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, AKST: -9, AKDT: -8 },
    ...{ HST: -10, JST: 9, KST: 9, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13 },
  }),
);
const CHANGES_ASKED = 2;
let formats: Intl.DateTimeFormat[] | undefined;

/** Minutes east of UTC for "+02:00", "GMT-5" or "CEST"; NaN for none or an unknown name. */
export function parseZone(zone: string): number {
  if (zone === "") return Number.NaN;
  const match = /([-+−])(\d{1,2}):?(\d\d)?$/.exec(zone);
  if (!match) return 60 * (ZONE_HOURS.get(zone.toUpperCase()) ?? Number.NaN);
  const minutes = 60 * +match[2] + +(match[3] ?? 0);
  return match[1] === "+" ? minutes : 0 - minutes;
}

/** When the offset changed between two rows: as in a zone that fits both, or else at the later row. */
export function clockChangeBetween(earlier: Moment, later: Moment): number {
  if (earlier.offset === later.offset) return later.instant;
  const zone = zoneOf([earlier, later]);
  if (!zone) return later.instant;
  const [before, after] = [Math.floor(earlier.instant / MINUTE), Math.ceil(later.instant / MINUTE)];
  return MINUTE * bisect(before + 1, after, (minute) => offsetIn(zone, minute * MINUTE) !== earlier.offset);
}

/**
 * The offset at instants after a series' end. A series that has shown clock changes follows a zone that fits
 * its latest ones; any other keeps its last offset.
 */
export function futureOffsets({ instants, offsets, local, calendar }: TimeAxis): (instant: number) => number {
  if (!offsets) return () => 0;
  // Stamps that are all in UTC stay so, even through a winter in London.
  if (calendar?.zone && offsets.some(Boolean) && offsets.every((offset, row) => offset === local?.[row]))
    return offsetsOf(calendar.zone);
  const last = offsets.length - 1;
  const rows = [last];
  for (let row = last; row > 0 && rows.length <= 2 * CHANGES_ASKED; row--) {
    if (offsets[row] !== offsets[row - 1]) rows.push(row, row - 1);
  }
  const zone =
    rows.length > 1 && zoneOf(rows.map((row) => ({ instant: instants[row], offset: offsets[row] })));
  return zone ? offsetsIn(zone) : () => offsets[last];
}

export function isZone(name: string): boolean {
  try {
    return Boolean(zoneNamed(name));
  } catch {
    return false;
  }
}

/** A named zone's minutes east of UTC at each instant. */
export function offsetsOf(name: string): (instant: number) => number {
  return offsetsIn(zoneNamed(name));
}

/** For stamps without offsets: whether the clocks of the calendar's zone skipped a time. A date is never skipped. */
export function skippedTimes({ calendar, offsets, instants }: TimeAxis): (wall: number) => boolean {
  if (!calendar?.zone || offsets || instants.every((at) => at % DAY === 0)) return () => false;
  const offsetAt = offsetsOf(calendar.zone);
  return (wall) =>
    [-DAY, DAY]
      .map((away) => offsetAt(wall + away))
      .every((offset) => offsetAt(wall - offset * MINUTE) !== offset);
}

function offsetsIn(zone: Intl.DateTimeFormat): (instant: number) => number {
  // Asking a zone is slow, and most days end with the offset that they began with.
  const starts = new Map<number, number>();
  const startOf = (day: number): number => {
    const offset = starts.get(day) ?? offsetIn(zone, day * DAY);
    starts.set(day, offset);
    return offset;
  };
  let known = { day: Number.NaN, start: 0, end: 0 };
  return (instant) => {
    const day = Math.floor(instant / DAY);
    if (day !== known.day) known = { day, start: startOf(day), end: startOf(day + 1) };
    return known.start === known.end ? known.start : offsetIn(zone, instant);
  };
}

/** Whether some zone's clocks skip the hour that starts at this time on the local clock. */
export function clocksSkip(wall: number): boolean {
  return zones().some((zone) => {
    const before = offsetIn(zone, wall - DAY);
    const instant = wall - before * MINUTE;
    return offsetIn(zone, instant - MINUTE) === before && offsetIn(zone, instant) > before;
  });
}

function zones(): Intl.DateTimeFormat[] {
  formats ??= ZONES.map(zoneNamed);
  return formats;
}

function zoneNamed(timeZone: string): Intl.DateTimeFormat {
  return new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
}

function zoneOf(moments: readonly Moment[]): Intl.DateTimeFormat | undefined {
  return zones().find((format) =>
    moments.every(({ instant, offset }) => offsetIn(format, instant) === offset),
  );
}

function offsetIn(zone: Intl.DateTimeFormat, instant: number): number {
  // Local mean times, before zones, have seconds.
  return parseZone(zone.format(instant).replace(/^.*GMT([^:]*(:\d\d)?).*/, "GMT$1"));
}

/** The zones whose names end in a city's, however that is capitalised. */
export function zonesOfCity(city: string): string[] {
  const name = `/${city.replaceAll(" ", "_").toLowerCase()}`;
  return Intl.supportedValuesOf("timeZone").filter((zone) => `/${zone.toLowerCase()}`.endsWith(name));
}
