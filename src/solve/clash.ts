import { labelOf } from "../data/positions.ts";
import type { Series } from "../data/series.ts";
import { ConflictError } from "../errors.ts";
import { quoted } from "../phrases.ts";
import type { Constraint } from "./constraints.ts";

const MAX_NAMED = 8;

/** The least change to one number of one constraint that ends a clash. */
export interface Mend {
  readonly constraint: Constraint;
  readonly field: "value" | "min" | "max";
  readonly value: number;
}

export interface Clash {
  readonly constraints: readonly Constraint[];
  /** A cause that is not itself an edit. */
  readonly because?: "neverNegative" | "noValues" | "precision";
  readonly mends: readonly Mend[];
}

const CAUSES = {
  neverNegative: ' The column is never negative; a "bounds" edit with a negative "min" allows that.',
  noValues: " The span has no values that may change; fill it, or unlock it.",
  precision: " No value at the column's precision lies between the floor and the ceiling.",
};

export function conflictError({ constraints, because, mends }: Clash, series: Series): ConflictError {
  const sorted = constraints.toSorted((a, b) => a.edit - b.edit);
  const named = sorted.map((one) => `edit ${one.edit + 1} (${describe(one, series)})`);
  // Of a long list, the last is most likely the edit just made.
  const skipped = sorted.slice(MAX_NAMED - 1, -1).map(({ edit }) => edit + 1);
  if (skipped.length > 1) {
    const [from, to] = [skipped[0], skipped.at(-1)];
    named.splice(
      MAX_NAMED - 1,
      skipped.length,
      `${skipped.length} more from edit ${from}${from === to ? "" : ` to ${to}`}`,
    );
  }
  const opening = sorted.length > 1 ? "These edits cannot all hold" : "This edit cannot hold";
  const wayOut = mends
    .map(
      (mend) =>
        ` The nearest ${nounFor(mend)} that would work for edit ${mend.constraint.edit + 1} is ${mend.value}.`,
    )
    .join("");
  return new ConflictError(
    `${opening} in ${quoted(series.name)}: ${named.join(", ")}.${because ? CAUSES[because] : ""}${wayOut}`,
    [...new Set(sorted.map(({ edit }) => edit))],
    mends.map(({ constraint, field, value }) => ({ edit: constraint.edit, field, value })),
  );
}

function nounFor({ constraint: { type, role }, field }: Mend): string {
  if (field !== "value") return field === "min" ? "floor" : "ceiling";
  return role === "point" ? "value" : type;
}

function describe(constraint: Constraint, series: Series): string {
  const { first, last } = constraint;
  const whole = first === 0 && last === series.values.length - 1;
  const place =
    first === last
      ? ` at ${labelOf(series, first)}`
      : ` from ${labelOf(series, first)} to ${labelOf(series, last)}`;
  if (constraint.role === "bounds") {
    const { min, max } = constraint;
    const limits = [min === null ? "" : `floor ${min}`, max === null ? "" : `ceiling ${max}`].filter(Boolean);
    return `bounds, ${limits.join(" and ")}${whole ? "" : place}`;
  }
  if (!("value" in constraint)) return constraint.type + place;
  const { value } = constraint;
  const relative = "relative" in constraint && constraint.relative;
  return `${constraint.type} of ${relative ? `${value < 0 ? "" : "+"}${value}%` : value}${place}`;
}
