// Edits that give a value for each period in turn.
import { HOUR } from "../data/calendar.ts";
import { rowsBeyond } from "../data/overhang.ts";
import { hourRows, PERIODS, periodAround, periodRows } from "../data/periods.ts";
import type { Position } from "../data/positions.ts";
import { labelOf, positionOf, rowAt } from "../data/positions.ts";
import type { Series } from "../data/series.ts";
import { periodClock } from "../data/series.ts";
import { InputError } from "../errors.ts";
import { capitalised } from "../phrases.ts";
import type { Fields } from "./fields.ts";
import type { EditWith } from "./kind.ts";
import { checkCount } from "./placing.ts";

export const TARGET_PERIODS = ["hour", ...PERIODS] as const;

export const periodFields = ({ z, column, end, when, target, confidence }: Fields) => ({
  column,
  from: end,
  ...when,
  period: z.enum(TARGET_PERIODS),
  values: z.array(target.nullable()).min(1),
  confidence,
});

type Single<Plural, Type> = Omit<Plural, "type" | "from" | "period" | "values"> & {
  type: Type;
  from: Position;
  to: Position;
  value: number | string;
};

/** A single edit for each value. About `missed` of its period's rows lie beyond the series' ends. */
export function periodsOf<Plural extends EditWith<string, typeof periodFields>, Type extends string>(
  { type: _, from = 0, period, values, ...rest }: Plural,
  type: Type,
  series: Series,
): { single: Single<Plural, Type>; nth: number; missed: number }[] {
  const { time } = series;
  if (!time)
    throw new InputError(
      `The file has no time column, so it has no ${period}s. Set each ${type} by its rows.`,
    );
  checkCount(values.length);
  const start = rowAt(series, from);
  return values.flatMap((value, ahead) => {
    if (value === null) return [];
    const { first, last } =
      period === "hour" ? hourRows(time, start, ahead) : periodRows(time, start, period, ahead);
    if (first > last) {
      throw new InputError(
        `${capitalised(type)} ${ahead + 1} of ${values.length} falls in ${period === "hour" ? "an" : "a"} ${period} without rows ` +
          `(the series ends at ${labelOf(series, series.values.length - 1)}). Leave it out or blank.`,
      );
    }
    const single = { ...rest, type, from: positionOf(series, first), to: positionOf(series, last), value };
    if (first > 0 && last < series.values.length - 1) return { single, nth: ahead, missed: 0 };
    const hour = HOUR * Math.floor(periodClock(time, first) / HOUR);
    const [opens, closes] =
      period === "hour" ? [hour, hour + HOUR] : periodAround(time, start, period, ahead);
    return { single, nth: ahead, missed: rowsBeyond(time, opens, closes) };
  });
}
