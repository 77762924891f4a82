import { formatRow } from "./format.ts";
import { type Period, periodAround, periodRows, quarterAt } from "./periods.ts";
import { periodClock, type Series, type TimeAxis, wallClock } from "./series.ts";
import { isSameSpan, type Span } from "./spans.ts";

const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);
/** The share of a period that its rows must stretch over, with one step more, to go by its name. */
const NEARLY_ALL = 0.9;

/** Some rows as people say them: "May 2024", "6–12 May 2024", or failing that by their times. */
export function spanName(series: Series, span: Span): string {
  const { first, last } = span;
  const { time, values } = series;
  if (first === 0 && last === values.length - 1) return "the whole series";
  if (!time) return first === last ? `row ${first}` : `rows ${first}–${last}`;
  const [start, end] = [first, last].map((row) => new Date(periodClock(time, row)));
  const { year, quarter } = quarterAt(time, start.getTime());
  const isOne = (period: Period): boolean => fills(time, span, period);
  if (isOne("month")) return `${MONTHS[start.getUTCMonth()]} ${start.getUTCFullYear()}`;
  if (isOne("year")) return `${year}`;
  if (isOne("quarter")) return `Q${quarter} ${year}`;
  const wholeDays =
    periodRows(time, first, "day").first === first && periodRows(time, last, "day").last === last;
  if (!wholeDays) return [...new Set([first, last])].map((row) => formatRow(series, row)).join(" to ");
  const [from, to] = [start, end].map((date) => [
    date.getUTCDate(),
    MONTHS[date.getUTCMonth()].slice(0, 3),
    date.getUTCFullYear(),
  ]);
  // What the two ends share is said once.
  const own = from.slice(0, from.findLastIndex((part, i) => part !== to[i]) + 1);
  return [own.join(" "), to.join(" ")].filter(Boolean).join(own.length > 1 ? " – " : "–");
}

/** Whether a span is all of one period's rows, and the series neither starts nor ends within that period. */
function fills(time: TimeAxis, span: Span, period: Period): boolean {
  if (!isSameSpan(periodRows(time, span.first, period), span)) return false;
  const [start, end] = [span.first, span.last].map((row) => wallClock(time, row));
  const step =
    span.first > 0 ? start - wallClock(time, span.first - 1) : wallClock(time, span.last + 1) - end;
  const [opens, closes] = periodAround(time, span.first, period);
  const length = closes - opens;
  return end - start + step >= NEARLY_ALL * length && NEARLY_ALL * step <= length;
}
