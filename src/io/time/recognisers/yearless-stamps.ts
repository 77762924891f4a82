import { DAY, inWords, monthNamed } from "../../../data/calendar.ts";
import { spacingOf } from "../../../data/step.ts";
import { AmbiguityError } from "../../../errors.ts";
import { quoted } from "../../../phrases.ts";
import { namesTime, namesTimePart } from "../../layout/vocabulary.ts";
import type { ReadOptions } from "../../table.ts";
import { type Column, sampleTexts } from "../../text/column.ts";
import { isDayAndMonth } from "../date.ts";
import { placeDays, warnOfYears } from "../partial-time.ts";
import type { TimeColumns } from "../split-time.ts";
import { splitStamp } from "../stamp.ts";

const TWO_NUMBERS = /^(\d\d?)([-/.])(\d\d?)\.?$/;

/** Days without a year: 01/31 01:00:00, 31 Jan 01:00, or a column each for month and day. */
export function readYearlessStamps(
  columns: readonly Column[],
  options: ReadOptions,
  warnings: string[],
): TimeColumns | null {
  if (columns.some(({ heading }) => namesTimePart(heading, "year"))) return null;
  const column = columns.find(
    (one, index) =>
      (options.time === undefined ? index === 0 || namesTime(one.heading) : one.name === options.time) &&
      holdsYearless(one),
  );
  const times = column ? readStamps(column, options) : readMonthAndDay(columns, options);
  if (times) warnOfYears(times.columns[0], times.wall, warnings);
  return times;
}

export function isYearlessStamp(text: string): boolean {
  const { date } = splitStamp(text);
  // Without a clock, 10.5 is a number and Jan-24 may be a month.
  if (date === text) return TWO_NUMBERS.test(text) && !/^\d+\.\d+$/.test(text);
  return TWO_NUMBERS.test(date) || isDayAndMonth(date);
}

function holdsYearless(column: Column): boolean {
  const sample = sampleTexts(column, 20);
  return (
    sample.length > 0 &&
    sample.every(isYearlessStamp) &&
    (namesTime(column.heading) || sample[0].includes(":"))
  );
}

function readStamps(column: Column, options: ReadOptions): TimeColumns | null {
  const stamps = Array.from({ length: column.rows }, (_, row) => splitStamp(column.text(row)));
  const separator = TWO_NUMBERS.exec(stamps[0].date)?.[2];
  // No country writes the month first with dots.
  const orders = options.dates
    ? [options.dates]
    : separator && separator !== "."
      ? (["mdy", "dmy"] as const)
      : (["dmy"] as const);
  const readings = orders.flatMap((order) => {
    const days = placeDays(column.rows, (row) => {
      const { date } = stamps[row];
      const [, first, , second] = TWO_NUMBERS.exec(date) ?? [];
      if (!first) return [monthNamed(date.replace(/\P{L}/gu, "")), Number(date.replace(/\D/g, ""))];
      return order === "dmy" ? [+second, +first] : [+first, +second];
    });
    const wall = days?.map((day, row) => day + stamps[row].clock);
    // 01/24, 02/24 are months.
    return days && wall && spacingOf(days).step <= 7 * DAY
      ? { order, wall, length: Math.abs(days[days.length - 1] - days[0]) }
      : [];
  });
  const [best, other] = readings.sort((a, b) => a.length - b.length);
  if (!best) return null;
  if (other?.length === best.length && other.wall[0] !== best.wall[0]) {
    const dayOf = ({ wall }: typeof best) => inWords(wall[0]).replace(/ \d+$/, "");
    throw new AmbiguityError(
      `${quoted(column.text(0))} in ${quoted(column.name)} could be ${dayOf(best)} or ${dayOf(other)}, and nothing in the file says which.`,
      "dates",
      readings.map((reading) => ({ value: reading.order, label: dayOf(reading) })),
    );
  }
  const order = separator ? best.order : undefined;
  return { wall: best.wall, offsets: null, spelling: "days without a year", order, columns: [column] };
}

function readMonthAndDay(columns: readonly Column[], options: ReadOptions): TimeColumns | null {
  const [month, day] = (["month", "day"] as const).map((part) =>
    columns.find(({ heading }) => namesTimePart(heading, part)),
  );
  if (!month || !day || ![undefined, month.name, day.name].includes(options.time)) return null;
  const wall = placeDays(month.rows, (row) => [
    +month.text(row) || monthNamed(month.text(row)),
    +day.text(row),
  ]);
  return wall && { wall, offsets: null, spelling: "days without a year", columns: [month, day] };
}
