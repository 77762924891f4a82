import type { Numbered } from "../../data/numbering.ts";

export type LabelUnit = "week" | "period" | "quarter" | "half" | "year";

/** A period named by its year and number, such as 2024-W07, FY23 Q1 or 36.2023. */
export interface PeriodLabel extends Numbered {
  /** Null for bare numbers. */
  readonly unit: LabelUnit | null;
  /** Whether the label itself shows that its year is a fiscal one. */
  readonly isFiscal: boolean;
  /** Whether the year is written as two, 2023/24. `year` is then the first. */
  readonly spansTwo: boolean;
  /** Whether two digits alone give the year, as they might anything else in a code such as 10W30. */
  readonly isTerse: boolean;
  /** The characters that the number takes. */
  readonly width: number;
  /** The same text for another period. */
  respell(period: Numbered, width: number): string;
}

const UNITS: Readonly<Record<Exclude<LabelUnit, "year">, string>> = {
  week: "f?w|[kc]w|wk|ww|week|woche|semaine|semana|vecka|uke|uge",
  period: "f?p|per|periode?|[af]p|fm",
  quarter: "f?q|qtr|quarter",
  half: "h",
};
const FULL_YEAR = String.raw`(?:19|2[01])\d\d`;
const YEAR = String.raw`(?<fiscal>(?:FY|GJ|F) ?)?'?(?<year>${FULL_YEAR}|\d\d)(?:[-/–](?<next>${FULL_YEAR}|\d\d))?`;
const UNIT = `(?<unit>${Object.values(UNITS).join("|")})`;
const NUMBER = String.raw`(?<number>\d{1,3})`;
const GAP = "[-/.,:_ ]";
const PATTERNS = [
  String.raw`${YEAR}${GAP}*${UNIT}\.? ?${NUMBER}`,
  String.raw`${UNIT}\.? ?${NUMBER}(?:${GAP}+|(?=[F']))${YEAR}`,
  String.raw`(?<number>\d)(?<unit>[qh]) ?${YEAR}`,
  `(?=FY|GJ|${FULL_YEAR}[-/–](?:19|20))${YEAR}`,
  `(?<fiscal>FY ?)?(?<year>${FULL_YEAR})(?:[-/._ ]${NUMBER}|(?<packed>\\d{2,3}))`,
  `${NUMBER}[-/._ ](?<year>${FULL_YEAR})`,
].map((source) => new RegExp(`^${source}$`, "di"));
const UNIT_PATTERNS = Object.entries(UNITS).map(
  ([unit, source]) => [unit as LabelUnit, new RegExp(`^(?:${source})$`, "i")] as const,
);
const LONGEST_LABEL = 30;

export function parseLabel(text: string): PeriodLabel | null {
  for (const pattern of text.length <= LONGEST_LABEL ? PATTERNS : []) {
    const match = pattern.exec(text);
    if (!match?.groups) continue;
    const { fiscal, year, next, unit = "", packed, number = packed } = match.groups;
    const fullYear = year.length > 2 ? +year : +year + (+year < 50 ? 2000 : 1900);
    if (next && +next % 100 !== (fullYear + 1) % 100) continue;
    return {
      year: fullYear,
      number: +(number ?? 1),
      unit: number ? (UNIT_PATTERNS.find(([, known]) => known.test(unit))?.[0] ?? null) : "year",
      isFiscal: Boolean(fiscal || next) || /^f/i.test(unit),
      spansTwo: next !== undefined,
      isTerse: year.length === 2 && !fiscal,
      width: number?.length ?? 0,
      respell: (period, width) => respelled(match, period, width),
    };
  }
  return null;
}

/** Whether a cell can be nothing but a numbered period. */
export function namesPeriod(text: string): boolean {
  const label = parseLabel(text);
  return label !== null && !label.isTerse && (label.unit !== null || /^\d+\.\d{4}$|\/\d{3}$/.test(text));
}

/** Whether most periods have the next one too, which codes that only look like periods do not. */
export function runsOn(periods: readonly Numbered[]): boolean {
  const seen = new Set(periods.map(({ year, number }) => 1000 * year + number));
  const isFollowed = (one: number) =>
    seen.has(one + 1) || (one % 1000 >= 4 && seen.has(one - (one % 1000) + 1001));
  return [...seen].filter(isFollowed).length >= 0.7 * (seen.size - 1);
}

function respelled(match: RegExpExecArray, { year, number }: Numbered, width: number): string {
  const digits = String(number).padStart(width, "0");
  const pieces = Object.entries({ year, next: year + 1, number, packed: number }).flatMap(([name, value]) => {
    const [from, to] = match.indices?.groups?.[name] ?? [];
    if (from === undefined || to === undefined) return [];
    return { from, to, text: name === "year" || name === "next" ? String(value).slice(from - to) : digits };
  });
  return pieces
    .sort((a, b) => b.from - a.from)
    .reduce((whole, { from, to, text }) => whole.slice(0, from) + text + whole.slice(to), match[0]);
}
