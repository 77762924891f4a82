import { formatValue } from "../../data/format.ts";
import { rowAt } from "../../data/positions.ts";
import type { Series } from "../../data/series.ts";
import { reachOf } from "../../model/context.ts";
import type { Point, Sum } from "../../solve/constraints.ts";
import type { Draft } from "../draft.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind } from "../kind.ts";
import type { Outcome } from "../report.ts";
import { compared } from "../report.ts";

const fields = ({ column, position, amount, confidence, reach }: Fields) => ({
  column,
  at: position,
  value: amount,
  confidence,
  reach,
});

export type AnchorEdit = EditWith<"anchor", typeof fields>;

export function placeAnchor(
  { at, value, confidence = 1, reach }: AnchorEdit,
  series: Series,
  edit: number,
): Point {
  const row = rowAt(series, at);
  return {
    type: "anchor",
    edit,
    first: row,
    last: row,
    role: "point",
    value,
    confidence,
    reach: reach ?? null,
  };
}

/** The series passes through a point, and its neighbours follow. */
export const anchor: Kind<AnchorEdit, Point> = {
  title: "Anchor",
  fields,
  example: ({ span, level, random }) => ({
    type: "anchor",
    column: span.column,
    at: span.from,
    value: level,
    reach: random.pick([0, 4, undefined]),
  }),
  place: (edit, series, index) => [placeAnchor(edit, series, index)],
  measure: (point, draft) => ({
    ...measureAim(point, draft, draft.solved[point.first], 1 / draft.precisionOn(point).scale),
    reach: reachOf(draft.context, point),
  }),
  label: ({ value }, decimals) => formatValue(value, decimals),
};

/** With no confidence an edit asks for nothing, so wherever the series ends up will do. */
export function measureAim(part: Point | Sum, { aims }: Draft, achieved: number, tolerance: number): Outcome {
  return compared(part.confidence === 0 ? achieved : (aims.get(part) ?? NaN), achieved, tolerance);
}
