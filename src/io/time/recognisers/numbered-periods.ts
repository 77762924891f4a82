import { inWords } from "../../../data/calendar.ts";
import {
  ISO_WEEKS,
  type Numbered,
  type Numbering,
  numberedStart,
  numbersWeeks,
  PeriodCount,
} from "../../../data/numbering.ts";
import { counted, quoted } from "../../../phrases.ts";
import { namesTime, namesTimePart, wordsOf } from "../../layout/vocabulary.ts";
import type { ReadOptions } from "../../table.ts";
import { type Column, sampleTexts } from "../../text/column.ts";
import { joinLabel } from "../label-speller.ts";
import { type LabelUnit, type PeriodLabel, parseLabel, runsOn } from "../period-label.ts";
import type { TimeColumns } from "../split-time.ts";

/** The `spelling` of times that are read here. */
export const NUMBERED = "numbered periods";

export const WEEK_WORD =
  /(?:^| )(?:(?:year|iso|cal|epi|mmwr)?week|wk|[kc]w|(?:kalender)?woche|semaine|semana|settimana|vecka|yyyyww)(?: |$)/;
const PERIOD_WORD = /(?:^| )(?:(?:buchungs)?period[eo]?|per|fiscper)(?: |$)/;
const QUARTER_WORD = /(?:^| )(?:quarter|qtr|quartal|fq)(?: |$)/;
const FISCAL_WORD =
  /(?:^| )(?:fiscal|fisc|fiscper|financial|accounting|posting|fy|fq|gj|geschaftsjahr|buchungsperiode|exercice)(?: |$)/;
const YEAR_HEADING = /^(?:(?:fiscal|financial|iso|epi|mmwr|calendar) ?year|fy|gj|geschaftsjahr|exercice)$/;
const PART_HEADING =
  /^(?:(?:fiscal|financial|accounting|posting|iso|epi|mmwr|calendar|buchungs|kalender) ?)?\p{L}+(?: no| nr| num| number)?$/u;

const MONTHS_IN = { period: 1, quarter: 3, half: 6, year: 12 };
const WEEKDAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

/** The likelier first. Each has a 53rd week in other years. */
const WEEK_RULES = [
  { weekday: 1, lead: 3 },
  // The epidemiologists' and the retailers'.
  { weekday: 0, lead: 3 },
  { lead: 0, isCut: true },
  // A spreadsheet's WEEKNUM, and strftime's %U and %W.
  ...[false, true].flatMap((isCut) =>
    [6, 0].flatMap((lead) => [0, 1].map((weekday) => ({ weekday, lead, isCut }))),
  ),
  ...[6, 5, 4, 3, 2].flatMap((weekday) => [3, 6].map((lead) => ({ weekday, lead }))),
];

/** Weeks and fiscal periods by year and number, in one column or two. */
export function readNumberedPeriods(
  columns: readonly Column[],
  options: ReadOptions,
  warnings: string[],
): TimeColumns | null {
  for (const source of sourcesIn(columns)) {
    if (options.time !== undefined && !source.some(({ name }) => name === options.time)) continue;
    const read = readLabels(source, columns, options, warnings);
    if (read) return read;
  }
  return null;
}

function sourcesIn(columns: readonly Column[]): Column[][] {
  const words = (column: Column) => wordsOf(column.heading);
  const year = columns.find((one) => namesTimePart(one.heading, "year") || YEAR_HEADING.test(words(one)));
  const has = (part: "month" | "day" | "dayOfYear") =>
    columns.some(({ heading }) => namesTimePart(heading, part));
  if (year && (has("day") || has("dayOfYear"))) return [];
  const parts = [WEEK_WORD, ...(has("month") ? [] : [PERIOD_WORD, QUARTER_WORD])].flatMap((word) =>
    columns.filter((one) => word.test(words(one)) && PART_HEADING.test(words(one))),
  );
  const alone = columns.filter((one, index) => index < 8 || namesTime(one.heading));
  return [...(year ? parts.map((part) => [year, part]) : []), ...alone.map((one) => [one])];
}

function readLabels(
  source: Column[],
  columns: readonly Column[],
  options: ReadOptions,
  warnings: string[],
): TimeColumns | null {
  const samples = source.map((column) => sampleTexts(column, 20));
  const sample = samples.at(-1)?.map((text) => (source.length > 1 ? joinLabel([samples[0][0], text]) : text));
  if (!sample || sample.filter(parseLabel).length <= 0.7 * sample.length) return null;

  const known = new Map<string, PeriodLabel | null>();
  let year = "";
  const labels = Array.from({ length: source[0].rows }, (_, row) => {
    // Reports write a year once, and leave it blank on the rows that share it.
    year = source[0].text(row) || (source.length > 1 ? year : "");
    const text = source.length > 1 ? joinLabel([year, source[1].text(row)]) : year;
    if (!known.has(text)) known.set(text, parseLabel(text));
    return known.get(text);
  });
  const distinct = [...known.values()].filter((label) => label !== null);
  const heading = source.map((column) => wordsOf(column.heading)).join(" ");
  const isFiscal =
    options.yearStart !== undefined || FISCAL_WORD.test(heading) || distinct.some((one) => one.isFiscal);
  const units = new Set(distinct.map(({ unit }) => unit));
  const unit = distinct[0].unit ?? unitOfBare(distinct, source, heading, isFiscal);
  if (units.size > 1 || !unit || (distinct.length < 2 && labels.length > 1)) return null;
  // Calendar quarters, halves and years are read as dates are.
  if (unit !== "week" && unit !== "period" && !isFiscal) return null;
  const isNamed =
    options.time !== undefined ||
    source.some((column) => namesTime(column.heading)) ||
    [WEEK_WORD, FISCAL_WORD].some((word) => word.test(heading));
  if (!isNamed && (distinct[0].isTerse || (unit === "period" && !runsOn(distinct)))) return null;
  // A fiscal year beside its months or days is only a part of the time.
  const isPart = columns.some((column) => !source.includes(column) && namesTime(column.heading));
  if (unit === "year" && isPart && options.time === undefined) return null;

  const yearStart = options.yearStart ?? 1;
  const named = ({ year, number, spansTwo }: PeriodLabel) => ({
    year: spansTwo && yearStart > 1 ? year + 1 : year,
    number,
  });
  const numbering = numberingOf(unit, distinct.map(named), yearStart);
  const starts = new Map(distinct.map((label) => [label, numberedStart(numbering, named(label))]));
  const wall = Float64Array.from(labels, (label) => (label && starts.get(label)) ?? Number.NaN);
  const row = wall.findIndex((time) => !Number.isNaN(time));
  if (row < 0) return null;

  const example = (at: number) => quoted(joinLabel(source.map((column) => column.text(at))).trim());
  // Ledgers number their year-end adjustments on from the last month.
  const isAside = (at: number) =>
    unit === "period" && Number.isNaN(wall[at]) && (labels[at]?.number ?? 99) <= 16;
  const aside = [...wall.keys()].filter(isAside);
  if (aside.length > 0) {
    warnings.push(
      `Left out ${counted(aside.length, "row")} of adjustment periods, first ${example(aside[0])} on line ${source[0].line(aside[0])}.`,
    );
  }
  const isIso = numbering === ISO_WEEKS;
  if (!isIso || isFiscal)
    warnings.push(assumptions(numbering, `${example(row)} starts on ${inWords(wall[row])}`, options));
  return {
    wall,
    offsets: null,
    spelling: NUMBERED,
    columns: source,
    aside: aside.length > 0 ? isAside : undefined,
    numbering: isIso && !isFiscal ? undefined : numbering,
  };
}

/** 36.2023 and 2024/001 need a heading, or numbers that no month has, to say what they count. */
function unitOfBare(
  labels: readonly PeriodLabel[],
  source: readonly Column[],
  heading: string,
  isFiscal: boolean,
): LabelUnit | null {
  const most = labels.reduce((high, { number }) => Math.max(high, number), 0);
  const isWide = labels.every(({ width }) => width === 3);
  // A spreadsheet drops the last zero of 2024.10, and 1949.083 is a fraction.
  const isDecimal = source.length === 1 && /^\d{4}\./.test(source[0].text(0));
  if (most > 54 || (isDecimal && !(runsOn(labels) && labels.every(({ width }) => width === labels[0].width))))
    return null;
  if (WEEK_WORD.test(heading)) return isWide ? null : "week";
  if (QUARTER_WORD.test(heading)) return most <= 4 ? "quarter" : null;
  if (!runsOn(labels)) return null;
  // 2024-001 is ISO's day of the year.
  if (isWide)
    return most <= 16 && (PERIOD_WORD.test(heading) || /^\d+\/|^\d{3}\D/.test(source[0].text(0)))
      ? "period"
      : null;
  if (source.length > 1) return most > 4 && most <= 16 ? "period" : null;
  const thirteens = labels.filter(({ number }) => number === 13).length;
  if (most <= 16 && ((isFiscal && PERIOD_WORD.test(heading)) || (most === 13 && thirteens > 1)))
    return "period";
  const isNumber = /^\d+$/.test(source[0].text(0)) || isDecimal;
  return most > 13 && labels.length > 3 && (namesTime(source[0].heading) || !isNumber) ? "week" : null;
}

function numberingOf(unit: LabelUnit, periods: readonly Numbered[], yearStart: number): Numbering {
  if (unit === "week") return weeksThatFit(periods, yearStart);
  const inYears = (number: number) =>
    new Set(periods.filter((one) => one.number === number).map(({ year }) => year));
  const thirteenth = inYears(13);
  const hasThirteen =
    unit === "period" &&
    thirteenth.size > 0 &&
    periods.every(({ number }) => number <= 13) &&
    [...inYears(1)].every((year) => thirteenth.has(year - 1) || !inYears(12).has(year - 1));
  return hasThirteen ? { yearStart, weeks: [4], lead: 0 } : { yearStart, months: MONTHS_IN[unit] };
}

/** ISO's if it has all the weeks. Otherwise the rule that has most of them, and fewest that the file lacks. */
export function weeksThatFit(weeks: readonly Numbered[], yearStart: number): Numbering {
  const startsIn = (numbering: Numbering) =>
    Float64Array.from(weeks, (week) => numberedStart(numbering, week)).filter(
      (start) => !Number.isNaN(start),
    );
  const possible = weeks.filter(({ number }) => number <= 54).length;
  if (yearStart === 1 && startsIn(ISO_WEEKS).length === possible) return ISO_WEEKS;
  const fits = WEEK_RULES.map((rule) => {
    const numbering = { yearStart, weeks: [1], ...rule };
    const starts = startsIn(numbering).sort();
    const count = new PeriodCount(numbering, starts[0]);
    return {
      numbering,
      found: starts.length,
      span: count.indexOf(starts[starts.length - 1]) - count.indexOf(starts[0]),
    };
  });
  return fits.sort((a, b) => b.found - a.found || a.span - b.span)[0].numbering;
}

function assumptions(numbering: Numbering, example: string, { yearStart }: ReadOptions): string {
  const year =
    yearStart === undefined
      ? " The year was taken to start in January; if it does not, set the year's start."
      : yearStart > 1
        ? " A year has the number of the calendar year in which it ends."
        : "";
  if ("months" in numbering)
    return `The fiscal periods were taken to start on the first of a month, so ${example}.${year}`;
  if (!numbersWeeks(numbering))
    return `The year was taken to have 13 periods of four weeks, so ${example}.${year}`;
  if (numbering === ISO_WEEKS) return `The weeks were taken as ISO's, so ${example}.${year}`;
  const from = numbering.weekday === undefined ? "the year's first day" : WEEKDAYS[numbering.weekday];
  return `The weeks are not numbered as ISO's are. They were taken to run from ${from}${numbering.isCut ? ", with a short week at the turn of the year" : ""}, so ${example}.${year}`;
}
