import { selected } from "../../data/calendars/when.ts";
import { positionOf, spanBetween } from "../../data/positions.ts";
import type { Series } from "../../data/series.ts";
import { rowsIn } from "../../data/spans.ts";
import { counted } from "../../phrases.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind } from "../kind.ts";
import { aimedAt } from "../phrasing.ts";
import { checkCount, redraws } from "../placing.ts";
import { captioned, listOutcomes } from "../report.ts";
import type { AnchorEdit } from "./anchor.ts";
import { placeAnchor } from "./anchor.ts";

const fields = ({ z, span, target, confidence, reach, redraw }: Fields) => ({
  ...span,
  every: z.int().min(1),
  value: target.optional(),
  confidence,
  reach,
  ...redraw,
});

type AnchorsEdit = EditWith<"anchors", typeof fields>;

/** An anchor every so many rows. Without a value, each holds its row where it is. */
export const anchors: Kind<AnchorsEdit> = {
  title: "Anchors",
  sums: true,
  fields,
  example: ({ span, random }) => ({ type: "anchors", ...span, every: random.integer(3, 9) }),
  isDrawn: redraws,
  split,
  place: (edit, series, index) => split(edit, series).map((one) => placeAnchor(one, series, index)),
  report: listOutcomes,
  mend: ({ value }, { shared }) => (value === undefined ? null : { value: shared }),
  phrase: ({ every, value }, where) =>
    `Anchors every ${counted(every, "row")} in ${where}${value === undefined ? "" : ` ${aimedAt(value)}`}`,
  figures: captioned("Target", "achieved", true),
};

function split({ from, to, when, every, value, ...rest }: AnchorsEdit, series: Series): AnchorEdit[] {
  const rows = rowsIn(selected(series.time, spanBetween(series, from, to), when)).filter(
    (_, i) => i % every === 0,
  );
  checkCount(rows.length);
  const single: AnchorEdit[] = [];
  for (const row of rows) {
    const level = value ?? series.values[row];
    if (!Number.isNaN(typeof level === "number" ? level : series.values[row]))
      single.push({ ...rest, type: "anchor", at: positionOf(series, row), value: level });
  }
  return single;
}
