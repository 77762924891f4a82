import { whenInWords } from "../data/calendars/when.ts";
import { labelOf } from "../data/positions.ts";
import { Precision } from "../data/precision.ts";
import type { Series } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { groupBy } from "../math/vector.ts";
import { counted, quoted } from "../phrases.ts";
import type { Constraint, Part } from "./constraints.ts";

const MAX_NAMED = 8;

/** The least change to one number of one constraint that ends a clash. */
export interface Remedy {
  readonly constraint: Constraint;
  readonly field: "value" | "min" | "max";
  readonly value: number;
}

export interface Diagnosis {
  readonly constraints: readonly Constraint[];
  /** A cause that is not itself an edit. */
  readonly because?: "neverNegative" | "noValues" | "precision" | "backwards";
  readonly mends: readonly Remedy[];
}

/** A remedy in terms of the edit that it is for. */
export interface Mend extends Omit<Remedy, "constraint">, Pick<Part, "edit" | "nth"> {
  /** What the number is called. */
  readonly noun: string;
  /** The value at which all of the edit's parts that clash would end it, if they moved as one. */
  readonly shared: number;
}

/** Edits that cannot all hold, before any way out has been tried. */
export class Clash extends Error {
  /** Set if this later edit wins, and all the constraints give way to it. */
  winner?: number;

  constructor(
    /** Its message, given what each edit is called. */
    readonly worded: (numberOf: (edit: number) => string) => string,
    /** Ascending. */
    readonly edits: readonly number[],
    readonly mends: readonly Mend[] = [],
    /** The constraints that clash, and the series or group that each is on. */
    readonly columnOf: (constraint: Constraint) => string = () => "",
    readonly constraints: readonly Constraint[] = [],
  ) {
    super("Edits clash.");
  }
}

const CAUSES = {
  neverNegative: " The series never goes below zero; a floor below zero allows that.",
  backwards: " A meter never runs backwards, and its consumption carries forward to later readings.",
  noValues: " The span has no values that may change; fill it, or unlock it.",
  precision: " No value at the column's precision lies between the floor and the ceiling.",
};

export function clashIn(
  place: Series | ((constraint: Constraint) => Series),
  { constraints, because, mends }: Diagnosis,
): Clash {
  const seriesOf = typeof place === "function" ? place : () => place;
  const [series, ...others] = new Set(constraints.map(seriesOf));
  const described = (parts: readonly Constraint[]): string => {
    const [[own, some], ...more] = groupBy(parts, seriesOf);
    const words = describeAll(some, own);
    return others.length === 0
      ? words
      : `${words} in ${quoted(own.name)}${more.length > 0 ? ` and ${more.length} more` : ""}`;
  };
  const asked = constraints.filter(({ implied }) => !implied);
  const byEdit = [...groupBy(asked, ({ edit }) => edit)].sort(([a], [b]) => a - b);
  const worded = (numberOf: (edit: number) => string): string => {
    const named = ([edit, parts]: (typeof byEdit)[number]): string =>
      `edit ${numberOf(edit)} (${described(parts)})`;
    // Of a long list, the last is most likely the edit just made.
    const skipped = byEdit.slice(MAX_NAMED - 1, -1).map(([edit]) => edit);
    const more = `${skipped.length} more from edit ${numberOf(skipped[0])} to ${numberOf(skipped[skipped.length - 1])}`;
    const names =
      skipped.length > 1
        ? [...byEdit.slice(0, MAX_NAMED - 1).map(named), more, ...byEdit.slice(-1).map(named)]
        : byEdit.map(named);
    const opening = byEdit.length > 1 ? "These edits cannot all hold" : "This edit cannot hold";
    return `${opening}${others.length === 0 ? ` in ${quoted(series.name)}` : ""}: ${names.join(", ")}.${because ? CAUSES[because] : ""}`;
  };
  const mendOf = ({ constraint, field, value }: Remedy): Mend => {
    const { edit, nth, type, role } = constraint;
    const noun =
      field === "value" ? (role === "point" ? "value" : type) : { min: "floor", max: "ceiling" }[field];
    const old = role === "point" ? constraint.value : value;
    const share = (value - old) / asked.filter((one) => one.edit === edit).length;
    const shared = new Precision(seriesOf(constraint).decimals, Math.abs(value)).roundTowards(
      Number((old + share).toPrecision(15)),
      share < 0 ? -1 : 1,
    );
    return { edit, nth, field, value, noun, shared };
  };
  return new Clash(
    worded,
    byEdit.map(([edit]) => edit),
    mends.map(mendOf),
    (constraint) => seriesOf(constraint).name,
    asked,
  );
}

function describeAll(parts: readonly Constraint[], series: Series): string {
  if (parts.length <= 2) return parts.map((part) => describe(part, series)).join(" and ");
  const span = parts.reduce<Span>(
    (all, { first, last }) => ({ first: Math.min(all.first, first), last: Math.max(all.last, last) }),
    parts[0],
  );
  return `${counted(parts.length, parts[0].type)} from ${labelOf(series, span.first)} to ${labelOf(series, span.last)}`;
}

function describe(constraint: Constraint, series: Series): string {
  const { first, last } = constraint;
  const whole = first === 0 && last === series.values.length - 1;
  const when = constraint.when ? ` ${whenInWords(constraint.when)}` : "";
  const place =
    (first === last
      ? ` at ${labelOf(series, first)}`
      : ` from ${labelOf(series, first)} to ${labelOf(series, last)}`) + when;
  if (constraint.role === "bounds") {
    const { min, max } = constraint;
    const limits = [min === null ? "" : `floor ${min}`, max === null ? "" : `ceiling ${max}`].filter(Boolean);
    return `${limits.join(" and ")}${whole ? when : place}`;
  }
  if (!("value" in constraint)) return constraint.type + place;
  const value = ("stated" in constraint ? constraint.stated : undefined) ?? constraint.value;
  const relative = "relative" in constraint && constraint.relative;
  return `${constraint.type} of ${relative ? `${value < 0 ? "" : "+"}${value}%` : value}${place}`;
}
