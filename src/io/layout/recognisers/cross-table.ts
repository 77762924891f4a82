import { monthNamed } from "../../../data/calendar.ts";
import { capitalised, listed, quoted } from "../../../phrases.ts";
import { isCurrent } from "../../edition.ts";
import { type Column, columnAt, sampleTexts } from "../../text/column.ts";
import type { Records } from "../../text/records.ts";
import { checkRows } from "../../text/size-limits.ts";
import { isSplitYear } from "../../time/recognisers/split-years.ts";
import { looksLikeDate, parseClock } from "../../time/stamp.ts";
import type { Head } from "../header.ts";
import { findRun, isTime, type Run } from "../numbered-headings.ts";
import type { Grid, Recogniser } from "../recogniser.ts";
import { mergedFrom } from "../two-row-header.ts";
import { namesDate, namesGrouping, namesTime, namesTimePart } from "../vocabulary.ts";

const PARTS = ["year", "quarter", "month", "week", "day", "hour"] as const;
type Part = (typeof PARTS)[number];

const isYear = (text: string) => /^(?:1[89]|20)\d\d(?:\.0)?$/.test(text);
const isMonth = (text: string) => monthNamed(text) > 0;
const isQuarter = (text: string) => /^Q[1-4]$/i.test(text);
const isClockHeading = (text: string) => text.includes(":") && parseClock(text) !== null;
const isCount = (text: string) => /^[HM]?\d\d?$/.test(text);

/** One way for the headings to give a part of each cell's time. */
interface Crossing {
  readonly part: Part | "period";
  readonly test: (heading: string) => boolean;
  /** Whether the rows may give their dates as 20240331. */
  readonly packed?: boolean;
  /** Whether the rows may give their years as 2022/23 or FY22. */
  readonly split?: boolean;
  /** The fewest and most such headings. */
  readonly count: readonly [number, number];
  /** Each set of parts that the rows may give beside it. */
  readonly rest: readonly string[];
}

const OF_YEAR = ["year"];
const OF_DAY = ["date", "year month day"];
const CROSSINGS: readonly Crossing[] = [
  { part: "month", test: isMonth, count: [3, Infinity], rest: OF_YEAR },
  { part: "quarter", test: isQuarter, count: [4, Infinity], rest: OF_YEAR },
  { part: "year", test: isYear, count: [2, Infinity], rest: ["quarter", "month", "week", "month day"] },
  { part: "hour", test: isClockHeading, count: [4, Infinity], rest: OF_DAY },
  { part: "hour", test: isCount, count: [24, 25], rest: OF_DAY },
  { part: "day", test: isCount, count: [31, 31], rest: ["year month"] },
  { part: "month", test: isCount, count: [12, 12], rest: OF_YEAR },
];

const SPLIT_CROSSINGS: readonly Crossing[] = [
  { part: "month", test: isMonth, count: [3, Infinity], rest: OF_YEAR, split: true },
  { part: "year", test: isSplitYear, count: [2, Infinity], rest: ["month"] },
];

/** What a run of numbered headings may count. The day on which clocks go back has an hour more. */
const COUNTED: readonly Omit<Crossing, "test">[] = [
  { part: "hour", count: [24, 25], rest: OF_DAY },
  ...[48, 50, 96, 100, 288, 300].map(
    (count) => ({ part: "period", count: [count, count], rest: OF_DAY }) as const,
  ),
  { part: "day", count: [31, 31], rest: ["year month"] },
  { part: "week", count: [52, 53], rest: OF_YEAR },
  { part: "month", count: [12, 12], rest: OF_YEAR },
];
/** Beside a date, a number after nothing, a period's letter, a unit or a word for any value counts intervals. */
const READING =
  /^(?:|[dhimpqw]|[km]?(?:wh?|va?r?h)|kva|m3|value|val|wert|valeur|valor|read(?:ing)?|usage|consumption)$/;

interface CrossTable {
  readonly part: Crossing["part"];
  /** Where the headings only count. */
  readonly run?: Run;
  /** The fields that hold values. */
  readonly across: readonly number[];
  /** By field, the headings of the columns that may say when or what a row is. */
  readonly keys: ReadonlyMap<number, string>;
  /** Where the years are on the line above the header: the field that holds each of `across`'s. */
  readonly years: readonly number[] | null;
}

/**
 * A table such as years down and months across, unfolded to a row for each of its cells, so that it reads as a
 * long table with a split time. Naming the time column keeps it folded.
 */
export const crossTable: Recogniser = {
  since: 1,
  recognise(grid) {
    const { records, head, body, options, headerLine } = grid;
    if (options.time !== undefined || options.headings === "series") return null;
    const crossings = isCurrent(options) ? [...CROSSINGS, ...SPLIT_CROSSINGS] : CROSSINGS;
    const found = crossings.map((crossing) => crossTableBy(crossing, records, head, body)).find(Boolean);
    return found ? { columns: unfold(found, grid), header: headerLine } : null;
  },
};

/** The same under headings that only count: the 48 half hours of a day, HH01 or kwh_1, or the days of a month. */
export const numberedCrossTable: Recogniser = {
  since: 2,
  recognise(grid) {
    const { records, head, body, options, headerLine } = grid;
    const run = options.time === undefined ? findRun(grid) : null;
    if (!run || run.from > 1 || run.absent > 0) return null;
    const headings = new Set(run.fields.map((field) => head.names?.[field]));
    const test = (heading: string) => headings.has(heading);
    const found = COUNTED.map((one) =>
      crossTableBy({ ...one, test, packed: true }, records, head, body),
    ).find(Boolean);
    if (!found) return null;
    // Beside a date, day_1 to day_24 are no hours.
    const named = PARTS.find((part) => part !== "hour" && namesTimePart(run.stem, part));
    if (named && named !== found.part) return null;
    const isPlain = (run.counts === "time" && !/horizon/.test(run.stem)) || READING.test(run.stem);
    if (!isTime(run, isPlain || (run.counts === "series" ? false : undefined), grid)) return null;
    const columns = unfold({ ...found, run }, grid);
    return { columns, header: headerLine };
  },
};

function unfold(found: CrossTable, { records, head, body, options, warnings }: Grid): Column[] {
  const { part, across, keys, years, run } = found;
  checkRows(body.length * across.length);
  warnings.push(describeCrossing(found, head));
  // Only the day on which clocks go back fills the periods past the 24th hour.
  const counts = run || (isCurrent(options) && /^H?25$/.test(head.names?.[across[24]] ?? ""));
  const usual = counts && across.length % 25 === 0 ? (24 * across.length) / 25 : across.length;
  const placeOf = (index: number) => (run ? run.numbers[index] - run.from : index);
  const cells = new Uint32Array(body.length * across.length)
    .map((_, cell) => cell)
    .filter((cell) => {
      const index = cell % across.length;
      return (
        placeOf(index) < usual || records.text(body[Math.floor(cell / across.length)], across[index]) !== ""
      );
    });
  const each = (numberOf: (record: number, index: number) => number) =>
    cells.map((cell) => numberOf(body[Math.floor(cell / across.length)], cell % across.length));
  const own = { records: each((record) => record), fields: each((_, index) => across[index]) };
  const shared = (heading: string, place: Partial<typeof own>): Column => ({
    ...columnAt(records, { cells: { ...own, ...place } }, heading),
    isShared: true,
  });
  const above = years && { records: each(() => head.headerRecord - 1), fields: each((_, i) => years[i]) };
  const headings = shared(capitalised(part), { records: each(() => head.headerRecord) });
  const first = run && part === "hour" ? run.from : 1;
  return [
    ...[...keys].map(([field, heading]) => shared(heading, { fields: each(() => field) })),
    ...(above ? [shared("Year", above)] : []),
    run ? { ...headings, text: (row) => String(first + placeOf(cells[row] % across.length)) } : headings,
    columnAt(records, { cells: own }, "Value"),
  ];
}

/** Says so if a table without times seems to have them for headings. */
export function warnOfPeriodsAcross(columns: readonly Column[], warnings: string[]): void {
  const periods = columns
    .map(({ heading }) => heading)
    .filter((name) => isMonth(name) || isClockHeading(name) || /(?<!\d)(?:19|20)\d\d(?!\d)/.test(name));
  if (periods.length < Math.max(2, columns.length / 2)) return;
  warnings.push(
    `The columns ${listed(periods)} look like periods, but each was read as a series of its own. If time runs across the page, transpose the table.`,
  );
}

function crossTableBy(
  crossing: Crossing,
  records: Records,
  head: Head,
  body: Uint32Array,
): CrossTable | null {
  const { part, test, count, rest } = crossing;
  const names = head.names ?? [];
  const across = [...names.keys()].filter((field) => test(names[field]));
  const least = Math.max(count[0], head.kinds.filter((kind) => kind === "number").length / 2);
  if (across.length < least || across.length > count[1]) return null;
  const beside = [...names.keys()].filter(
    (field) => field < across[0] || (namesTime(names[field]) && !across.includes(field)),
  );
  const parts = beside.map((field) =>
    partIn(columnAt(records, { records: body, field }, names[field]), crossing),
  );
  const years = parts.includes("year") || rest !== OF_YEAR ? null : yearsAbove(records, head, across);
  const given = [...PARTS, "date" as const].filter((one) => parts.includes(one) || (years && one === "year"));
  const labels = across.map((field, index) => `${years?.[index]} ${names[field]}`);
  if (!rest.includes(given.join(" ")) || new Set(labels).size < across.length) return null;
  const keys = beside.map((field, index): [number, string] => {
    const [name, own] = [names[field], parts[index]];
    return [field, own && own !== "date" && !namesTimePart(name, own) ? capitalised(own) : name];
  });
  return { part, across, keys: new Map(keys), years };
}

/** The part of the time that a column gives, by its cells or else by its name. */
function partIn(column: Column, { packed, split }: Crossing): Part | "date" | undefined {
  const texts = sampleTexts(column);
  if (texts.length === 0) return undefined;
  if (texts.some((text) => /\d:\d\d/.test(text) && !/ 0?0:00(?::00)?$/.test(text))) return "hour";
  if (split && texts.every(isSplitYear)) return "year";
  if (texts.filter(looksLikeDate).length > texts.length / 2) return "date";
  if (packed && texts.every((text) => /^(?:19|20)\d\d[01]\d[0-3]\d$/.test(text))) return "date";
  if (texts.every(isMonth)) return "month";
  if (texts.every(isQuarter)) return "quarter";
  if (texts.every(isYear) && !namesGrouping(column.heading)) return "year";
  return texts.every((text) => /^\w?\d\d?$/.test(text))
    ? PARTS.slice(1).find((part) => namesTimePart(column.heading, part))
    : undefined;
}

function yearsAbove(records: Records, { headerRecord }: Head, across: readonly number[]): number[] | null {
  if (headerRecord < 1) return null;
  const merged = mergedFrom(records, headerRecord - 1, across[0]);
  const sources = across.map((field) => merged[field] ?? merged[merged.length - 1]);
  const isOwn = (field: number) => field >= across[0] && isYear(records.text(headerRecord - 1, field));
  return sources.every(isOwn) ? sources : null;
}

function describeCrossing({ part, across, keys }: CrossTable, head: Head): string {
  const names = head.names ?? [];
  const isLeftOut = (name: string, field: number) =>
    head.kinds[field] === "number" &&
    !across.includes(field) &&
    !namesGrouping(name) &&
    !namesDate(name) &&
    !PARTS.some((one) => namesTimePart(keys.get(field) ?? "", one));
  const others = names.filter(isLeftOut);
  const [first, last] = [names[across[0]], names[across[across.length - 1]]];
  return `The columns ${quoted(first)} to ${quoted(last)} were read as ${part}s that follow one another${others.length > 0 ? `, leaving out ${listed(others)}` : ""}. To keep them apart, set the time column.`;
}
