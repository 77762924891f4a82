// Edits that take "columns" in place of one column.
import { findGiven } from "../data/calendar-columns/given-series.ts";
import type { Series } from "../data/series.ts";
import { InputError } from "../errors.ts";
import { findRules } from "../model/link/rules.ts";
import { seriesFor } from "./placing.ts";

interface Several {
  readonly column?: string;
  readonly columns?: readonly string[] | "all";
}

/** The series that an edit's `columns` name, if it has any. "all" leaves out the totals of others. */
export function seriesAmong({ column, columns }: Several, all: readonly Series[]): Series[] | undefined {
  if (columns === undefined) return undefined;
  if (column !== undefined) throw new InputError('It has both "column" and "columns". Keep one.');
  if (columns !== "all") return [...new Set(columns)].map((name) => seriesFor(name, all));
  const measures = measuresAmong(all);
  const totals = findRules(measures).flatMap((rule) =>
    rule.kind === "sum" && rule.parts.length > 1 ? rule.total : [],
  );
  return measures.filter((one) => !totals.includes(one));
}

/** The series that have values, and that neither the calendar nor a label decides. */
export function measuresAmong(all: readonly Series[]): Series[] {
  const given = findGiven(all);
  return all.filter((one) => !one.given && !given.has(one) && !one.values.every(Number.isNaN));
}

export function columnsIn({ columns }: Several): string | undefined {
  return columns === "all" ? "All columns" : columns?.join(", ");
}
