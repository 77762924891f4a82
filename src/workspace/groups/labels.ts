// The labels by which a file's series can be grouped, and the words for a selection of them.

import type { Series } from "../../data/series.ts";
import { groupBy, sum } from "../../math/vector.ts";
import type { Address } from "./curve.ts";
import { membersAt } from "./curve.ts";

/** With more values than this, a list of names says it as well as `where` does. */
const MOST_VALUES = 8;

function valuesOfLabel(series: readonly Series[], label: string): string[] {
  return [...new Set(series.map(({ labels }) => labels?.[label] ?? ""))];
}

/** Those that tell some of the series from others, in the file's order. */
export function labelsOf(series: readonly Series[]): string[] {
  return Object.keys(series[0]?.labels ?? {}).filter((label) => valuesOfLabel(series, label).length > 1);
}

/** The measures to choose from. There are none unless the file has several ids. */
export function measuresOf(all: readonly Series[]): string[] {
  return labelsOf(all).length > 0 ? [...new Set(all.flatMap(({ measure }) => measure ?? []))] : [];
}

/** The series that are listed with one: those of its measure, or in a wide file all. */
export function peersOf(all: readonly Series[], measure: string | undefined): readonly Series[] {
  return measuresOf(all).length > 1 ? all.filter((one) => one.measure === measure) : all;
}

/** The longest run of labels of which each divides the one before, such as State and then Region. */
export function defaultLabels(series: readonly Series[]): string[] {
  const counts = new Map(labelsOf(series).map((label) => [label, valuesOfLabel(series, label).length]));
  const countOf = (label: string): number => counts.get(label) ?? 0;
  const divides = (inner: string, outer: string): boolean =>
    countOf(inner) > countOf(outer) &&
    [...groupBy(series, ({ labels }) => labels?.[inner]).values()].every(
      (some) => valuesOfLabel(some, outer).length === 1,
    );
  const longest = (runs: string[][]): string[] => runs.reduce((a, b) => (b.length > a.length ? b : a), []);
  const runs: string[][] = [];
  for (const label of [...counts.keys()].sort((a, b) => countOf(a) - countOf(b)))
    if (countOf(label) < series.length)
      runs.push([...longest(runs.filter((run) => divides(label, run[run.length - 1]))), label]);
  return longest(runs);
}

/** An address for just these series: by labels where those can say it, and otherwise by name. */
export function addressFor(all: readonly Series[], chosen: readonly Series[]): Address {
  const address = addressAround(all, chosen);
  const [wanted, found] = [new Set(chosen), membersAt(all, address)];
  return found.length === wanted.size && found.every((one) => wanted.has(one)) ? address : byName(chosen);
}

/** The same for a branch of the tree, whose totals and calendar columns are left out. `label` is the branch's own. */
export function addressAround(all: readonly Series[], chosen: readonly Series[], label?: string): Address {
  const measures = measuresOf(all);
  if (measures.length === 0) return chosen.length === all.length ? { columns: "all" } : byName(chosen);
  const [{ measure }] = chosen;
  const peers = peersOf(all, measure);
  let terms = labelsOf(peers).map((name) => ({ name, values: new Set(valuesOfLabel(chosen, name)) }));
  const fits = (some: typeof terms): boolean =>
    peers.filter(({ labels }) => some.every(({ name, values }) => values.has(labels?.[name] ?? "")))
      .length === chosen.length;
  if (!fits(terms)) return byName(chosen);
  const wordiness = ({ name, values }: (typeof terms)[number]): number => (name === label ? 0 : values.size);
  for (const term of terms.toSorted((a, b) => wordiness(b) - wordiness(a))) {
    const rest = terms.filter((other) => other !== term);
    if (fits(rest)) terms = rest;
  }
  if (sum(terms.map(({ values }) => values.size)) > MOST_VALUES) return byName(chosen);
  const where = terms.map(({ name, values }) => [name, values.size > 1 ? [...values] : [...values][0]]);
  const address = { ...(measures.length > 1 && { column: measure }), where: Object.fromEntries(where) };
  return membersAt(all, address).length > 0 ? address : byName(chosen);
}

function byName(series: readonly Series[]): Address {
  return { columns: series.map(({ name }) => name) };
}
