// The planning table's lines: groups by some labels, and under them the series.

import type { Series } from "../../src/data/series.ts";
import { measuresAmong, seriesAmong, totalsAmong } from "../../src/edits/several.ts";
import type { Address } from "../../src/workspace/groups/curve.ts";
import { addressAround } from "../../src/workspace/groups/labels.ts";
import type { Branch } from "../../src/workspace/groups/tree.ts";
import { treeOf } from "../../src/workspace/groups/tree.ts";

export interface Line {
  readonly key: string;
  readonly name: string;
  readonly depth: number;
  /** The names of the series that it adds up, and how an edit addresses them. */
  readonly members: readonly string[];
  address(): Address;
  readonly children: readonly Line[];
}

/** A long table's are those of the list of series, for one `measure`. */
export function linesFor(all: readonly Series[], by: readonly string[], measure: string | undefined): Line[] {
  if (measure === undefined) return wideLines(all);
  const lineOf = ({ key, name, label, series, children }: Branch, depth: number): Line => ({
    key,
    name,
    depth,
    members: series.map((one) => one.name),
    address: () => (series.length > 1 ? addressAround(all, series, label) : { column: series[0].name }),
    children: children.map((child) => lineOf(child, depth + 1)),
  });
  return [lineOf(treeOf(seriesAmong({ where: {}, column: measure }, all) ?? [], by), 0)];
}

function leaf({ name }: Series, depth: number): Line {
  return {
    key: `series ${name}`,
    name,
    depth,
    members: [name],
    address: () => ({ column: name }),
    children: [],
  };
}

/** A total column heads its parts. Without one, columns are added up only if all are amounts. */
function wideLines(all: readonly Series[]): Line[] {
  const [measures, totals] = [measuresAmong(all), totalsAmong(all)];

  const lineOf = (series: Series, depth: number): Line => {
    const children = totals.get(series.name)?.parts.map((part) => lineOf(part, depth + 1)) ?? [];
    // A list of columns keeps the file's totals adding up, which a lone column does not.
    const address = (): Address => (totals.size > 0 ? { columns: [series.name] } : { column: series.name });
    return { ...leaf(series, depth), address, children };
  };
  const parts = new Set([...totals.values()].flatMap((rule) => rule.parts));
  const roots = measures.filter((series) => !parts.has(series));
  if (totals.size > 0 || roots.length < 2 || roots.some(({ kind }) => kind !== "amount"))
    return roots.map((series) => lineOf(series, 0));
  const children = roots.map((series) => leaf(series, 1));
  return [
    {
      key: "all",
      name: "All",
      depth: 0,
      members: roots.map(({ name }) => name),
      address: () => ({ columns: "all" }),
      children,
    },
  ];
}

/** The lines that show. The top ones start open and the others shut, but for those `toggled`. */
export function shownLines(lines: readonly Line[], toggled: ReadonlySet<string>): Line[] {
  return lines.flatMap((line) => [
    line,
    ...(isOpen(line, toggled) ? shownLines(line.children, toggled) : []),
  ]);
}

export function isOpen({ depth, key }: Line, toggled: ReadonlySet<string>): boolean {
  return (depth === 0) !== toggled.has(key);
}
