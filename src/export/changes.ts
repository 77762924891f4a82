import type { Series } from "../data/series.ts";
import { firstNewRow } from "../data/series.ts";
import { changedRows } from "../data/spans.ts";
import type { Flag } from "../edits/draft.ts";
import type { EditList } from "../edits/registry.ts";
import type { Result } from "../evaluate/evaluator.ts";
import { lowerBound, rowsWhere } from "../math/vector.ts";

/** The cells of one series that differ from the file or were filled, in time order. */
export interface Changes {
  readonly series: Series;
  readonly values: Float64Array;
  readonly rows: Int32Array;
  readonly flags: readonly string[];
  /** For each cell, the indexes of the edits that moved it, ascending. */
  readonly causes: readonly (readonly number[])[];
}

export function changesOf(originals: readonly Series[], result: Result, { edits }: EditList): Changes[] {
  const byName = new Map(result.series.map((edited) => [edited.name, edited]));
  return originals.flatMap((series) => {
    const edited = byName.get(series.name);
    if (!edited) return [];
    // A value that was removed and drawn again, or laid on a new row, is no longer the file's, even if it came out the same.
    const listed = new Uint8Array(series.values.length);
    const filled = edited.causes
      .filter(({ flag }) => flag === "filled" || isLaid(flag))
      .map((cause) => cause.rows);
    for (const some of [changedRows(series.values, edited.values), ...filled])
      for (const row of some) listed[row] = 1;
    const rows = rowsWhere(listed.length, (row) => listed[row] === 1);
    if (rows.length === 0) return [];
    const flags = Array.from(rows, (row): string => flagAt(series, row));
    const worded = Array.from(rows, (): string | undefined => undefined);
    const causes = Array.from(rows, (): number[] => []);
    for (const { edit, rows: moved, flag, indirect } of edited.causes.toSorted((a, b) => a.edit - b.edit)) {
      const text = indirect ? undefined : (edits[edit].flag ?? edits[edit].together?.flag);
      for (const row of moved) {
        const i = lowerBound(rows, row);
        if (rows[i] !== row) continue;
        // What an edit did to a cell says more than that its row is new.
        const isOutranked = isLaid(flag) && causes[i].length > 0 && !isLaid(flags[i]);
        const isOpen = ["edited", "removed"].includes(flags[i]) || isLaid(flags[i]);
        const wasAppended = flag === "extended" && series.laid !== undefined;
        if (!isOutranked && (isOpen || wasAppended || flag === "removed")) flags[i] = flag;
        worded[i] = isOutranked ? worded[i] : (text ?? worded[i]);
        if (causes[i].at(-1) !== edit) causes[i].push(edit);
      }
    }
    return [
      { series, values: edited.values, rows, flags: flags.map((flag, i) => worded[i] ?? flag), causes },
    ];
  });
}

function isLaid(flag: string): boolean {
  return flag === "resampled" || flag === "moved";
}

function flagAt(series: Series, row: number): Flag {
  if (row >= firstNewRow(series)) return "extended";
  return Number.isNaN(series.values[row]) ? "filled" : "edited";
}
