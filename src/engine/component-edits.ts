import { Precision } from "../data/precision.ts";
import { rowsOf } from "../data/spans.ts";
import type { ComponentEdit } from "../edits/constraints.ts";
import { digest } from "../math/rows.ts";
import { dot, magnitudeOf, mean } from "../math/vector.ts";
import { COMPONENTS, type Decomposition, decompose } from "../model/components/decompose.ts";
import { seasonalityOf, shiftsOf } from "../model/components/shifts.ts";
import type { Column } from "./column.ts";
import type { Outcome } from "./report.ts";

/** Floors, rounding and other edits may take this share from what was asked, and it still counts as met. */
const TOLERANCE = 0.1;

export function partsOf(column: Column, values: Float64Array): Decomposition {
  const cycles = column.fitted("cycles", () => seasonalityOf(column.values, column.series.time));
  return column.fitted(`parts ${values === column.values ? "" : digest(values)}`, () =>
    decompose(values, cycles),
  );
}

/** The values with their components scaled or moved, except where they are `locked`. */
export function withShifts(
  column: Column,
  values: Float64Array,
  edits: readonly ComponentEdit[],
  locked: Uint8Array,
): Float64Array {
  const shifts = shiftsOf(partsOf(column, values), edits);
  const moves = values.map((_, row) =>
    COMPONENTS.reduce((total, component) => total + shifts[component][row], 0),
  );
  const grid = new Precision(column.series.decimals, magnitudeOf(values) + magnitudeOf(moves));
  const floor = column.neverNegative ? 0 : -Infinity;
  return values.map((value, row) =>
    moves[row] === 0 || locked[row] || Number.isNaN(value)
      ? value
      : grid.round(Math.max(floor, value + moves[row])),
  );
}

/** The factor or the amount that the component got in the end. `all` are the column's component edits. */
export function measureShift(
  edit: ComponentEdit,
  all: readonly ComponentEdit[],
  parts: Decomposition,
  before: Float64Array,
  after: Float64Array,
): Outcome {
  const others = shiftsOf(
    parts,
    all.filter((one) => one !== edit),
  );
  const [part, moved] = [
    parts[edit.component].map((value, row) => value + others[edit.component][row] || 0),
    after.map(
      (value, row) => value - before[row] - COMPONENTS.reduce((total, one) => total + others[one][row], 0),
    ),
  ].map((values) => rowsOf(values, edit));
  const neutral = edit.action === "scale" ? 1 : 0;
  const achieved =
    neutral +
    (edit.action === "scale"
      ? dot(
          moved.map((value) => value || 0),
          part,
        ) / dot(part, part)
      : mean(moved));
  if (Number.isNaN(achieved)) {
    return {
      target: edit.by,
      achieved: null,
      met: false,
      warning: `The series has no ${edit.component} there to change.`,
    };
  }
  return {
    target: edit.by,
    achieved,
    met: Math.abs(achieved - edit.by) <= TOLERANCE * Math.abs(edit.by - neutral) + 1e-9,
    reach: edit.reach,
  };
}
