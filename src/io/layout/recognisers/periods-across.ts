import { isCurrent } from "../../edition.ts";
import type { ReadOptions } from "../../table.ts";
import { type Column, columnAt } from "../../text/column.ts";
import { checkSeries } from "../../text/size-limits.ts";
import { namesPeriod } from "../../time/period-label.ts";
import { cellKindOf } from "../cell-kind.ts";
import type { Grid, Recognised, Recogniser } from "../recogniser.ts";
import { describeSubtotals, findSubtotals } from "../subtotals.ts";

/** With time across the page, the header is the time and each line a series. */
export const periodsAcross: Recogniser = { since: 1, recognise: (grid) => periodsWithout(new Set(), grid) };

/** The same, with columns for quarters, halves or years among the periods. */
export const subtotalsAcross: Recogniser = {
  since: 2,
  recognise(grid) {
    const { names, kinds } = grid.head;
    const { subtotals } = findSubtotals((names ?? []).filter((_, field) => kinds[field] === "number"));
    const found = subtotals.size > 0 ? periodsWithout(subtotals, grid) : null;
    if (found) grid.warnings.push(describeSubtotals(subtotals));
    return found;
  },
};

function periodsWithout(subtotals: ReadonlySet<string>, grid: Grid): Recognised | null {
  const { records, head, headerLine, options } = grid;
  const names = head.names ?? [];
  const kept = Uint32Array.from(names.keys()).filter((field) => !subtotals.has(names[field]));
  const fields = kept.filter((field) => isPeriod(names[field], options));
  const fewest = Math.max(subtotals.size > 0 ? 2 : 3, kept.length / 2);
  if (fields.length <= fewest || head.kinds.includes("date")) return null;
  const labels = [...kept].filter((field) => field < fields[0] && head.kinds[field] === "text");
  const time = columnAt(records, { record: head.headerRecord, fields }, "Date");
  return { columns: [time, ...linesAcross(grid, fields, labels)], header: headerLine };
}

/** A column along `fields` of each line, named by its cells in `labels`. */
export function linesAcross(
  { records, body }: Grid,
  fields: Uint32Array,
  labels: readonly number[],
): Column[] {
  checkSeries(body.length);
  return Array.from(body, (record) => {
    const label = labels.map((field) => records.text(record, field)).filter((text) => text !== "");
    return columnAt(records, { record, fields }, label.join(" / "));
  });
}

function isPeriod(name: string, options: ReadOptions): boolean {
  return (
    /^(?:1[89]|20)\d\d$/.test(name) ||
    cellKindOf(name) === "date" ||
    (isCurrent(options) && namesPeriod(name))
  );
}
