import { formatValue } from "../../data/format.ts";
import { cellsOf } from "../../data/spans.ts";
import { extent } from "../../math/vector.ts";
import type { Bounds } from "../../solve/constraints.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind } from "../kind.ts";
import { stated } from "../phrasing.ts";
import { partOn } from "../placing.ts";
import type { Outcome } from "../report.ts";
import { orNull } from "../report.ts";

const fields = ({ optionalSpan, amount }: Fields) => ({
  ...optionalSpan,
  min: amount.optional(),
  max: amount.optional(),
});

/** A floor, a ceiling or both. */
export const bounds: Kind<EditWith<"bounds", typeof fields>, Bounds> = {
  title: "Limits",
  sums: true,
  fields,
  rule: {
    holds: ({ min, max }) => min !== undefined || max !== undefined,
    error: 'needs "min", "max" or both',
    schema: { anyOf: [{ required: ["min"] }, { required: ["max"] }] },
  },
  example: ({ span, level, random }) => ({ type: "bounds", ...span, [random.pick(["min", "max"])]: level }),
  place: (edit, series, index) => [
    {
      ...partOn(edit, series, index),
      role: "bounds",
      min: edit.min ?? null,
      max: edit.max ?? null,
      open: edit.to === undefined,
    },
  ],
  measure: (part, { solved }) => measure(part, cellsOf(solved, part)),
  recheck: measure,
  phrase({ min, max }, where) {
    if (min === undefined) return `Ceiling of ${stated(max ?? NaN)} on ${where}`;
    if (max === undefined) return `Floor of ${stated(min)} on ${where}`;
    return `Hold ${where} ${min === max ? "at" : `between ${stated(min)} and`} ${stated(max)}`;
  },
  label({ min, max }, decimals) {
    const named = (name: string, limit: number | null): string[] =>
      limit === null ? [] : [`${name} ${formatValue(limit, decimals + 2)}`];
    return (min === max ? named("Held at", min) : [...named("Floor", min), ...named("Ceiling", max)]).join(
      ", ",
    );
  },
};

function measure({ min, max }: Bounds, cells: Float64Array): Outcome {
  const [least, most] = extent(cells);
  const met = least >= (min ?? -Infinity) && most <= (max ?? Infinity);
  if (min !== null && max !== null) return { target: [min, max], achieved: [least, most].map(orNull), met };
  return { target: min ?? max, achieved: orNull(min === null ? most : least), met };
}
