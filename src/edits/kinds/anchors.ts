import { positionOf, spanBetween } from "../../data/positions.ts";
import type { Series } from "../../data/series.ts";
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

function split({ from, to, every, value, ...rest }: AnchorsEdit, series: Series): AnchorEdit[] {
  const { first, last } = spanBetween(series, from, to);
  checkCount(Math.ceil((last - first + 1) / every));
  const single: AnchorEdit[] = [];
  for (let row = first; row <= last; row += every) {
    const level = value ?? series.values[row];
    if (!Number.isNaN(typeof level === "number" ? level : series.values[row]))
      single.push({ ...rest, type: "anchor", at: positionOf(series, row), value: level });
  }
  return single;
}
