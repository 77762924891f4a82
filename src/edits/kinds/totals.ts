import { counted } from "../../phrases.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind } from "../kind.ts";
import { periodFields, periodsOf } from "../periods.ts";
import { redraws } from "../placing.ts";
import { captioned, listOutcomes } from "../report.ts";
import { placeSum, withinSeries } from "./total.ts";

const fields = (fields: Fields) => ({ ...periodFields(fields), ...fields.spread, ...fields.redraw });

type TotalsEdit = EditWith<"totals", typeof fields>;

/** A total for each period in turn. A null leaves its period free. */
export const totals: Kind<TotalsEdit> = {
  title: "Period totals",
  sums: true,
  fields,
  example: ({ span: { column, from }, level }) => ({
    type: "totals",
    column,
    from,
    period: "week",
    values: [7 * level, null, 6 * level],
  }),
  isDrawn: redraws,
  split: (edit, series) => periodsOf(edit, "total", series).map(({ single }) => single),
  place(edit, series, index, version) {
    return periodsOf(edit, "total", series).map(({ single, nth, missed }) =>
      withinSeries({ ...placeSum(single, series, index, false, version), nth }, missed, series, version),
    );
  },
  mend: ({ values }, { nth = 0, value }) => ({ values: values.with(nth, value) }),
  report: listOutcomes,
  phrase: ({ values, period }, where) =>
    `Totals for ${counted(values.filter((value) => value !== null).length, period)} in ${where}`,
  figures: captioned("Target", "achieved", true),
};
