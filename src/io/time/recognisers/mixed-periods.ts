import { dateAt, monthNamed } from "../../../data/calendar.ts";
import { tallyOf } from "../../../math/tally.ts";
import { clamp } from "../../../math/vector.ts";
import { counted, quoted } from "../../../phrases.ts";
import { isNumber } from "../../numbers/number.ts";
import type { ReadOptions } from "../../table.ts";
import { type Column, sampleTexts } from "../../text/column.ts";
import { type DatedPeriod, readCodedPeriod, readPeriod } from "../date.ts";
import type { TimeColumns } from "../split-time.ts";

const FINEST_FIRST = ["month", "quarter", "half", "year"] as const;
/** The least share of the rows that the series' own must make up, short of a dozen. Fewer are likelier slips. */
const LEAST_SHARE = 0.2;

/** Years, quarters and months in one column, as statistical offices list them. The finest are the series. */
export function readMixedPeriods(
  columns: readonly Column[],
  options: ReadOptions,
  warnings: string[],
): TimeColumns | null {
  const column = columns.find(
    (one, index) =>
      (options.time === undefined ? index < 8 : one.name === options.time) &&
      (holdsCodes(one) || mayMix(one)),
  );
  if (!column) return null;
  const isCoded = holdsCodes(column);
  let year = Number.NaN;
  const periods = Array.from({ length: column.rows }, (_, row) => {
    const period = isCoded ? readCodedPeriod(column.text(row)) : periodOf(column.text(row), year);
    if (period) year = new Date(period.start).getUTCFullYear();
    return period;
  });
  const tally = tallyOf(periods.map((period) => period?.length));
  const least = clamp(LEAST_SHARE * column.rows, 3, 12);
  const finest = FINEST_FIRST.find((one) => tally.count(one) >= least);
  if (!finest) return null;
  const coarser = FINEST_FIRST.slice(FINEST_FIRST.indexOf(finest) + 1).filter((one) => tally.count(one) > 0);
  const aside = (row: number) => coarser.some((one) => one === periods[row]?.length);
  if (coarser.length === 0 || columns.some((other) => other !== column && sortsByLength(other, periods))) {
    const wall = Float64Array.from(periods, (period) => period?.start ?? Number.NaN);
    return isCoded ? { wall, offsets: null, spelling: "", columns: [column] } : null;
  }

  const first = periods.findIndex((_, row) => aside(row));
  const kinds = coarser.map((one) => counted(tally.count(one), one === "half" ? "half-year" : one));
  warnings.push(
    `${quoted(column.name)} mixes periods. Its ${finest === "half" ? "half-year" : finest}s are the series; ${kinds.join(" and ")}, first ${quoted(column.text(first))} on line ${column.line(first)}, stay in the file as subtotals. An export updates those that are sums.`,
  );
  const wall = Float64Array.from(periods, (period, row) =>
    period && !aside(row) ? period.start : Number.NaN,
  );
  return { wall, offsets: null, spelling: "", columns: [column], aside };
}

/** KW01 to KW04 of a single year may as well be weeks. */
function holdsCodes(column: Column): boolean {
  if (!readCodedPeriod(column.text(0))) return false;
  const sample = sampleTexts(column);
  const rulesOutWeeks = (text: string) => !text.startsWith(sample[0].slice(0, 4)) || !text.includes("KW");
  return sample.every(readCodedPeriod) && sample.some(rulesOutWeeks);
}

function mayMix(column: Column): boolean {
  const lengths = sampleTexts(column, 20).map((text) => periodOf(text, 2000)?.length);
  const long = lengths.filter((length) => FINEST_FIRST.some((one) => one === length));
  return long.length > 0.7 * lengths.length && sampleTexts(column).some((text) => !/^\d+$/.test(text));
}

/** A pivot table writes a year once, above its quarters and months. */
function periodOf(text: string, year: number): DatedPeriod | null {
  if (/^(?:1[6-9]|2[01])\d\d$/.test(text)) return { start: dateAt(+text, 1, 1), length: "year" };
  const quarter = /^Q(?:tr)? ?([1-4])$/i.exec(text)?.[1];
  const period: DatedPeriod | null = quarter
    ? { start: dateAt(year, 3 * +quarter - 2, 1), length: "quarter" }
    : monthNamed(text) > 0
      ? { start: dateAt(year, monthNamed(text), 1), length: "month" }
      : readPeriod(text, { order: "dmy", pivot: 50, weeks: false });
  return period && !Number.isNaN(period.start) ? period : null;
}

/** Whether a column's labels each have periods of one length, as the ids of a long table may. Those all stay series. */
function sortsByLength(column: Column, periods: readonly (DatedPeriod | null)[]): boolean {
  if (sampleTexts(column, 20).some(isNumber)) return false;
  const lengths = new Map<string, string>();
  const keepsLength = periods.every((period, row) => {
    if (!period) return true;
    const label = column.text(row);
    if (!lengths.has(label)) lengths.set(label, period.length);
    return label !== "" && lengths.get(label) === period.length;
  });
  return keepsLength && lengths.size <= periods.length / 3;
}
