import { dateAt, inWords, monthNamed, monthNumber } from "../../../data/calendar.ts";
import { ISO_WEEKS, type Numbering, numberedStart, PeriodCount } from "../../../data/numbering.ts";
import { quoted } from "../../../phrases.ts";
import { namesTimePart, wordsOf } from "../../layout/vocabulary.ts";
import type { ReadOptions } from "../../table.ts";
import { type Column, holdsMostly, sampleTexts } from "../../text/column.ts";
import { parseLabel } from "../period-label.ts";
import type { TimeColumns } from "../split-time.ts";
import { completeNames } from "../time-names.ts";
import { WEEK_WORD, weeksThatFit } from "./numbered-periods.ts";

/** The `spelling` of times that are read here. */
export const SPLIT_YEARS = /^years from (month|week) (\d+)$/;

const OWN_YEAR = /^(?:(?:fiscal|financial|water|crop|school|academic) ?year|fy|gj|geschaftsjahr|season)$/;
const isPlainYear = (text: string) => /^(?:1[89]|20)\d\d$/.test(text);

/** Whether a text names a year that need not be the calendar's: 2022/23, FY22. */
export function isSplitYear(text: string): boolean {
  return yearIn(text) !== null && !isPlainYear(text);
}

function yearIn(text: string): { year: number; spansTwo: boolean } | null {
  if (isPlainYear(text)) return { year: +text, spansTwo: false };
  const [, from, to] = /^(\d{4}) ?[-–/] ?(?:\d\d)?(\d\d)$/.exec(text) ?? [];
  if ((+from + 1) % 100 === +to) return { year: +from, spansTwo: true };
  const label = parseLabel(text);
  return label?.unit === "year" ? label : null;
}

/** The calendar's months or weeks beside a fiscal year or a season, which starts with the first of them listed. */
export function readSplitYears(
  columns: readonly Column[],
  options: ReadOptions,
  warnings: string[],
): TimeColumns | null {
  if (columns.some(({ heading }) => namesTimePart(heading, "day"))) return null;
  const first = columns.slice(0, 8);
  const part =
    first.find((one) => WEEK_WORD.test(wordsOf(one.heading))) ??
    first.find(
      (one) => namesTimePart(one.heading, "month") || holdsMostly(one, (text) => monthNamed(text) > 0),
    );
  const years = part && first.find((one) => one !== part && holdsYears(one));
  if (!part || !years || ![undefined, years.name, part.name].includes(options.time)) return null;

  const unit = WEEK_WORD.test(wordsOf(part.heading)) ? "week" : "month";
  let label = "";
  const rows = Array.from({ length: part.rows }, (_, row) => {
    // Reports write a year once, and leave it blank on the rows that share it.
    label = years.text(row) || label;
    const text = part.text(row);
    return { label, number: +(/^W?(\d\d?)$/i.exec(text)?.[1] ?? monthNamed(text)) };
  });
  const listed = firstListed(rows, unit === "week" ? 52 : 12);
  // Unless they pass New Year, numbers count the year's own periods, and a plain year is the calendar's.
  const isNamed = holdsMostly(part, (text) => monthNamed(text) > 0);
  if (!listed || (!listed.wraps && (!isNamed || isPlainYear(rows[0].label)))) return null;

  const start = unit === "month" ? (options.yearStart ?? listed.number) : listed.number;
  const periods = rows.map(({ label, number }) => {
    const { year, spansTwo } = yearIn(label) ?? { year: Number.NaN, spansTwo: false };
    return { year: year - Number(!spansTwo && start > 1) + Number(number < start), number };
  });
  const known = periods.filter(({ year, number }) => !Number.isNaN(year + number));
  if (known.length === 0) return null;
  const numbering = unit === "week" ? weeksThatFit(known, 1) : { yearStart: start, months: 1 };
  const wall = Float64Array.from(periods, (period) =>
    unit === "week" ? numberedStart(numbering, period) : dateAt(period.year, period.number, 1),
  );
  const row = wall.findIndex((time) => !Number.isNaN(time));
  if (row < 0) return null;
  const remedy =
    unit === "month" && !options.yearStart ? " If it starts in another, set the year's start." : "";
  warnings.push(
    `Each year of ${quoted(years.name)} was taken to start with ${unit} ${start}, so ${quoted(`${rows[row].label} ${part.text(row)}`)} starts on ${inWords(wall[row])}.${remedy}`,
  );
  return {
    wall,
    offsets: null,
    spelling: `years from ${unit} ${start}`,
    columns: [years, part],
    numbering: numbering === ISO_WEEKS ? undefined : numbering,
  };
}

/** Plain years need a heading that calls them fiscal, or to head the lines of a cross table. */
function holdsYears(column: Column): boolean {
  const mayBePlain = column.isShared || OWN_YEAR.test(wordsOf(column.heading));
  const sample = sampleTexts(column, 20);
  return sample.length > 0 && sample.every((text) => isSplitYear(text) || (mayBePlain && isPlainYear(text)));
}

/**
 * The number that opens a year, whichever way the file runs, and whether the calendar's year turns within one, as
 * it does once where the numbers are in order.
 */
function firstListed(rows: readonly { label: string; number: number }[], whole: number) {
  const byYear = new Map<string, Set<number>>();
  for (const { label, number } of rows)
    if (!Number.isNaN(number)) byYear.set(label, (byYear.get(label) ?? new Set<number>()).add(number));
  const years = [...byYear].sort(([a], [b]) => a.localeCompare(b)).map(([, numbers]) => [...numbers]);
  const steps = years.map((numbers) => numbers.slice(1).map((number, i) => Math.sign(number - numbers[i])));
  if (steps.flat().length === 0) return null;
  const way = steps.flat().reduce((sum, step) => sum + step) < 0 ? -1 : 1;
  const turns = Math.max(...steps.map((own) => own.filter((step) => step !== way).length));
  // The file may start within its first year.
  const [fullest] = years
    .filter((numbers, index) => index > 0 || years.length === 1 || numbers.length >= whole)
    .sort((a, b) => b.length - a.length);
  return { number: fullest[way < 0 ? fullest.length - 1 : 0], wraps: turns === 1 };
}

/** Spells a year and its month or week after `examples`, the nearest first. */
export function learnSplitYears(
  examples: readonly { wall: number; cells: readonly string[] }[],
  spelling: string,
  numbering: Numbering,
): (wall: number) => string[] {
  const [, unit, start] = SPLIT_YEARS.exec(spelling) ?? [];
  const periodAt = (wall: number) => {
    if (unit === "month")
      return { year: Math.floor(monthNumber(wall) / 12), number: (monthNumber(wall) % 12) + 1 };
    const weeks = new PeriodCount(numbering, wall);
    return weeks.at(weeks.indexOf(wall));
  };
  const opening = (wall: number) => periodAt(wall).year - Number(periodAt(wall).number < +start);
  const [model] = examples;
  const parts = examples.map(({ cells }) => cells[1]);
  const names = completeNames(
    "month",
    new Map(parts.toReversed().map((name) => [monthNamed(name) - 1, name])),
  );
  const width = parts.some((text) => /0\d/.test(text)) ? 2 : 1;
  return (wall) => {
    const [later, { number }] = [opening(wall) - opening(model.wall), periodAt(wall)];
    return [
      model.cells[0].replace(/\d+/g, (year) =>
        String(+year + later)
          .padStart(2, "0")
          .slice(-year.length),
      ),
      /\d/.test(parts[0]) ? parts[0].replace(/\d+/, String(number).padStart(width, "0")) : names[number - 1],
    ];
  };
}
