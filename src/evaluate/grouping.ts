import type { WorkCache } from "../cache/cache.ts";
import { byIdentity } from "../cache/hash.ts";
import type { Dataset } from "../data/dataset.ts";
import type { Group } from "../data/groups.ts";
import { groupOf, sumOf } from "../data/groups.ts";
import { rowsAmong } from "../data/new-rows.ts";
import type { Series } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import type { Groups, Totals } from "../edits/several.ts";
import { totalsAmong } from "../edits/several.ts";
import type { Kept } from "../edits/standing.ts";
import { keptOnNewRows } from "../edits/standing.ts";
import { rowsWhere } from "../math/vector.ts";

/** A group as the last step that moved it left it, with what stands on its sum. */
export interface GroupState extends Group {
  readonly kept: readonly Kept[];
  /** Set once its rows have been replaced. */
  readonly closed?: boolean;
}

/** The groups of one step, on its rows and values: those that its edits address, and those that earlier ones did. */
export class Grouping implements Groups {
  private readonly byKey = new Map<string, GroupState>();
  private readonly bySeries = new Map<Series, GroupState>();
  private readonly named: ReadonlyMap<string, Series>;

  constructor(
    private readonly earlier: readonly GroupState[],
    seen: readonly Series[],
    private readonly originals: Dataset,
    private readonly cache: WorkCache,
  ) {
    this.named = new Map(seen.map((series) => [series.name, series]));
  }

  readonly totals = (): Totals =>
    this.cache.fit(fitTotals, { first: 0, last: 0, length: 1 }, byIdentity(this.originals));

  curveOf(members: readonly Series[], name: string): Series {
    const key = keyOf(members);
    const known = this.byKey.get(key);
    if (known) return known.series;
    const old = this.earlier.find((one) => !one.closed && keyOf(one.members) === key);
    const isTaken = (one: string): boolean =>
      this.named.has(one) ||
      [...this.earlier, ...this.byKey.values()].some(({ series }) => series.name === one);
    let own = name;
    for (let count = 2; !old && isTaken(own); count++) own = `${name} (${count})`;
    const group = old ? this.renewed(old) : { ...groupOf(members, own), kept: [] };
    this.byKey.set(key, group);
    this.bySeries.set(group.series, group);
    return group.series;
  }

  groupWith(series: Series): GroupState | undefined {
    return this.bySeries.get(series);
  }

  /** The earlier groups that have any of some series. */
  around(isAmong: (series: Series) => boolean): GroupState[] {
    return this.earlier.flatMap(({ members, series, closed }) => {
      const now = members.map(({ name }) => this.now(name));
      return (!closed && now.some(isAmong) && this.groupWith(this.curveOf(now, series.name))) || [];
    });
  }

  now(name: string): Series {
    return this.named.get(name) as Series;
  }

  /** The groups after the step, given those that it worked on. */
  after(worked: readonly GroupState[]): GroupState[] {
    const names = new Set(worked.map(({ series }) => series.name));
    return [
      ...this.earlier.filter(({ series }) => !names.has(series.name)),
      ...worked.filter(({ kept }) => kept.length > 0),
    ];
  }

  private renewed(old: GroupState): GroupState {
    const members = old.members.map(({ name }) => this.now(name));
    const group = groupOf(members, old.series.name);
    if (members.every(({ values }, i) => values.length === old.members[i].values.length))
      return { ...group, kept: old.kept };
    const [rows, ...memberRows] = [old.series, ...old.members].map(({ time, values }, i) => {
      const now = [group.series, ...members][i].time;
      return time && now ? rowsAmong(time.instants, now.instants) : Int32Array.from(values.keys());
    });
    const kept = old.kept.map((entry) => ({
      ...keptOnNewRows(entry, rows, group.series),
      summed: entry.summed?.map((own, i) => own.map((row) => memberRows[i][row])),
    }));
    return { ...group, kept };
  }
}

function keyOf(members: readonly Series[]): string {
  return JSON.stringify(members.map(({ name }) => name).sort());
}

function fitTotals(_: Span, dataset: () => Dataset): Totals {
  return totalsAmong(dataset().series);
}

/** For each member, its rows with a value among some of the group's. */
export function summedIn({ members, places, series }: Group, rows: Int32Array): Int32Array[] {
  const isSummed = new Uint8Array(series.values.length);
  for (const row of rows) isSummed[row] = 1;
  return members.map(({ values }, i) =>
    rowsWhere(values.length, (row) => isSummed[places[i][row]] === 1 && !Number.isNaN(values[row])),
  );
}

/** The group's curve as an entry speaks of it: without the cells that were filled since. */
export function curveFor({ summed }: Kept, { members, places, series }: Group): Float64Array {
  if (!summed) return series.values;
  const own = members.map(({ values }, i) => {
    const cells = values.map(() => NaN);
    for (const row of summed[i]) cells[row] = values[row];
    return cells;
  });
  return sumOf(places, series.decimals, own);
}
