import type { Series } from "../data/series.ts";
import { InputError } from "../errors.ts";
import { quoted } from "../phrases.ts";
import { forEachEnabled, seriesFor } from "./resolve.ts";
import type { Edit } from "./schema.ts";

/** Columns that links join, directly or through one another, in order of name. */
export interface Group {
  readonly members: readonly Series[];
  /** Indexes into the edit list. */
  readonly edits: readonly number[];
}

export interface WhatIf {
  readonly target: Series;
  readonly drivers: readonly Series[];
  /** Fresh noise and any of the file's environments, in place of those of the edited rows. */
  readonly general: boolean;
  /** Whether the network, and not a local regression, infers the environment. */
  readonly learned: boolean;
  readonly edits: readonly number[];
}

/** What an edit list says about several columns at once. */
export interface Relations {
  /** Columns that inform and follow one another. */
  readonly linked: readonly Group[];
  /** Columns among which the file's rules are kept; each linked group lies within one. */
  readonly ruled: readonly Group[];
  /** One for each target. */
  readonly whatIfs: readonly WhatIf[];
}

export function byName(a: Series, b: Series): number {
  return Number(a.name > b.name) - Number(a.name < b.name);
}

/** Throws InputError if a column is unknown or would drive itself. `start` is the first edit's index in its list. */
export function resolveRelations(edits: readonly Edit[], columns: readonly Series[], start = 0): Relations {
  let [linked, ruled]: Group[][] = [[], []];
  const whatIfs = new Map<Series, WhatIf>();
  const named = (names: readonly string[]): Series[] => [
    ...new Set(names.map((column) => seriesFor({ column }, columns))),
  ];
  forEachEnabled(edits, start, (edit, index) => {
    if (edit.type === "link") {
      const group = { members: named(edit.columns), edits: [index] };
      if (group.members.length < 2) throw new InputError("A link needs two different columns. Add another.");
      ruled = joined(ruled, group);
      if (edit.follow !== false) linked = joined(linked, group);
    }
    if (edit.type !== "whatif") return;
    const target = seriesFor(edit, columns);
    const earlier = whatIfs.get(target);
    const drivers = [...new Set([...(earlier?.drivers ?? []), ...named(edit.drivers)])].sort(byName);
    const general = edit.view === "general" || earlier?.general === true;
    const learned = edit.method === "catsg" || earlier?.learned === true;
    whatIfs.set(target, { target, drivers, general, learned, edits: [...(earlier?.edits ?? []), index] });
    if (causesOf(target, [...whatIfs.values()]).has(target)) {
      throw new InputError(
        `${quoted(target.name)} would drive itself. Take it, or what it drives, off its drivers.`,
      );
    }
  });
  return { linked, ruled, whatIfs: [...whatIfs.values()] };
}

/** A column's drivers, their drivers, and so on. */
export function causesOf(series: Series, whatIfs: readonly WhatIf[]): Set<Series> {
  const driversOf = (one: Series): readonly Series[] =>
    whatIfs.find(({ target }) => target === one)?.drivers ?? [];
  const causes = new Set(driversOf(series));
  for (const cause of causes) for (const further of driversOf(cause)) causes.add(further);
  return causes;
}

function joined(groups: readonly Group[], added: Group): Group[] {
  const touching = groups.filter(({ members }) => members.some((one) => added.members.includes(one)));
  const all = [...touching, added];
  return [
    ...groups.filter((group) => !touching.includes(group)),
    {
      members: [...new Set(all.flatMap(({ members }) => members))].sort(byName),
      edits: all.flatMap(({ edits }) => edits),
    },
  ];
}
