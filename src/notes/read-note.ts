import { DAY } from "../data/calendar.ts";
import type { When as Filter } from "../data/calendars/when.ts";
import type { Series } from "../data/series.ts";
import { firstNewRow } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { type Amount, type AmountContext, amountIn, GRADUAL } from "./amounts/amounts.ts";
import { Subjects } from "./amounts/subjects.ts";
import { withdraws } from "./amounts/withdrawal.ts";
import type { DateContext } from "./dates/date-terms.ts";
import { type Cut, type NoteDates, narrowed, readDates } from "./dates/dates.ts";
import { ambiguityIn, shortfallOf, wrongWeekdayIn } from "./dates/misdated.ts";
import { type Piece, piecesOf, splitsDays } from "./dates/pieces.ts";
import { findRecurrence, type Recurrence } from "./dates/recurrence.ts";
import { findNamedMonth, findReference, type Reference } from "./dates/reference.ts";
import { RowCalendar } from "./dates/row-calendar.ts";
import { READ } from "./dates/unread.ts";
import { type Doubt, doubtAbout } from "./doubts.ts";
import { inFigures } from "./words/number-words.ts";
import { paraphrased } from "./words/paraphrases.ts";
import { CLAUSE_BREAK } from "./words/patterns.ts";

export type { Amount };

export interface NoteReading {
  /** From the first row that it names to the last. Null where it names none, or dates that cannot be put together. */
  span: Span | null | "outside";
  /** The rows of the span that are meant. */
  pieces: readonly Piece[];
  /** Whether the event has no end. The span then runs to the last row. */
  lasting: boolean;
  /** Only an amount of the series itself, and null where that is in doubt. */
  amount: Amount | null;
  /** The earlier time that the amount counts from. */
  reference: Reference | null;
  /** Why it must not be applied, and whether that is certain and not just a precaution. */
  doubt: Doubt | null;
  /** A warning that the series has only part of its dates. */
  shortfall?: string;
  /** Whether the note says that its event is not happening. It then has no amount. */
  withdrawn: boolean;
  /** The text without its dates, for a sentence encoder. */
  gist: string;
}

export interface NoteOptions {
  /** Null where the file does not say, so that 3/7 is ambiguous. */
  readonly dayFirst?: boolean | null;
  /** That of the list. Version 1 keeps the readings that it had. */
  readonly version?: number;
  /** The rows that the note was given, which its own dates narrow. */
  readonly among?: Span;
  /** Whether those rows take the place of its own dates, if these are one stretch of whole rows. */
  readonly isRedated?: boolean;
  readonly when?: Filter;
}

export const LONGEST_NOTE = 2000;
const IS_CAUSE = /^(?:because|due to|owing to|as the) /;
const IS_FORMER = /\b(?:was|were|had|would|originally|previously|planned)\b/;

const IS_SAME =
  /^(?:.* )?(?:same|unchanged|flat|level|in line|like|match(?:es|ing)?|repeats?|equals?|as)(?: [a-z]{2,4})? normal\b/;
const IN_ALL = /\b(?:total|in all|altogether)\b/;

/** What a note says outright. Dates are on the series' own calendar, whose last own row is "today". */
export function readNote(text: string, series: Series, options: NoteOptions = {}): NoteReading {
  const { among, when, dayFirst, version = 2 } = options;
  const spaced = text
    .slice(0, LONGEST_NOTE)
    .replace(/\s+/g, (gap) => (gap.includes("\n") ? "; " : " "))
    .trim();
  const typed = version > 1 ? paraphrased(spaced) : spaced;
  // Each character keeps its place, so that cuts found in one text apply to the other.
  const plain = typed
    .replace(/[A-Z]/g, (letter) => letter.toLowerCase())
    .replace(/[‐-―−]/g, "-")
    .replace(/[‘’]/g, "'");
  const calendar = RowCalendar.of(series);
  const gradual = GRADUAL.test(plain);
  const compared = findReference(plain) ?? (version > 1 ? findNamedMonth(plain) : null);
  const context = {
    text: blanked(plain, compared ? [compared] : [], " "),
    typed,
    calendar,
    dayFirst: dayFirst ?? true,
    hasRows: among !== undefined,
  };
  const { recurrence, dates } = readTimes(context, series, {
    isGradual: gradual,
    among,
    takesLatest: version === 1,
  });
  const isReplaced =
    among &&
    options.isRedated &&
    isOneStretch(readTimes(context, series, { isGradual: gradual }).dates, dates, calendar);
  const named = isReplaced ? [among] : dates.stretches;
  const timeCuts = [...dates.cuts, ...(recurrence?.cuts ?? [])];
  const cuts = compared ? [...timeCuts, compared] : timeCuts;
  const claims = without(plain, cuts);
  const read = readClaims(
    claims,
    { subjects: new Subjects(series.name), calendar, gradual },
    compared !== null,
  );
  const { withdrawn } = read;
  const reference = read.amount?.kind === "percent" || read.amount?.kind === "extra" ? compared : null;

  const implied = among ?? impliedRows(series, recurrence !== null, read.amount, reference);
  const stretches = named ?? (implied && [implied]);
  const rows =
    typeof stretches === "string" || !stretches
      ? []
      : among
        ? stretches.flatMap((one) => narrowed(one, among))
        : stretches;
  const splits =
    splitsDays(rows, calendar) || Boolean(recurrence?.hasHours && calendar && calendar.step >= DAY);
  const pieces = piecesOf(rows, calendar, splits || recurrence?.needsHolidays ? null : recurrence, when);
  const isSeveral = pieces.length > 1 || pieces[0]?.when !== undefined;
  // "50 more on Saturdays" is for each of them.
  const isForEach =
    read.amount?.kind === "extra" && !read.amount.each && isSeveral && !IN_ALL.test(claims) && !reference;
  const amount = isForEach ? ({ ...read.amount, each: true } as Amount) : read.amount;

  const found = {
    typed,
    claims,
    calendar,
    among,
    dates,
    recurrence,
    compared,
    amount,
    isForEach,
    splits,
    pieces,
    misdating: isReplaced
      ? undefined
      : ((dayFirst === null ? ambiguityIn(context, timeCuts) : undefined) ??
        wrongWeekdayIn(context, dates.cuts, rows)),
  };
  const rest = blanked(plain, [...cuts, ...(dates.names ?? [])], READ);
  const doubt = withdrawn
    ? null
    : doubtAbout({ ...found, rest, hasRows: rows.length > 0, isTorn: read.isTorn });
  const hull = pieces.length > 0 ? pieces : rows;
  return {
    span:
      hull.length > 0
        ? { first: hull[0].first, last: hull[hull.length - 1].last }
        : stretches && stretches !== "unclear"
          ? "outside"
          : null,
    pieces,
    lasting: dates.lasting || (named === null && !among && implied !== null),
    amount,
    reference,
    doubt,
    shortfall: calendar && !dates.lasting ? shortfallOf(rows, calendar) : undefined,
    withdrawn,
    gist: tidied(without(typed, timeCuts)),
  };
}

/** "9am–5pm" is one stretch of time beside one date, and otherwise comes round every day. */
function readTimes(
  context: DateContext,
  series: Series,
  options: Parameters<typeof readDates>[2],
): { recurrence: Recurrence | null; dates: NoteDates } {
  const recurrence = findRecurrence(context);
  if (!recurrence || recurrence.mayBeOnce) {
    const dates = readDates(context, series, options);
    const isOnce = dates.stretches !== "unclear" && dates.hasDays !== undefined && !dates.isTimeOnly;
    const isRead = (cut: Cut): boolean =>
      dates.cuts.some(({ start, end }) => start < cut.end && end >= cut.end);
    if (!recurrence || (isOnce && recurrence.cuts.every(isRead))) return { recurrence: null, dates };
  }
  const text = blanked(context.text, recurrence.cuts, " ");
  return { recurrence, dates: readDates({ ...context, text }, series, options) };
}

/** Whether dates are no list, and take no part of a row among those that they were `placed` in. */
function isOneStretch(
  { stretches }: NoteDates,
  { stretches: placed }: NoteDates,
  calendar: RowCalendar | null,
): boolean {
  if (stretches === null || stretches === "unclear" || (Array.isArray(stretches) && stretches.length > 1))
    return false;
  return !Array.isArray(placed) || piecesOf(placed, calendar, null).every(({ days }) => !days);
}

/** Without dates, days that come round are those of the whole series, and growth is that of its new rows. */
function impliedRows(
  series: Series,
  recurs: boolean,
  amount: Amount | null,
  reference: Reference | null,
): Span | null {
  const last = series.values.length - 1;
  const grows = amount?.kind === "growth";
  if ((grows || reference) && series.appended) return { first: firstNewRow(series), last };
  return (grows || (recurs && !reference)) && last >= 0 ? { first: 0, last } : null;
}

/** The text with a sign in place of each character of the cuts. */
function blanked(text: string, cuts: readonly Cut[], sign: string): string {
  return cuts.reduce(
    (all, { start, end }) => all.slice(0, start) + sign.repeat(end - start) + all.slice(end),
    text,
  );
}

/** Growth in the one form that the rules know: "growth of 3% a year". */
function withPlainRates(text: string): string {
  return text
    .replace(/\b(?:per annum|p\.a\.?|annually)(?!\w)/g, "a year")
    .replace(/\b(?:compound(?:ed|ing)?)\b ?/g, "")
    .replace(/\bcagr\b/g, "annual growth")
    .replace(
      /\b(annual|yearly|quarterly|monthly|weekly|daily) (growth|decline|increase|decrease|rise|fall|drop)(?: rate)?((?: of| is|:)? [-+]?[\d.]+ ?%)?/g,
      (_, often: string, move: string, size = "") =>
        `${move}${size.replace(/^(?::| is)/, " of")} ${often === "annual" ? "yearly" : often}`,
    )
    .replace(/\b(grow(?:s|ing)?|declin(?:es?|ing)) at\b/g, "$1 by");
}

function readClaims(
  text: string,
  context: AmountContext,
  compares: boolean,
): Pick<NoteReading, "amount" | "withdrawn"> & { isTorn: boolean } {
  const clauses = withPlainRates(inFigures(text.replace(/\b(approx|avg|max|min|vs)\./g, "$1")))
    .split(CLAUSE_BREAK)
    .map((clause) => clause.trim())
    .filter((clause) => clause !== "");
  const withdrawal = clauses.findLastIndex((clause) => withdraws(clause) && !IS_CAUSE.test(clause));
  // In "concert cancelled, expect 20% fewer" the cancellation is the event, and the amount its effect.
  const amounts = clauses.flatMap((clause, index) => {
    const stands = withdrawal < 0 || (index > withdrawal && !IS_FORMER.test(clause));
    return (stands && amountIn(clause, clauses[index - 1] ?? "", context)) || [];
  });
  const distinct = new Set(amounts.map((amount) => JSON.stringify(amount))).size;
  const isSame =
    compares &&
    withdrawal < 0 &&
    clauses.some(
      (clause) =>
        IS_SAME.test(clause) &&
        !/\d/.test(clause) &&
        context.subjects.ownsAmount({
          before: clause.replace(
            /\b(?:same|unchanged|flat|level|in line|like|match|repeat|equal|as\b).*/,
            "",
          ),
          after: "",
          earlier: "",
        }),
    );
  return {
    amount:
      distinct === 1
        ? amounts[0]
        : distinct === 0 && isSame
          ? { kind: "percent", change: 0, gradual: false }
          : null,
    withdrawn: withdrawal >= 0 && amounts.length === 0,
    isTorn: distinct > 1,
  };
}

function without(text: string, cuts: readonly Cut[]): string {
  let [kept, at] = ["", 0];
  for (const { start, end, put = "" } of cuts.toSorted((one, other) => one.start - other.start)) {
    kept += `${text.slice(at, Math.max(at, start))}${put} `;
    at = Math.max(at, end);
  }
  return (kept + text.slice(at)).replace(/ +/g, " ");
}

function tidied(text: string): string {
  const joined = text
    .replace(/\( ?\)|\[ ?\]/g, "")
    .replace(/ +/g, " ")
    .replace(/ (?=[,;:.!?)](?!\d))/g, "")
    .replace(/[,;:](?=[,;:.])/g, "")
    .replace(/^(?:[ ,;:.]|[-–—] )+/, "");
  let end = joined.length;
  while (end > 0 && " ,;:-–—".includes(joined[end - 1])) end--;
  return joined.slice(0, end);
}
