// What a note comes to where it has several dates, takes part of a row, or counts from an earlier time.
import { DAY, monthNumber } from "../data/calendar.ts";
import { whenInWords } from "../data/calendars/when.ts";
import { Precision } from "../data/precision.ts";
import { spanName } from "../data/span-name.ts";
import type { Span } from "../data/spans.ts";
import { InputError } from "../errors.ts";
import { countPresent, mean, sum } from "../math/vector.ts";
import type { Option } from "../model/text/options.ts";
import type { Piece } from "../notes/dates/pieces.ts";
import type { Reference } from "../notes/dates/reference.ts";
import { RowCalendar } from "../notes/dates/row-calendar.ts";
import { later } from "../notes/dates/when.ts";
import type { Amount } from "../notes/read-note.ts";
import { counted, formatList } from "../phrases.ts";
import type { Proposal, Subject } from "./note-proposals.ts";
import { guessedProposal, placeOf, statedProposal, summandsOf } from "./note-proposals.ts";
import { checkCount } from "./placing.ts";
import type { Edit } from "./registry.ts";

const NAMED_PIECES = 3;

const isPlain = ([{ when, days }, ...rest]: readonly Piece[]): boolean => !when && !days && rest.length === 0;
const shareOf = ({ days }: Piece): number => (days ? days[0] / days[1] : 1);

/** The edits that honour an amount on a note's pieces. Throws InputError if it has no clear meaning there. */
export function statedOnPieces(
  amount: Amount,
  subject: Subject,
  pieces: readonly Piece[],
  reference: Reference | null,
): Proposal {
  checkCount(pieces.length);
  const isGradual = amount.kind === "percent" && amount.gradual;
  if (isGradual && reference)
    throw new InputError(
      "A gradual change cannot count from an earlier time. Leave out the one or the other.",
    );
  const { summary } = statedProposal(amount, { ...subject, ...pieces[0] });
  if (reference && (amount.kind === "percent" || amount.kind === "extra")) {
    const earlier = reference.month?.name ?? reference.year ?? `the ${reference.unit} before`;
    const words =
      amount.kind === "percent" && amount.change === 0 ? `As in ${earlier}` : `${summary} on ${earlier}`;
    return {
      edits: againstEarlier(amount, subject, pieces, reference),
      summary: words + scopeOf(subject, pieces),
    };
  }
  // Growth and ramps go by time, so they start with the row that holds their date.
  const isSpread = isGradual || amount.kind === "growth";
  const isUnbroken = pieces.every(
    ({ first, when }, i) => !when && (i === 0 || first === pieces[i - 1].last + 1),
  );
  if (isPlain(pieces) || (isSpread && isUnbroken)) return statedProposal(amount, subject);
  if ((isSpread && pieces.length > 1) || amount.kind === "peak")
    throw new InputError("That amount needs one unbroken stretch of rows. Write a note for each date.");
  const takesShares = amount.kind === "closed" || amount.kind === "percent" || amount.kind === "extra";
  if (!takesShares && pieces.some(({ days }) => days)) {
    if (subject.version === 1 && isUnbroken) return statedProposal(amount, subject);
    throw new InputError(
      "Those dates take only part of a row, which has no total, average or limit of its own. Name whole rows, or give a percentage.",
    );
  }
  const subjects = pieces.map((piece) => ({ ...subject, ...piece }));
  const weights = subjects.map((one, i) => shareOf(pieces[i]) * Math.abs(sum(summandsOf(one))));
  const sharedOut = (all: number): number[] => inShares(all, weights, subject.series.decimals);
  const portions =
    amount.kind === "total" ? sharedOut(amount.value) : amount.kind === "extra" ? sharedOut(amount.by) : [];
  const edits = subjects.flatMap((one, i): readonly Edit[] => {
    const share = shareOf(pieces[i]);
    const own: Amount =
      amount.kind === "total"
        ? { ...amount, value: portions[i] }
        : amount.kind === "extra"
          ? { ...amount, by: amount.each ? share * amount.by : portions[i] }
          : share < 1
            ? {
                kind: "percent",
                change: share * (amount.kind === "percent" ? amount.change : -100),
                gradual: false,
              }
            : amount;
    return countPresent(summandsOf(one)) > 0 ? statedProposal(own, one).edits : [];
  });
  return { edits, summary: summary + scopeOf(subject, pieces) };
}

/** The edits that carry out the policy's choice. On separate dates, a ramp or a spike is a plain shift. */
export function guessedOnPieces(
  option: Option,
  subject: Subject,
  pieces: readonly Piece[],
  lasting: boolean,
): Proposal {
  if (pieces.every(({ first, when }, i) => !when && (i === 0 || first === pieces[i - 1].last + 1)))
    return guessedProposal(option, subject, lasting);
  checkCount(pieces.length);
  const plain: Option =
    option.action === "ramp" || option.action === "spike" ? { ...option, action: "shift" } : option;
  const proposals = pieces.map((piece) => guessedProposal(plain, { ...subject, ...piece }, false));
  const whole = pieces.map((piece) => ({ ...piece, days: undefined }));
  return {
    edits: proposals.flatMap(({ edits }) => edits),
    summary: proposals[0].summary + scopeOf(subject, whole),
  };
}

/** A note's text may leave the year open, so its summary says which dates it took. */
export function withDates(
  { edits, summary }: Proposal,
  subject: Subject,
  pieces: readonly Piece[],
): Proposal {
  const isNamed = subject.version === 1 || summary.includes(spanName(subject.series, pieces[0]));
  return { edits, summary: isNamed ? summary : `${summary} (${spanName(subject.series, subject)})` };
}

/** Which rows are meant, where their first and last do not say it. */
function scopeOf({ series }: Subject, pieces: readonly Piece[]): string {
  if (isPlain(pieces)) return "";
  const [{ when }] = pieces;
  if (when) return ` ${whenInWords(when)}`;
  const shares = pieces.flatMap(({ days }) => (days ? `${days[0]} of ${days[1]} days` : []));
  if (shares.length > 0)
    return `, pro rata: ${shares.length > NAMED_PIECES ? `parts of ${shares.length} rows` : formatList(shares)}`;
  return pieces.length > NAMED_PIECES
    ? `, ${counted(pieces.length, "time")}`
    : `: ${formatList(pieces.map((piece) => spanName(series, piece)))}`;
}

/** Parts of `all` that go by the weights, and add up to it exactly. */
function inShares(all: number, weights: readonly number[], decimals: number): number[] {
  const precision = new Precision(decimals, Math.abs(all));
  const total = sum(weights);
  let [running, given] = [0, 0];
  return weights.map((weight) => {
    running += total > 0 ? weight / total : 1 / weights.length;
    const [before, due] = [given, precision.toUnits(running * all)];
    given = due;
    return precision.fromUnits(due - before);
  });
}

/** A total for each period of the note, which counts from that of the same dates a period earlier. */
function againstEarlier(
  amount: Amount & { kind: "percent" | "extra" },
  subject: Subject,
  pieces: readonly Piece[],
  { unit, year, month, chains }: Reference,
): Edit[] {
  const { series, version } = subject;
  const calendar = RowCalendar.of(series);
  if (!calendar) throw new InputError(`The file has no time column, so it has no earlier ${unit}.`);
  if (pieces.some(({ days }) => days) || calendar.rowsPer(unit) < 0.99)
    throw new InputError(
      `Only whole rows can be compared with an earlier ${unit}. Name whole rows, and a longer period.`,
    );
  const isLevel = series.kind === "level" || series.kind === "percent" || series.kind === "stepped";
  const isMeter = series.kind === "cumulative" && version > 1;
  let values = subject.values;
  const periods = pieces.flatMap((piece) => periodsOf(piece, unit, calendar));
  const isLonger =
    calendar.periodOf(subject.last).start >= later(calendar.periodOf(subject.first).start, 1, unit);
  const isOneMonth = ({ first, last }: Span): boolean => {
    const [{ start }, { end }] = [calendar.periodOf(first), calendar.periodOf(last)];
    return monthNumber(start) === monthNumber(end - 1) && end - start > 25 * DAY;
  };
  if (month && !isOneMonth(subject))
    throw new InputError(
      `Only a whole month can be compared with ${month.name}. Name one, or give a plain amount.`,
    );
  if (isLonger && !chains && year === undefined)
    throw new InputError(
      `The dates cover more than a ${unit}, so it is unclear which ${unit} they count from. Write a note for each, or say "${unit} on ${unit}".`,
    );
  if (isLonger && isMeter) throw new InputError(`On a meter, write a note for each ${unit}.`);
  return periods.flatMap((piece): Edit[] => {
    const own = { ...subject, ...piece, values };
    const [{ start }, { end }] = [calendar.periodOf(piece.first), calendar.periodOf(piece.last)];
    const yearsBack = new Date(start).getUTCFullYear() - (year ?? NaN);
    const monthsBack = new Date(start).getUTCMonth() + 1 - (month?.number ?? NaN);
    const back = month
      ? year
        ? 12 * yearsBack + monthsBack
        : (monthsBack + 12) % 12 || 12
      : year
        ? yearsBack
        : 1;
    // Weekly rows, and days that are picked by their weekday, are compared 52 weeks apart.
    const inWeeks =
      unit === "year" && (calendar.step === 7 * DAY || (pieces.length > 1 && calendar.step < DAY));
    const shifted = (clock: number): number =>
      inWeeks ? clock - 364 * DAY * back : later(clock, -back, unit);
    const rows =
      shifted(start) >= calendar.periodOf(0).start &&
      back !== 0 &&
      calendar.rowsIn({ start: shifted(start), end: shifted(end) });
    const [now, then] = [summandsOf(own), rows ? summandsOf({ ...own, ...rows }) : new Float64Array()];
    const count = countPresent(now);
    if (countPresent(then) === 0)
      throw new InputError(
        `The series has no values for ${month?.name ?? year ?? `the ${unit} before`} ${year || month ? "to compare with" : spanName(series, piece)}. Give other dates, or a plain amount.`,
      );
    if (count === 0) return [];
    const isWhole = count === now.length && countPresent(then) === then.length;
    const base = isWhole && !isLevel && !piece.when ? sum(then) : mean(then) * count;
    const total =
      amount.kind === "percent"
        ? base * (1 + amount.change / 100)
        : base + amount.by * (amount.each ? count : 1);
    const value = new Precision(series.decimals, Math.abs(total)).round(total);
    // The next period counts from this one as it will be.
    const [factor, lift] = sum(now) > 0 ? [value / sum(now), 0] : [1, (value - sum(now)) / count];
    if (isLonger)
      values = values.map((one, row) =>
        row >= piece.first && row <= piece.last ? one * factor + lift : one,
      );
    return [{ type: "total", ...placeOf(own), value, ...(version > 1 && { spread: "even" as const }) }];
  });
}

/** A piece in lengths of one `unit`, from its start. */
function periodsOf(piece: Piece, unit: Reference["unit"], calendar: RowCalendar): Piece[] {
  const spans: Span[] = [];
  const { start } = calendar.periodOf(piece.first);
  for (let [first, row] = [piece.first, piece.first]; row <= piece.last; row++) {
    const ends =
      calendar.step === 7 * DAY && unit === "year"
        ? start + 364 * DAY * (spans.length + 1)
        : later(start, spans.length + 1, unit);
    if (row < piece.last && calendar.periodOf(row + 1).start < ends) continue;
    spans.push({ first, last: row });
    first = row + 1;
  }
  return spans.map((span) => ({ ...piece, ...span }));
}
