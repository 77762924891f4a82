// A group as the editor shows it: one more series, which is the sum of its members.

import type { Group } from "../../data/groups.ts";
import { groupOf } from "../../data/groups.ts";
import type { Series } from "../../data/series.ts";
import type { Several, Totals } from "../../edits/several.ts";
import { groupName, hasSum, seriesAmong, totalsAmong } from "../../edits/several.ts";
import { unlessRefused } from "../../errors.ts";

/** The fields by which an edit names its series. */
export type Address = Pick<Several, "columns" | "where"> & { readonly column?: string };

export interface ShownGroup extends Group {
  readonly address: Address;
  /** The file's series. */
  readonly among: readonly Series[];
  /** A member that cannot be added to the others. The curve is then that one's own. */
  readonly odd?: Series;
}

interface Known {
  totals?: Totals;
  readonly members: Map<string, readonly Series[]>;
  readonly groups: Map<string, ShownGroup>;
}

/** Each curve is as large as a series, and a person can go through thousands of selections. */
const GROUPS_KEPT = 200;

const files = new WeakMap<readonly Series[], Known>();
const curves = new WeakMap<object, ShownGroup>();
const keys = new WeakMap<Address, string>();

function knownOf(all: readonly Series[]): Known {
  const known = files.get(all) ?? { members: new Map(), groups: new Map() };
  files.set(all, known);
  return known;
}

function remembered<Value>(known: Map<string, Value>, address: Address, make: () => Value): Value {
  const key = keys.get(address) ?? JSON.stringify([address.column, address.columns, address.where]);
  keys.set(address, key);
  const value = known.get(key) ?? make();
  known.delete(key);
  known.set(key, value);
  if (known.size > GROUPS_KEPT) known.delete(known.keys().next().value as string);
  return value;
}

/** The series that are sums of others. */
export function totalsOf(all: readonly Series[]): Totals {
  const known = knownOf(all);
  known.totals ??= totalsAmong(all);
  return known.totals;
}

/** Saves the search for totals, where the same file's are known already. */
export function assumeTotals(all: readonly Series[], totals: Totals | undefined): void {
  knownOf(all).totals ??= totals;
}

export function totalsIfKnown(all: readonly Series[]): Totals | undefined {
  return files.get(all)?.totals;
}

/** The series that an edit with this address would go to; none if it would be refused. */
export function membersAt(all: readonly Series[], address: Address): readonly Series[] {
  return remembered(
    knownOf(all).members,
    address,
    () => unlessRefused(() => seriesAmong(address, all, () => totalsOf(all))) ?? [],
  );
}

/** The same object each time for the same series and address. */
export function groupAt(all: readonly Series[], address: Address): ShownGroup | undefined {
  const members = membersAt(all, address);
  if (members.length === 0) return undefined;
  return remembered(knownOf(all).groups, address, () => {
    const { column, columns, where } = address;
    const odd = members.find((one) => !hasSum(one));
    const words = groupName(address) ?? "";
    const name = all.some((one) => one.name === words) ? `${words} (sum)` : words;
    const sum = odd
      ? { series: { ...odd, name: `${odd.name} (1 of ${members.length})` }, places: [] }
      : groupOf(members, name);
    const group = { ...sum, members, address: { column, columns, where }, among: all, odd };
    curves.set(group.series, group);
    return group;
  });
}

/** The group whose curve this is, if it is one. */
export function groupBehind(series: Pick<Series, "name"> | undefined): ShownGroup | undefined {
  return series && curves.get(series);
}

/** What makes an edit one of this series. A group's has every field, so as to replace any other address. */
export function addressOf(series: Series): Address {
  return groupBehind(series)?.address ?? { column: series.name };
}

/** The same series or group among another scenario's. */
export function counterpartOf(series: Series, all: readonly Series[]): Series | undefined {
  const group = groupBehind(series);
  return group ? groupAt(all, group.address)?.series : all.find(({ name }) => name === series.name);
}
