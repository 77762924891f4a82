import { HOUR } from "../../data/calendar.ts";
import { rowsBeyond } from "../../data/overhang.ts";
import { hourRows, PERIODS, periodAround, periodRows } from "../../data/periods.ts";
import { labelOf, positionOf, rowAt } from "../../data/positions.ts";
import type { Series } from "../../data/series.ts";
import { periodClock } from "../../data/series.ts";
import { InputError } from "../../errors.ts";
import { counted } from "../../phrases.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind } from "../kind.ts";
import { checkCount, redraws } from "../placing.ts";
import { captioned, listOutcomes } from "../report.ts";
import type { SumEdit } from "./total.ts";
import { placeSum, withinSeries } from "./total.ts";

export const TOTAL_PERIODS = ["hour", ...PERIODS] as const;

const fields = ({ z, column, end, when, target, confidence, spread, redraw }: Fields) => ({
  column,
  from: end,
  ...when,
  period: z.enum(TOTAL_PERIODS),
  values: z.array(target.nullable()).min(1),
  confidence,
  ...spread,
  ...redraw,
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
  isDrawn: redraws,
  split: (edit, series) => periodsOf(edit, series).map(({ single }) => single),
  place(edit, series, index, version) {
    return periodsOf(edit, series).map(({ single, nth, missed }) =>
      withinSeries({ ...placeSum(single, series, index, false, version), nth }, missed, series, version),
    );
  },
  mend: ({ values }, { nth = 0, value }) => ({ values: values.with(nth, value) }),
  report: listOutcomes,
  phrase: ({ values, period }, where) =>
    `Totals for ${counted(values.filter((value) => value !== null).length, period)} in ${where}`,
  figures: captioned("Target", "achieved", true),
};

function periodsOf(
  { from = 0, period, values, ...rest }: TotalsEdit,
  series: Series,
): { single: SumEdit<"total">; nth: number; missed: number }[] {
  const { time } = series;
  if (!time)
    throw new InputError(`The file has no time column, so it has no ${period}s. Set each total by its rows.`);
  checkCount(values.length);
  const start = rowAt(series, from);
  return values.flatMap((value, ahead) => {
    if (value === null) return [];
    const { first, last } =
      period === "hour" ? hourRows(time, start, ahead) : periodRows(time, start, period, ahead);
    if (first > last) {
      throw new InputError(
        `Total ${ahead + 1} of ${values.length} falls in ${period === "hour" ? "an" : "a"} ${period} without rows ` +
          `(the series ends at ${labelOf(series, series.values.length - 1)}). Leave it out or blank.`,
      );
    }
    const around = (): [number, number] => {
      if (period !== "hour") return periodAround(time, start, period, ahead);
      const opens = HOUR * Math.floor(periodClock(time, first) / HOUR);
      return [opens, opens + HOUR];
    };
    const single = {
      ...rest,
      type: "total" as const,
      from: positionOf(series, first),
      to: positionOf(series, last),
      value,
    };
    const isInside = first > 0 && last < series.values.length - 1;
    return { single, nth: ahead, missed: isInside ? 0 : rowsBeyond(time, ...around()) };
  });
}
