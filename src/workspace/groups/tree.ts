import type { Series } from "../../data/series.ts";
import { groupBy } from "../../math/vector.ts";
import { labelsOf } from "./labels.ts";

/** A group, or with no children one series. */
export interface Branch {
  /** Stays the same through searching. */
  readonly key: string;
  readonly name: string;
  /** The label of which `name` is a value. */
  readonly label?: string;
  readonly series: readonly Series[];
  readonly children: readonly Branch[];
}

/** A branch on its line. `level` and `place` count from 1. */
export interface TreeLine {
  readonly branch: Branch;
  readonly level: number;
  readonly place: number;
  readonly siblings: number;
  readonly open: boolean;
}

const searchable = new WeakMap<Series, string>();

function plain(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/** The series that have every word in their name or their labels, whatever the case and the accents. */
export function searched(series: readonly Series[], search: string): readonly Series[] {
  const words = plain(search).split(/\s+/).filter(Boolean);
  if (words.length === 0) return series;
  return series.filter((one) => {
    const text = searchable.get(one) ?? plain([one.name, ...Object.values(one.labels ?? {})].join(" "));
    searchable.set(one, text);
    return words.every((word) => text.includes(word));
  });
}

/** Some of `peers` by these labels, in this order. A series is called by what its branch leaves unsaid. */
export function treeOf(found: readonly Series[], by: readonly string[], peers = found): Branch {
  const labels = labelsOf(peers);
  const leaf = (series: Series, depth: number): Branch => {
    const left = labels.filter((label) => !by.slice(0, depth).includes(label));
    const texts = left.map((label) => series.labels?.[label] ?? "");
    const isNeeded = (text: string, i: number): boolean =>
      left[i] === by[depth] || series.name.includes(text);
    const name = by.length > 0 ? texts.filter(isNeeded).join(" / ") : "";
    return { key: `=${series.name}`, name: name || series.name, series: [series], children: [] };
  };
  const divided = (series: readonly Series[], depth: number, path: string): Branch[] => {
    if (depth === by.length) return series.map((one) => leaf(one, depth));
    const label = by[depth];
    return Array.from(
      groupBy(series, (one) => one.labels?.[label] ?? ""),
      ([name, some]) => {
        if (some.length === 1) return leaf(some[0], depth);
        const key = path + JSON.stringify([label, name]);
        return { key, name, label, series: some, children: divided(some, depth + 1, key) };
      },
    );
  };
  const name = found.length < peers.length ? "All that were found" : "All series";
  return { key: "", name, series: found, children: divided(found, 0, "") };
}

/** From the top down, without what lies within closed branches. */
export function linesOf(root: Branch, isOpen: (branch: Branch) => boolean): TreeLine[] {
  const lines: TreeLine[] = [];
  const add = (branches: readonly Branch[], level: number): void => {
    for (const [i, branch] of branches.entries()) {
      const open = branch.children.length > 0 && isOpen(branch);
      lines.push({ branch, level, place: i + 1, siblings: branches.length, open });
      if (open) add(branch.children, level + 1);
    }
  };
  if (root.series.length > 0) add([root], 1);
  return lines;
}

/** The branches from the root down to the smallest that has all of some series. */
export function pathTo(root: Branch, series: readonly Series[]): Branch[] {
  const holder = root.children.find((child) => child.series.includes(series[0]));
  const within = new Set(holder?.series);
  return [root, ...(holder && series.every((one) => within.has(one)) ? pathTo(holder, series) : [])];
}
