import { DAY } from "../../data/calendar.ts";
import type { Dataset } from "../../data/dataset.ts";
import type { Move } from "../../data/grid/moved-rows.ts";
import { firstYearOf, movedRows } from "../../data/grid/moved-rows.ts";
import { periodsOfAxes } from "../../data/grid/row-periods.ts";
import { meterOf } from "../../data/kinds/meter.ts";
import { Precision } from "../../data/precision.ts";
import { type Series, sameNumbers } from "../../data/series.ts";
import { InputError } from "../../errors.ts";
import { gather, groupBy, magnitudeOf } from "../../math/vector.ts";
import { recurringDates } from "../../model/holidays/learn.ts";
import { counted, formatList, listed } from "../../phrases.ts";
import type { Regrid } from "./regrid.ts";
import { givenIn, onRows } from "./regrid.ts";

const SEARCHED_SERIES = 40;
/** Among many series some date stands out by chance, so this share of them must agree. */
const AGREEING = 0.1;

export function moved(dataset: Dataset, { year }: { readonly year: number }): Regrid {
  const axes = periodsOfAxes(dataset);
  const years = year - axes.reduce((least, from) => Math.min(least, firstYearOf(from)), Infinity);
  if (axes.some(({ ends }) => new Date(ends[ends.length - 1]).getUTCFullYear() + years > 2999))
    throw new InputError("The series would run past the year 2999. Choose an earlier year.");
  const given = givenIn(dataset);
  const recurring = recurringAmong(
    dataset.series.filter((one) => !given.has(one) && one.kind !== "cumulative"),
  );
  const plans = new Map(axes.map((from) => [from.time, movedRows(from, years, recurring)]));
  const rowsOf = (index: number) => plans.get(dataset.series[index].time ?? axes[0].time) as Move;
  if ([...plans.values()].some(({ first }) => first.length === 0))
    throw new InputError(
      "A series has too few rows to find a like day for any new one. Remove it from the file.",
    );

  const carry = (index: number, values: Float64Array): Float64Array => {
    const [series, { time, first }] = [dataset.series[index], rowsOf(index)];
    const rule = given.get(series);
    if (rule?.by === "calendar" && sameNumbers(values, series.values))
      return time.instants.map((_, row) => rule.at(time, row));
    return series.kind === "cumulative"
      ? movedReadings(values, series.decimals, first)
      : gather(values, first);
  };
  const contents = dataset.series.map(({ values, decimals }, index) => ({
    values: carry(index, values),
    decimals,
  }));
  return {
    dataset: onRows(dataset, rowsOf, contents),
    rowsOf,
    carry: async (index, values) =>
      values === dataset.series[index].values ? contents[index].values : carry(index, values),
    describe() {
      const [{ step, time }, { matched, unmatched }] = [axes[0], rowsOf(0)];
      const kept = `Dates that are unusual every year keep their rows: ${formatList([...recurring])}.`;
      const holidays = [
        time.days?.length
          ? `${counted(matched, "holiday or event day")} took the rows of the same name.`
          : `The calendar names no holidays, so ${recurring.size > 0 ? "most" : "they"} move like any other day.`,
        ...(recurring.size > 0 ? [kept] : []),
      ].join(" ");
      const summary = step?.months
        ? "Each period keeps its value."
        : (step?.length ?? 0) > DAY
          ? `The rows move by whole weeks. ${holidays}`
          : `Each day takes the rows of the nearest day of its weekday, so totals may differ a little. ${holidays}`;
      const warning = `The series has no ${listed(unmatched)}, so its nearest other holiday stands in, if it has any.`;
      return { summary, warnings: unmatched.length > 0 ? [warning] : [] };
    },
  };
}

/** One set for all series, so that their rows stay together. */
function recurringAmong(series: readonly Series[]): Set<string> {
  const searched = series.filter((_, i) => i % Math.ceil(series.length / SEARCHED_SERIES) === 0);
  const found = searched.flatMap(({ values, time }) => (time ? [...recurringDates(values, time)] : []));
  const votes = [...groupBy(found, (name) => name)];
  return new Set(votes.flatMap(([name, { length }]) => (length >= AGREEING * searched.length ? [name] : [])));
}

/** A meter counts on from its first reading by the consumption of the rows that it takes, and resets where they did. */
function movedReadings(readings: Float64Array, decimals: number, rows: Int32Array): Float64Array {
  const { increments, starts } = meterOf(readings, decimals);
  const precision = new Precision(decimals, 2 * magnitudeOf(readings));
  const opens = starts.indexOf(1);
  let units = NaN;
  return Float64Array.from(rows, (row) => {
    // A misreading keeps its cell until it is corrected, as a blank does.
    if (Number.isNaN(increments[row])) return readings[row];
    if (starts[row] && row > opens) units = precision.toUnits(readings[row]);
    else
      units = Number.isNaN(units)
        ? precision.toUnits(readings[opens])
        : units + precision.toUnits(increments[row]);
    return precision.fromUnits(units);
  });
}
