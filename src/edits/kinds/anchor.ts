import { formatValue } from "../../data/format.ts";
import { rowAt } from "../../data/positions.ts";
import { Precision } from "../../data/precision.ts";
import type { Series } from "../../data/series.ts";
import { reachOf } from "../../model/context.ts";
import { counted } from "../../phrases.ts";
import type { Peak, Point, Sum } from "../../solve/constraints.ts";
import type { Draft } from "../draft.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind } from "../kind.ts";
import { aimedAt } from "../phrasing.ts";
import { redrawOf, redraws, valueFrom } from "../placing.ts";
import type { Outcome } from "../report.ts";
import { compared } from "../report.ts";

const fields = ({ column, position, target, confidence, reach, redraw, override }: Fields) => ({
  column,
  at: position,
  value: target,
  confidence,
  reach,
  ...redraw,
  ...override,
});

export type AnchorEdit = EditWith<"anchor", typeof fields>;

export function placeAnchor(own: AnchorEdit, series: Series, edit: number): Point {
  const { at, value, confidence = 1, reach } = own;
  const row = rowAt(series, at);
  return {
    type: "anchor",
    edit,
    first: row,
    last: row,
    role: "point",
    value: valueFrom(value, () => series.values[row]),
    confidence,
    reach: reach ?? null,
    ...redrawOf(own),
  };
}

/** The series passes through a point, and its neighbours follow. */
export const anchor: Kind<AnchorEdit, Point> = {
  title: "Anchor",
  sums: true,
  fields,
  example: ({ span, level, random }) => ({
    type: "anchor",
    column: span.column,
    at: span.from,
    value: level,
    reach: random.pick([0, 4, undefined]),
  }),
  overrides: true,
  isDrawn: redraws,
  // Pasted values. None moves another row, so their order matters only where two are on the same one.
  batches: ({ value, reach, confidence = 1 }) => typeof value === "number" && reach === 0 && confidence === 1,
  place: (edit, series, index) => [placeAnchor(edit, series, index)],
  measure: (point, draft) => ({
    ...measureAim(point, draft, draft.solved[point.first], 1 / draft.precisionOn(point).scale),
    reach: reachOf(draft.context, point),
  }),
  recheck: (point, [value], decimals, { target }) =>
    compared(Number(target ?? point.value), value, 1 / new Precision(decimals, Math.abs(value)).scale),
  phrase: ({ value, reach }, where) =>
    `${reach === 0 ? "Value for" : "Anchor on"} ${where} ${aimedAt(value)}`,
  phraseTogether: (edits) =>
    edits.every((edit) => edit.type === "anchor" && edit.reach === 0)
      ? `Pasted ${counted(edits.length, "value")}`
      : undefined,
  label: ({ value }, decimals) => formatValue(value, decimals),
};

/** With no confidence an edit asks for nothing, so wherever the series ends up will do. */
export function measureAim(
  part: Point | Sum | Peak,
  { aims }: Draft,
  achieved: number,
  tolerance: number,
): Outcome {
  return compared(part.confidence === 0 ? achieved : (aims.get(part) ?? NaN), achieved, tolerance);
}
