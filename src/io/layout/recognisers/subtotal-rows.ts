import type { Recogniser } from "../recogniser.ts";
import { describeSubtotals, findSubtotals } from "../subtotals.ts";
import { namesTime } from "../vocabulary.ts";
import { columnsDown } from "./plain-columns.ts";

const SAMPLE_ROWS = 400;
const LABEL_FIELDS = 6;
/** December may be followed by its quarter, half and year, and totals. More in a row are a series of their own. */
const MOST_IN_A_ROW = 6;

/** Periods down the page, with lines for their quarters, halves or years among them. */
export const subtotalRows: Recogniser = {
  since: 2,
  recognise(grid) {
    const { records, head, body, warnings } = grid;
    const stride = Math.ceil(body.length / SAMPLE_ROWS);
    const sample = Array.from(
      { length: Math.floor(body.length / stride) },
      (_, i) => body[i * stride + (i % stride)],
    );
    for (const [field, kind] of head.kinds.slice(0, LABEL_FIELDS).entries()) {
      if (kind === "clock" || (kind === "number" && !namesTime(head.names?.[field] ?? ""))) continue;
      const labelOf = (record: number) => records.text(record, field);
      if (findSubtotals(sample.map(labelOf)).subtotals.size === 0) continue;
      const labels = Array.from(body, labelOf);
      const { subtotals } = findSubtotals(labels);
      if (subtotals.size === 0 || !liesAmong(subtotals, labels)) continue;
      // In a pivot table the lines of the years give the months theirs, so they are read with the times.
      const isPivot =
        [...subtotals].some((label) => /^\d{4}$/.test(label)) &&
        labels.every((label) => subtotals.has(label) || !/\d\d/.test(label));
      if (isPivot) return null;
      warnings.push(describeSubtotals(subtotals));
      return columnsDown(
        grid,
        body.filter((_, row) => !subtotals.has(labels[row])),
      );
    }
    return null;
  },
};

/** Whether the subtotals come a few at a time, and not all before the first period. */
function liesAmong(subtotals: ReadonlySet<string>, labels: readonly string[]): boolean {
  const run = new Set<string>();
  for (const label of labels) {
    if (!subtotals.has(label)) run.clear();
    else if (run.add(label).size > MOST_IN_A_ROW) return false;
  }
  const firstPeriod = labels.findIndex((label) => !subtotals.has(label));
  return subtotals.size < 3 || labels.findLastIndex((label) => subtotals.has(label)) > firstPeriod;
}
