// Several series as one curve: their sum.

import { lowerBound, magnitudeOf } from "../math/vector.ts";
import { onItsCalendar } from "./calendars/on-calendar.ts";
import { decimalsIn, Precision } from "./precision.ts";
import type { Series, TimeAxis } from "./series.ts";
import { firstNewRow, sameNumbers } from "./series.ts";
import type { Subset } from "./spans.ts";
import { rowsIn } from "./spans.ts";

export interface Group {
  /** The sum, at every time that any member has. It is missing where all of them are. */
  readonly series: Series;
  readonly members: readonly Series[];
  /** For each member, the group's row for each of its own. */
  readonly places: readonly Int32Array[];
}

export function groupOf(members: readonly Series[], name: string): Group {
  const { time, places } = sharedRows(members);
  const decimals = decimalsAmong(members);
  const values = sumOf(
    places,
    decimals,
    members.map((one) => one.values),
  );
  // A row is new only once it is so for every member.
  const past = members.reduce(
    (most, one, i) => Math.max(most, (places[i][firstNewRow(one) - 1] ?? -1) + 1),
    0,
  );
  const appended = values.length - past || undefined;
  return {
    series: { name, values, decimals, time, kind: "amount", appended, addends: members.length },
    members,
    places,
  };
}

const used = new WeakMap<Float64Array, number>();

/** The finest last place that any of some series uses. */
export function decimalsAmong(members: readonly Pick<Series, "values" | "decimals">[]): number {
  return members.reduce((most, { values, decimals }) => {
    if (!used.has(values)) used.set(values, decimalsIn(values, decimals));
    return Math.max(most, used.get(values) ?? decimals);
  }, -Infinity);
}

/** What a group comes to if its members have these values. It is exact in the members' digits. */
export function sumOf(
  places: Group["places"],
  decimals: number,
  members: readonly Float64Array[],
): Float64Array {
  const length = places.reduce((most, rows) => Math.max(most, rows[rows.length - 1] + 1), 0);
  const sizes = new Float64Array(length);
  members.forEach((values, i) => {
    for (let row = 0; row < values.length; row++) sizes[places[i][row]] += Math.abs(values[row]) || 0;
  });
  const precision = new Precision(decimals, magnitudeOf(sizes));
  const units = sizes.fill(NaN);
  members.forEach((values, i) => {
    for (let row = 0; row < values.length; row++) {
      const at = places[i][row];
      if (!Number.isNaN(values[row])) units[at] = (units[at] || 0) + precision.toUnits(values[row]);
    }
  });
  return units.map((total) => (Number.isNaN(total) ? NaN : precision.fromUnits(total)));
}

/** Some of a group's rows as a member's own, given the member's places. */
export function onMember(subset: Subset, places: Int32Array): Subset {
  const [first, end] = [subset.first, subset.last + 1].map((row) => lowerBound(places, row));
  const { only } = subset;
  return { first, last: end - 1, only: only && Uint8Array.from(places, (row) => only[row]) };
}

/** The reverse, for a group of `length` rows. */
export function onGroup(subset: Subset, places: Int32Array, length: number): Subset {
  const only = subset.only && new Uint8Array(length);
  if (only) for (const row of rowsIn(subset)) only[places[row]] = 1;
  return { first: places[subset.first], last: places[subset.last], only };
}

function sharedRows(members: readonly Series[]): Pick<Series, "time"> & Pick<Group, "places"> {
  const [{ time }] = members;
  const axes = [...new Set(members.map((one) => one.time))];
  if (!time || axes.every((axis) => sameNumbers(axis?.instants, time.instants))) {
    const all = Int32Array.from(
      members.reduce((a, b) => (b.values.length > a.values.length ? b : a)).values.keys(),
    );
    return { time, places: members.map(({ values }) => all.subarray(0, values.length)) };
  }
  const offsets = new Map<number, number>();
  for (const axis of axes as TimeAxis[])
    for (const [row, instant] of axis.instants.entries()) offsets.set(instant, axis.offsets?.[row] ?? 0);
  const instants = Float64Array.from(offsets.keys()).sort();
  const rows = new Map(Array.from(instants, (instant, row) => [instant, row]));
  return {
    time: onItsCalendar({
      ...time,
      instants,
      offsets: time.offsets && Int16Array.from(instants, (instant) => offsets.get(instant) ?? 0),
    }),
    places: members.map((one) =>
      Int32Array.from(one.time?.instants ?? [], (instant) => rows.get(instant) ?? 0),
    ),
  };
}
