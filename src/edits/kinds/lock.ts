import { firstNewRow } from "../../data/series.ts";
import { changedRows, rowsOf } from "../../data/spans.ts";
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
    const own = firstNewRow(series) - part.first;
    const kept = rowsOf(series.values, part).map((value, i) =>
      i < own || !Number.isNaN(value) ? value : after.redraw[part.first + i],
    );
    return compared(0, changedRows(kept, rowsOf(solved, part)).length, 1);
  },
  recheck: (_, cells, __, ___, then) =>
    cells.length === then.length ? compared(0, changedRows(then, cells).length, 1) : {},
  phrase: (_, where) => `Lock ${where}`,
  figures: captioned("Changes allowed", "made"),
};
