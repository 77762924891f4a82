import type { When } from "../data/calendars/when.ts";
import { selected } from "../data/calendars/when.ts";
import type { Position } from "../data/positions.ts";
import { isIsoPosition, spanBetween } from "../data/positions.ts";
import type { Series } from "../data/series.ts";
import type { Span, Subset } from "../data/spans.ts";
import { InputError, unlessRefused } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { listed, quoted } from "../phrases.ts";
import type { Part, Redrawing } from "../solve/constraints.ts";
import { suggestName } from "../suggest-name.ts";
import type { Numbering, Version } from "./list.ts";

/** Beyond this, squares of values overflow while the prior is fitted. */
export const LARGEST = 1e100;
export const PERCENT_CHANGE = /^[+-]\d{1,100}(\.\d+)?%$/;
/** Such as "+8%" or "-1000". */
export const CHANGE = /^[+-]\d{1,100}(\.\d+)?%?$/;
export const LONGEST_REASON = 2000;

/** The series of that name, or without a name the only one. */
export function seriesFor(column: string | undefined, all: readonly Series[]): Series {
  const found = column === undefined && all.length === 1 ? all[0] : all.find(({ name }) => name === column);
  if (found) return found;
  const names = all.map(({ name }) => name);
  throw new InputError(
    column === undefined
      ? `The file has several series. Add a "column": ${listed(names)}.`
      : `The file has no series ${quoted(column)}. ${suggestName(column, names)}`,
  );
}

/** What all parts of an edit on a span have in common. */
export function partOn(
  { type, from, to, when }: { type: string; from?: Position; to?: Position; when?: When },
  series: Series,
  edit: number,
): Omit<Part, "role"> {
  return { type, edit, ...selected(series.time, spanBetween(series, from, to), when) };
}

/** For an edit that moves a meter's readings, and all later ones with them. */
export function checkReadings({ only }: Subset, { kind, name }: Series): void {
  if (!only || kind !== "cumulative") return;
  throw new InputError(
    `${quoted(name)} is a meter, whose readings cannot move at some times alone. Use a scale or a total, which speak of consumption.`,
  );
}

export function checkCount(parts: number): void {
  if (parts <= LIMITS.edits) return;
  throw new InputError(
    `This makes over ${LIMITS.edits} anchors, totals and other edits, the limit. Use fewer.`,
  );
}

/** An InputError that is one edit's fault. */
export class EditError extends InputError {
  readonly edit: number;
  /** The message, given what each edit is called. */
  readonly worded: (numberOf: Numbering) => string;

  constructor({ type, edit }: Pick<Part, "type" | "edit">, cause: string) {
    super(cause);
    this.edit = edit;
    this.worded = (numberOf) => `Edit ${numberOf(edit)} (${type}): ${cause}`;
  }
}

/** For a kind that without a column is of every series that has values. */
export function allWithValues({ column }: { column?: string }, all: readonly Series[]): Series[] | undefined {
  return column === undefined ? all.filter(({ values }) => !values.every(Number.isNaN)) : undefined;
}

/** A value as it stands, or as a signed change in quotes from `reference`. */
export function valueFrom(value: number | string, reference: () => number): number {
  if (typeof value === "number") return value;
  const [now, by] = [reference(), Number.parseFloat(value)];
  if (Number.isNaN(now))
    throw new InputError(
      `There is no value for ${quoted(value)} to count from. Give a number, or fill the gap first.`,
    );
  // Fifteen digits drop the binary dust.
  return Number((value.endsWith("%") ? now * (1 + by / 100) : now + by).toPrecision(15));
}

/** In version 1 an index counts the file's own rows, and since then the rows that there are. */
export function indexedAs(series: Series, version: Version): Series {
  return version > 1 && series.ownRows ? { ...series, ownRows: undefined } : series;
}

export function redraws({ redraw = 0 }: Redrawing): boolean {
  return redraw > 0;
}

/** What an edit's part says of sampling anew: nothing at all, unless that is asked for. */
export function redrawOf(edit: Redrawing): Redrawing {
  return redraws(edit) ? { redraw: edit.redraw, take: edit.take ?? 0 } : {};
}

/** The rows of some positions that an edit spares. A list that is replayed on another file may name some that it lacks. */
export function sparedIn(series: Series, except: readonly Position[]): Span[] {
  return except.flatMap((at) => {
    const rows = (): Span => spanBetween(series, at, at);
    return typeof at === "number" || isIsoPosition(at) ? (unlessRefused(rows) ?? []) : rows();
  });
}
