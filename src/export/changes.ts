import type { Series } from "../data/series.ts";
import { changedRows } from "../data/spans.ts";
import { placeEdit, seriesFor, seriesOf } from "../edits/resolve.ts";
import type { Edit, EditList } from "../edits/schema.ts";
import { isColumnEdit } from "../edits/terms.ts";
import { MAX_DEFAULT_REACH } from "../engine/column.ts";
import type { Result } from "../engine/engine.ts";
import { lowerBound } from "../math/vector.ts";

type Flag = "edited" | "filled" | "extended";

/** The cells of one series that differ from the file, in time order. */
export interface Changes {
  readonly series: Series;
  readonly values: Float64Array;
  readonly rows: Int32Array;
  readonly flags: readonly Flag[];
  /** For each cell, the indexes of the edits that may have moved it. */
  readonly causes: readonly (readonly number[])[];
}

export function changesOf(originals: readonly Series[], list: EditList, result: Result): Changes[] {
  return originals.flatMap((series) => {
    const values = result.series.find(({ name }) => name === series.name)?.values;
    const rows = values && changedRows(series.values, values);
    if (!values || !rows?.length) return [];
    const flags = Array.from(rows, (row) => flagAt(series, row));
    const causes = Array.from(rows, (): number[] => []);
    list.edits.forEach((edit, index) => {
      if (edit.enabled === false) return;
      // A row of anchors reports no reach, since each has its own.
      const { reach: reported = MAX_DEFAULT_REACH, proposal = [], informed } = result.report.edits[index];
      const own = isColumnEdit(edit) ? [edit] : proposal;
      const parts = own
        .filter((one) => one.type !== "lock" && seriesOf(one, originals).includes(series))
        .flatMap((one) => placeEdit(one, series));
      if (edit.type === "note" && seriesFor(edit, originals) === series) {
        for (const { first, last } of informed ?? [])
          for (let i = lowerBound(rows, first); rows[i] <= last; i++) causes[i].push(index);
      }
      for (const part of parts) {
        const reach = "reach" in part ? (part.reach ?? reported) : 0;
        for (let i = lowerBound(rows, part.first - reach); rows[i] <= part.last + reach; i++) {
          if (part.type === "fill" && part.replace && flags[i] === "edited") flags[i] = "filled";
          if (part.type === "fill" && flags[i] === "edited") continue;
          if (part.type === "bounds" && !isAtLimit(values[rows[i]], part, series.decimals)) continue;
          if (causes[i].at(-1) !== index) causes[i].push(index);
        }
      }
    });
    const relations = list.edits.flatMap((edit, index) => (relates(edit, series, originals) ? [index] : []));
    for (const own of causes) if (own.length === 0) own.push(...relations);
    return [{ series, values, rows, flags, causes }];
  });
}

/** Whether an edit lets other columns move this one. */
function relates(edit: Edit, series: Series, originals: readonly Series[]): boolean {
  if (edit.enabled === false) return false;
  if (edit.type === "link") return edit.columns.includes(series.name);
  return edit.type === "whatif" && seriesFor(edit, originals) === series;
}

function flagAt({ values, appended = 0 }: Series, row: number): Flag {
  if (row >= values.length - appended) return "extended";
  return Number.isNaN(values[row]) ? "filled" : "edited";
}

function isAtLimit(
  value: number,
  { min, max }: { min: number | null; max: number | null },
  decimals: number,
): boolean {
  return [min, max].some((limit) => limit !== null && Math.abs(value - limit) < 10 ** -decimals);
}
