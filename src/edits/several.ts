// Edits that take "columns" or "where" in place of one column.

import { findGiven } from "../data/calendar-columns/given-series.ts";
import type { Series } from "../data/series.ts";
import { InputError } from "../errors.ts";
import type { Rule } from "../model/link/rules.ts";
import { findGrandTotal, findSums } from "../model/link/rules.ts";
import { counted, formatList, listed, quoted } from "../phrases.ts";
import { suggestName } from "../suggest-name.ts";
import { seriesFor } from "./placing.ts";

export interface Several {
  readonly columns?: readonly string[] | "all";
  /** The series with these labels. `column` then names the measure. */
  readonly where?: Readonly<Record<string, string | readonly string[]>>;
  /** Whether a value is for each of the series, and not for their sum. */
  readonly each?: boolean;
}

type Address = Several & { readonly column?: string };

/** By name, each series that the file has as the sum of others, innermost first. */
export type Totals = ReadonlyMap<string, Rule & { kind: "sum" }>;

/** What placing needs to know of several series. */
export interface Groups {
  totals(): Totals;
  /** Their sum. It is the same object for the same members. */
  curveOf(members: readonly Series[], name: string): Series;
}

const NAMED_COLUMNS = 3;

export function isOfSeveral({ columns, where }: Several): boolean {
  return columns !== undefined || where !== undefined;
}

/** The series that an edit's `columns` or `where` name, if it has either. Only a list of names takes in totals. */
export function seriesAmong(
  { column, columns, where }: Address,
  all: readonly Series[],
  totals: () => Totals = () => totalsAmong(all),
): Series[] | undefined {
  if (!isOfSeveral({ columns, where })) return undefined;
  if (columns !== undefined && (column !== undefined || where !== undefined))
    throw new InputError(`It has both "${where ? "where" : "column"}" and "columns". Keep one.`);
  if (typeof columns === "object") {
    const byName = new Map(all.map((one) => [one.name, one]));
    return [...new Set(columns)].map((name) => byName.get(name) ?? seriesFor(name, all));
  }
  const chosen = where ? ofMeasure(labelled(all, where), column) : measuresAmong(all);
  const names = new Set(chosen.map(({ name }) => name));
  const sums = chosen.length > 2 ? totals() : undefined;
  return chosen.filter(({ name }) => !sums?.get(name)?.parts.every((part) => names.has(part.name)));
}

function labelled(all: readonly Series[], where: NonNullable<Several["where"]>): readonly Series[] {
  const known = labelsAmong(all);
  const found = Object.entries(where).reduce((some, [label, wanted]) => {
    const values = known.get(label);
    if (!values) {
      const hint =
        known.size > 0 ? suggestName(label, [...known.keys()]) : 'It has none, so list its "columns".';
      throw new InputError(`The file has no label ${quoted(label)}. ${hint}`);
    }
    const stranger = [wanted].flat().find((value) => !values.has(value));
    if (stranger !== undefined)
      throw new InputError(
        `No series has the ${label} ${quoted(stranger)}. ${suggestName(stranger, [...values])}`,
      );
    const own = new Set([wanted].flat());
    return some.filter(({ labels }) => labels && own.has(labels[label]));
  }, all);
  if (found.length > 0) return found;
  throw new InputError(
    `No series has all of ${formatList(Object.values(where).flat().map(quoted))}. Leave one out.`,
  );
}

/** Each label with its values, in the file's order. */
export function labelsAmong(all: readonly Series[]): Map<string, Set<string>> {
  const labels = new Map<string, Set<string>>();
  for (const series of all)
    for (const [label, value] of Object.entries(series.labels ?? {}))
      labels.set(label, (labels.get(label) ?? new Set()).add(value));
  return labels;
}

export function measureOf({ measure, name }: Series): string {
  return measure ?? name;
}

function ofMeasure(some: readonly Series[], wanted: string | undefined): Series[] {
  const offered = wanted === undefined ? measuresAmong(some) : some;

  const names = [...new Set(offered.map(measureOf))];
  if (wanted === undefined && names.length > 1)
    throw new InputError(`The file has several measures. Add a "column": ${listed(names)}.`);
  if (wanted !== undefined && !names.includes(wanted))
    throw new InputError(`The file has no measure ${quoted(wanted)}. ${suggestName(wanted, names)}`);
  // An id that never sold anything is still one of its group.
  return some.filter(
    (one) => measureOf(one) === (wanted ?? names[0] ?? measureOf(some[0])) && !one.values.every(Number.isNaN),
  );
}

/** The series that have values, and that neither the calendar nor a label decides. */
export function measuresAmong(all: readonly Series[]): Series[] {
  const given = findGiven(all);
  return all.filter((one) => !one.given && !given.has(one) && !one.values.every(Number.isNaN));
}

export function totalsAmong(all: readonly Series[]): Totals {
  const measures = measuresAmong(all);
  const sums = [...findSums(measures), ...findGrandTotal(measures)].filter((rule) => rule.kind === "sum");
  return new Map(sums.filter(({ parts }) => parts.length > 1).map((rule) => [rule.total.name, rule]));
}

/** Whether a series can be added to others. */
export function hasSum({ kind }: Series): boolean {
  return kind !== "cumulative" && kind !== "angle";
}

/** Throws InputError unless it makes sense to add some series up. */
export function checkSummable(members: readonly Series[], { columns }: Several = {}): void {
  const measures = [...new Set(members.flatMap(({ measure }) => measure ?? []))];
  if (columns === "all" && measures.length > 1)
    throw new InputError(
      `The file has several measures, which do not add up. Give "where": {} and a "column": ${listed(measures)}.`,
    );
  const odd = members.find((one) => !hasSum(one));
  if (!odd) return;
  throw new InputError(
    `${quoted(odd.name)} is ${odd.kind === "angle" ? "an angle" : "a meter"}, so it cannot be added to the others. Give "each": true, or correct its kind.`,
  );
}

/** What an edit's several series are called, such as "Tasmania, Holiday". */
export function groupName({ column, columns, where }: Address): string | undefined {
  if (where) {
    const labels = Object.values(where).map((wanted) => formatList([wanted].flat()));
    return [...(labels.length > 0 ? labels : ["All series"]), ...(column ? [column] : [])].join(", ");
  }
  if (columns === undefined || columns === "all") return columns && "All columns";
  return columns.length > NAMED_COLUMNS
    ? `${columns[0]} and ${counted(columns.length - 1, "other")}`
    : columns.join(", ");
}
