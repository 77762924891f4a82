import { PERIODS, periodRows } from "../../data/periods.ts";
import { labelOf, positionOf, rowAt } from "../../data/positions.ts";
import type { Series } from "../../data/series.ts";
import { InputError } from "../../errors.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind } from "../kind.ts";
import { checkCount } from "../placing.ts";
import { captioned, listOutcomes } from "../report.ts";
import type { SumEdit } from "./total.ts";
import { placeSum } from "./total.ts";

const fields = ({ z, column, position, amount, confidence }: Fields) => ({
  column,
  from: position,
  period: z.enum(PERIODS),
  values: z.array(amount.nullable()).min(1),
  confidence,
});

type TotalsEdit = EditWith<"totals", typeof fields>;

/** A total for each period in turn. A null leaves its period free. */
export const totals: Kind<TotalsEdit> = {
  title: "Period totals",
  fields,
  example: ({ span: { column, from }, level }) => ({
    type: "totals",
    column,
    from,
    period: "week",
    values: [7 * level, null, 6 * level],
  }),
  split,
  place: (edit, series, index) => split(edit, series).map((one) => placeSum(one, series, index, false)),
  report: listOutcomes,
  figures: captioned("Target", "achieved", true),
};

function split({ from, period, values, ...rest }: TotalsEdit, series: Series): SumEdit<"total">[] {
  const { time } = series;
  if (!time)
    throw new InputError(`The file has no time column, so it has no ${period}s. Set each total by its rows.`);
  checkCount(values.length);
  const start = rowAt(series, from);
  return values.flatMap((value, ahead) => {
    if (value === null) return [];
    const { first, last } = periodRows(time, start, period, ahead);
    if (first > last) {
      throw new InputError(
        `Total ${ahead + 1} of ${values.length} falls in a ${period} without rows ` +
          `(the series ends at ${labelOf(series, series.values.length - 1)}). Leave it out or blank.`,
      );
    }
    return { ...rest, type: "total", from: positionOf(series, first), to: positionOf(series, last), value };
  });
}
