import { firstNewRow, type Series } from "../data/series.ts";
import { runsOf } from "../data/spans.ts";
import { rowsWhere } from "../math/vector.ts";
import type { Calendar } from "../model/prior/season.ts";
import { counted } from "../phrases.ts";
import type { Finding } from "./finding.ts";
import type { Wording } from "./wording.ts";

const WORKING_WEEK = 5;
/** A series of working days may skip this many for holidays. */
const HOLIDAYS = 2;

/** Runs of blank cells, and times that a regular series has no rows for. */
export function findGapsIn(series: Series, { elapsed, periods }: Calendar, words: Wording): Finding[] {
  const blank = rowsWhere(firstNewRow(series), (row) => Number.isNaN(series.values[row]));
  const gaps = runsOf(blank).map(
    ({ first, last }): Finding => ({
      kind: "gap",
      first,
      last,
      why: `No value for ${words.duration(last - first + 1)}`,
    }),
  );
  if (!elapsed.every(Number.isInteger)) return gaps;
  const allowed = periods[0] === WORKING_WEEK ? HOLIDAYS : 0;
  for (let row = 1; row < elapsed.length; row++) {
    const absent = elapsed[row] - elapsed[row - 1] - 1;
    if (absent <= allowed) continue;
    const why = `The file lacks ${counted(absent, "row")} between these two`;
    gaps.push({ kind: "gap", first: row - 1, last: row, why, absent });
  }
  return gaps;
}
