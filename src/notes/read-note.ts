import type { Series } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { type Amount, type AmountContext, amountIn, GRADUAL } from "./amounts/amounts.ts";
import { Subjects } from "./amounts/subjects.ts";
import { withdraws } from "./amounts/withdrawal.ts";
import { type Cut, readDates } from "./dates/dates.ts";
import { RowCalendar } from "./dates/row-calendar.ts";
import { inFigures } from "./words/number-words.ts";
import { source } from "./words/patterns.ts";

export type { Amount };

export interface NoteReading {
  /** Null where the text names no date, or dates that make no single span; clipped to the series. */
  span: Span | null | "outside";
  /** Whether the event has no end. The span then runs to the last row. */
  lasting: boolean;
  /** Only an amount of the series itself, and null where that is in doubt. */
  amount: Amount | null;
  /** Whether the note says that its event is not happening. It then has no amount. */
  withdrawn: boolean;
  /** The text without its dates, for a sentence encoder. */
  gist: string;
}

export const LONGEST_NOTE = 2000;
const CLAUSE_BREAK = new RegExp(source`
    [;!?()]|[,.](?!\d)|(?<!total|average|peak|max|min|cap|maximum|minimum):|(?<![\d%]) - | - (?!\d)|=>|->
    |→| (?:so|but|(?<!between \S{1,20} )and) | (?=(?:because|due to|owing to|as the) )`);
const IS_CAUSE = /^(?:because|due to|owing to|as the) /;
const IS_FORMER = /\b(?:was|were|had|would|originally|previously|planned)\b/;

/** What a note says outright. Dates are on the series' own calendar, whose last own row is "today". */
export function readNote(text: string, series: Series, options: { dayFirst?: boolean } = {}): NoteReading {
  const typed = text
    .slice(0, LONGEST_NOTE)
    .replace(/\s+/g, (gap) => (gap.includes("\n") ? "; " : " "))
    .trim();
  // Each character keeps its place, so that cuts found in one text apply to the other.
  const plain = typed
    .replace(/[A-Z]/g, (letter) => letter.toLowerCase())
    .replace(/[‐-―−]/g, "-")
    .replace(/[‘’]/g, "'");
  const calendar = RowCalendar.of(series);
  const gradual = GRADUAL.test(plain);
  const context = { text: plain, typed, calendar, dayFirst: options.dayFirst ?? true };
  const { span, lasting, isSliver, cuts } = readDates(context, series, gradual);
  const subjects = new Subjects(series.name);
  const { amount, withdrawn } = readClaims(without(plain, cuts), { subjects, calendar, gradual });
  // One closed day does not empty a monthly row.
  const overstates = isSliver && amount?.kind === "closed";
  return { span, lasting, amount: overstates ? null : amount, withdrawn, gist: tidied(without(typed, cuts)) };
}

function readClaims(text: string, context: AmountContext): Pick<NoteReading, "amount" | "withdrawn"> {
  const clauses = inFigures(text.replace(/\b(approx|avg|max|min|vs)\./g, "$1"))
    .split(CLAUSE_BREAK)
    .map((clause) => clause.trim())
    .filter((clause) => clause !== "");
  const withdrawal = clauses.findLastIndex((clause) => withdraws(clause) && !IS_CAUSE.test(clause));
  // In "concert cancelled, expect 20% fewer" the cancellation is the event, and the amount its effect.
  const amounts = clauses.flatMap((clause, index) => {
    const stands = withdrawal < 0 || (index > withdrawal && !IS_FORMER.test(clause));
    return (stands && amountIn(clause, clauses[index - 1] ?? "", context)) || [];
  });
  const agree = new Set(amounts.map((amount) => JSON.stringify(amount))).size === 1;
  return { amount: agree ? amounts[0] : null, withdrawn: withdrawal >= 0 && amounts.length === 0 };
}

function without(text: string, cuts: readonly Cut[]): string {
  let [kept, at] = ["", 0];
  for (const { start, end } of cuts.toSorted((one, other) => one.start - other.start)) {
    kept += `${text.slice(at, Math.max(at, start))} `;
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
