import { byIdentity, sliceOf } from "../../cache/hash.ts";
import { Precision } from "../../data/precision.ts";
import type { TimeAxis } from "../../data/series.ts";
import type { Span } from "../../data/spans.ts";
import { cellsOf, cover } from "../../data/spans.ts";
import { dot, magnitudeOf, mean, rowsWhere } from "../../math/vector.ts";
import type { Decomposition } from "../../model/components/decompose.ts";
import { COMPONENTS, decompose } from "../../model/components/decompose.ts";
import type { ComponentEdit } from "../../model/components/shifts.ts";
import { seasonalityOf, shiftsOf } from "../../model/components/shifts.ts";
import type { Context } from "../../model/context.ts";
import type { Seasonality } from "../../model/prior/prior.ts";
import { withRole } from "../../solve/constraints.ts";
import type { Draft } from "../draft.ts";
import type { Operated, Operation } from "../kind.ts";
import type { Outcome } from "../report.ts";

/** Floors, rounding and other edits may take this share from what was asked, and it still counts as met. */
const TOLERANCE = 0.1;

export interface ComponentShift extends Operated, ComponentEdit {}

export function isComponentShift(part: Operated): part is ComponentShift {
  return part.operation === rescaling;
}

/** Scales or moves components alone. All are summed before rounding, so that their order does not matter. */
export const rescaling: Operation<ComponentShift> = {
  phase: "rescale",
  flag: "edited",
  explicit: true,
  async run(parts, draft) {
    const { values, series, context } = draft;
    const shifts = shiftsOf(componentsOf(context, values), parts);
    const moves = values.map((_, row) => sumAt(shifts, row));
    const precision = new Precision(series.decimals, magnitudeOf(values) + magnitudeOf(moves));
    const floor = context.model.neverNegative ? 0 : -Infinity;
    const locked = cover(withRole(draft.parts, "lock"), values.length);
    const rows = rowsWhere(
      values.length,
      (row) => moves[row] !== 0 && !locked[row] && !Number.isNaN(values[row]),
    );
    const moved = Float64Array.from(rows, (row) =>
      precision.round(Math.max(floor, values[row] + moves[row])),
    );
    draft.write({ rows, values: moved }, parts);
    for (const part of parts) draft.measures.set(part, () => measure(part, parts, draft));
  },
};

function sumAt(components: Decomposition, row: number): number {
  return COMPONENTS.reduce((total, component) => total + components[component][row], 0);
}

function componentsOf({ cache, model }: Context, values: Float64Array): Decomposition {
  const seasonality = cache.fit(fitSeasonality, sliceOf(values), model.values, model.series.time);
  return cache.fit(fitComponents, sliceOf(values), values, byIdentity(seasonality));
}

const fitSeasonality = (_: Span, values: Float64Array, time: TimeAxis | null) => seasonalityOf(values, time);
const fitComponents = (_: Span, values: Float64Array, seasonality: () => Seasonality) =>
  decompose(values, seasonality());

/** The factor or the amount that the component got in the end. */
function measure(edit: ComponentShift, all: readonly ComponentShift[], draft: Draft): Outcome {
  const before = draft.after.redraw;
  const components = componentsOf(draft.context, before);
  const others = shiftsOf(
    components,
    all.filter((one) => one !== edit),
  );
  const [part, moved] = [
    components[edit.component].map((value, row) => value + others[edit.component][row] || 0),
    draft.solved.map((value, row) => value - before[row] - sumAt(others, row)),
  ].map((values) => cellsOf(values, edit));
  const neutral = edit.action === "scale" ? 1 : 0;
  const present = moved.map((value) => value || 0);
  const achieved = neutral + (edit.action === "scale" ? dot(present, part) / dot(part, part) : mean(moved));
  if (Number.isNaN(achieved)) {
    const warning = `The series has no ${edit.component} there to change.`;
    return { target: edit.by, achieved: null, met: false, warning };
  }
  const met = Math.abs(achieved - edit.by) <= TOLERANCE * Math.abs(edit.by - neutral) + 1e-9;
  return { target: edit.by, achieved, met, reach: edit.reach };
}
