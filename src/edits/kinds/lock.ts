import { firstNewRow } from "../../data/series.ts";
import { cellsOf, changedRows, rowsIn } from "../../data/spans.ts";
import type { Lock } from "../../solve/constraints.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind } from "../kind.ts";
import { partOn } from "../placing.ts";
import { captioned, compared } from "../report.ts";

const fields = ({ span }: Fields) => span;

/** Rows that never change. */
export const lock: Kind<EditWith<"lock", typeof fields>, Lock> = {
  title: "Lock",
  fields,
  example: ({ span }) => ({ type: "lock", ...span }),
  place: (edit, series, index) => [{ ...partOn(edit, series, index), role: "lock" }],
  measure(part, { series, after, solved }) {
    // Rows that the same step adds have no value to keep, so there a lock holds the forecast.
    const kept = Float64Array.from(rowsIn(part), (row) =>
      row < firstNewRow(series) || !Number.isNaN(series.values[row]) ? series.values[row] : after.redraw[row],
    );
    return compared(0, changedRows(kept, cellsOf(solved, part)).length, 1);
  },
  recheck: (_, cells, __, ___, then) =>
    cells.length === then.length ? compared(0, changedRows(then, cells).length, 1) : {},
  phrase: (_, where) => `Lock ${where}`,
  figures: captioned("Changes allowed", "made"),
};
