// Which series are reconciled with one another, and over which groups.

import type { SeriesKinds } from "../../data/kinds/kind.ts";
import type { Series } from "../../data/series.ts";
import type { Span } from "../../data/spans.ts";
import { namesLevel } from "../../io/series-kind.ts";
import { groupBy } from "../../math/vector.ts";

export interface Member {
  readonly series: Series;
  readonly span: Span;
  readonly likely: boolean;
  /** Over what: the file's own labels and totals, or the sum of all its columns too. */
  readonly reconciles?: "file" | "all";
}

export interface Subgroup {
  /** Places among the family's members, ascending. */
  readonly members: Int32Array;
  /** The labels that pick them, or the file's column that is their total. */
  readonly where?: Readonly<Record<string, string>>;
  readonly total?: string;
}

export interface Family<One> {
  readonly members: readonly One[];
  readonly groups: readonly Subgroup[];
  /** Series of its measure that do not add up, or whose new rows are other times. */
  readonly leftOut: number;
}

/** By name, the parts of each column that is a sum. */
export type Sums = ReadonlyMap<string, readonly string[]>;

const MOST_GROUPS = 1000;
const MOST_CROSSED_LABELS = 6;

export function familiesOf<One extends Member>(
  all: readonly One[],
  sums: Sums,
  kinds: SeriesKinds = {},
): Family<One>[] {
  const offered = all.filter(({ reconciles, series }) => reconciles && !series.given);
  const leavesOf = (name: string): string[] => sums.get(name)?.flatMap(leavesOf) ?? [name];
  const names = new Set(offered.map(({ series }) => series.name));
  const totals = new Map(
    [...sums.keys()]
      .map((name) => [name, leavesOf(name)] as const)
      .filter(([, parts]) => parts.every((part) => names.has(part))),
  );
  const parts = new Set([...totals.values()].flat());
  const leaves = offered.filter(({ series }) => !totals.has(series.name));
  return [...groupBy(leaves, ({ series }) => series.measure)].flatMap(([measure, own]) => {
    const isWhole = measure !== undefined || own.every(({ reconciles }) => reconciles === "all");
    // Columns beside one that does not add up are likely in units of their own.
    const isMixed = measure === undefined && !own.every(({ series }) => addsUp(series, kinds));
    const summable = own.filter(({ series }) =>
      parts.has(series.name)
        ? series.kind === "amount" || series.kind === "level"
        : isWhole && addsUp(series, kinds) && (!isMixed || series.kind === "amount"),
    );
    const [members = []] = [...groupBy(summable, timesOf).values()].sort((a, b) => b.length - a.length);
    const places = new Map(members.map(({ series }, i) => [series.name, i]));
    const ofTotals = [...totals].flatMap(([total, names]) =>
      names.every((name) => places.has(name))
        ? { total, members: Int32Array.from(names, (name) => places.get(name) as number).sort() }
        : [],
    );
    const ofLabels = isWhole ? groupsByLabels(members.map(({ series }) => series)) : [];
    const groups = distinct([...ofTotals, ...ofLabels]);
    return groups.length > 0 ? { members, groups, leftOut: isWhole ? own.length - members.length : 0 } : [];
  });
}

/** A column is guessed to be a level for want of a better sign, so that alone does not keep it out of a sum. */
function addsUp({ name, measure = name, kind = "amount", values }: Series, kinds: SeriesKinds): boolean {
  if (kind !== "level") return kind === "amount";
  return (
    !Object.hasOwn(kinds, name) && ![name, measure].some(namesLevel) && !values.some((value) => value < 0)
  );
}

function timesOf({ series: { time }, span: { first, last }, likely }: Member): string {
  return `${time?.instants[first] ?? first} ${time?.instants[last]} ${last - first} ${likely}`;
}

/** The top, each label's values and the crossings of two labels, the coarsest first, as long as there is room. */
function groupsByLabels(members: readonly Series[]): Subgroup[] {
  const levelOf = (labels: readonly string[]): Subgroup[] =>
    [
      ...groupBy(members.keys(), (i) =>
        JSON.stringify(labels.map((label) => members[i].labels?.[label])),
      ).values(),
    ].map((own) => ({
      members: Int32Array.from(own),
      where: Object.fromEntries(labels.map((label) => [label, members[own[0]].labels?.[label] ?? ""])),
    }));
  const singles = Object.keys(members[0]?.labels ?? {})
    .filter((label) => members.every(({ labels }) => labels?.[label] !== undefined))
    .map((label) => ({ label, level: levelOf([label]) }))
    .filter(({ level }) => level.length > 1 && level.length < members.length)
    .sort((a, b) => a.level.length - b.level.length);
  const crossings = singles
    .slice(0, MOST_CROSSED_LABELS)
    .flatMap(({ label }, i, some) => some.slice(0, i).map((other) => levelOf([other.label, label])))
    .filter((level) => 2 * level.length <= members.length)
    .sort((a, b) => a.length - b.length);
  let taken = levelOf([]);
  for (const level of [...singles.map((one) => one.level), ...crossings]) {
    const more = distinct([...taken, ...level]);
    if (more.length <= MOST_GROUPS) taken = more;
  }
  return taken;
}

function distinct(groups: readonly Subgroup[]): Subgroup[] {
  const several = groups.filter(({ members }) => members.length > 1);
  return [...groupBy(several, ({ members }) => members.join()).values()].map(([first]) => first);
}
