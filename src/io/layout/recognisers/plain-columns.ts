import { isCurrent } from "../../edition.ts";
import { columnAt } from "../../text/column.ts";
import type { Grid, Recognised, Recogniser } from "../recogniser.ts";
import { namesOf } from "../two-row-header.ts";
import { countsPeriods } from "../vocabulary.ts";

/** A line for each time, and a field for each column. */
export const plainColumns: Recogniser = { since: 1, recognise: (grid) => columnsDown(grid, grid.body) };

export function columnsDown(
  { records, head, width, headerLine, options }: Grid,
  rows: Uint32Array,
): Recognised {
  const names = namesOf(records, head);
  const columns = Array.from({ length: width }, (_, field) => ({
    ...columnAt(records, { records: rows, field }, names[field] ?? ""),
    isShared:
      isCurrent(options) &&
      (countsPeriods(names[field] ?? "") || (field === 0 && names[0] === "#" && width > 2)),
  }));
  return { columns, header: headerLine };
}
