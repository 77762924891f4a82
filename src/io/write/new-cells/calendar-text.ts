import { MINUTE, monthNamed } from "../../../data/calendar.ts";
import {
  type Part,
  partsNamed,
  SEASONS,
  type Stamp,
  stampOf,
} from "../../../data/calendar-columns/formulas.ts";
import {
  learnCycle,
  learnFormula,
  type Rule,
  sampleRows,
  stampAt,
} from "../../../data/calendar-columns/rules.ts";
import { capitalised } from "../../../phrases.ts";
import { completeNames, namesMatching } from "../../time/time-names.ts";
import type { Lane, Spell } from "./lane.ts";

const PIECE = /\d+|\p{L}+\.?|[^\d\p{L}]+/gu;
const MOST_PIECES = 12;
/** From winter on. */
const SEASON_NAMES = [
  "winter spring summer autumn",
  "winter spring summer fall",
  "winter frühling sommer herbst",
  "hiver printemps été automne",
  "invierno primavera verano otoño",
  "inverno primavera estate autunno",
  "inverno primavera verão outono",
  "winter lente zomer herfst",
  "djf mam jja son",
].flatMap((names) =>
  [(name: string) => name, capitalised, (name: string) => name.toUpperCase()].map((inCase) =>
    names.split(" ").map(inCase),
  ),
);
/** From the working day on. */
const DAY_KINDS = ["false true", "no yes", "n y", "weekday weekend", "nein ja", "non oui"]
  .flatMap((pair) => [pair.split(" "), pair.split(" ").reverse()])
  .flatMap((pair) => [pair, pair.map(capitalised), pair.map((name) => name.toUpperCase())]);

/** Spells a column that follows from the calendar, such as "Tue", "FY24 Q3" or "Off-peak". Null for any other. */
export function learnCalendarText({ heading, time, text }: Lane): Spell | null {
  if (!time) return null;
  const sample = sampleRows(time.instants.length);
  const rows = sample.filter((row) => text(row) !== "");
  const [texts, named] = [rows.map(text), partsNamed(heading)];
  // "Budget 2024" and a person called May stay as they are.
  if (rows.length === 0 || (named.size === 0 && new Set(texts).size === 1)) return null;
  const stamps = rows.map((row) => stampAt(time, row));
  const rule =
    (rows.length >= sample.length / 2 ? byPieces(stamps, texts, named) : null) ??
    learnCycle(
      sample.map((row) => stampAt(time, row)),
      sample.map(text),
      named,
    );
  if (!rule) return null;
  return ({ instant, offset }) => {
    const wall = instant + offset * MINUTE;
    return rule(stampOf(instant, wall, wall - (time.closes ? 1 : 0)));
  };
}

function byPieces(
  stamps: readonly Stamp[],
  texts: readonly string[],
  named: ReadonlySet<Part>,
): Rule<string> | null {
  const split = texts.map((text) => text.match(PIECE) ?? []);
  const [first] = split;
  if (first.length > MOST_PIECES || split.some(({ length }) => length !== first.length)) return null;
  const hasYear = first.some((piece) => Math.abs(+piece - stamps[0].year) <= 1);
  const prefixed = partsNamed(first.filter((piece) => /^\p{L}/u.test(piece)).join(" "));
  const rules: Rule<string>[] = [];
  let follows = false;
  for (const index of first.keys()) {
    const pieces = split.map((all) => all[index]);
    const own = [...partsNamed(first[index - 1] ?? ""), ...named, ...prefixed];
    // Beside a year, a number is some part of it.
    const parts = new Set<Part>(
      hasYear ? [...own, "year", ...(own.length > 0 ? [] : ["month" as const])] : own,
    );
    const rule = /^\d/.test(first[index])
      ? byNumber(stamps, pieces, parts, first.length === 1)
      : byName(stamps, pieces, named);
    if (!rule && new Set(pieces).size > 1) return null;
    follows ||= rule !== null;
    rules.push(rule ?? (() => first[index]));
  }
  return follows ? (stamp) => rules.map((rule) => rule(stamp)).join("") : null;
}

function byNumber(
  stamps: readonly Stamp[],
  pieces: readonly string[],
  named: ReadonlySet<Part>,
  isAlone: boolean,
): Rule<string> | null {
  const rule = learnFormula(stamps, pieces.map(Number), named);
  const isPadded = !isAlone || pieces.some((piece) => /^0\d/.test(piece));
  const width = pieces.reduce((least, { length }) => Math.min(least, length), Infinity);
  return rule && ((stamp) => String(rule(stamp)).padStart(isPadded ? width : 0, "0"));
}

/** Names that the file has not shown yet come from the list that holds those that it has. */
function byName(
  stamps: readonly Stamp[],
  pieces: readonly string[],
  named: ReadonlySet<Part>,
): Rule<string> | null {
  const seenBy = (of: (stamp: Stamp) => number) => {
    const seen = new Map(stamps.map((stamp, i) => [of(stamp), pieces[i]]));
    return stamps.every((stamp, i) => seen.get(of(stamp)) === pieces[i]) ? seen : null;
  };
  const months = seenBy(({ month }) => month - 1);
  if (months && [...months].every(([month, name]) => monthNamed(name) === month + 1)) {
    const names = completeNames("month", months);
    return ({ month }) => names[month - 1];
  }
  const days = seenBy(({ weekday }) => weekday);
  const weekdays = days && namesMatching("weekday", days);
  if (weekdays) return ({ weekday }) => weekdays[weekday];
  const seasons = [0, 2].flatMap((south) => SEASONS.map((of) => (stamp: Stamp) => (of(stamp) + south) % 4));
  const listed = [
    ...seasons.map((of) => ({ of, lists: SEASON_NAMES })),
    ...(named.has("weekend")
      ? [{ of: ({ weekday }: Stamp) => Number(weekday % 6 === 0), lists: DAY_KINDS }]
      : []),
  ];
  for (const { of, lists } of listed) {
    const names = lists.find((list) => stamps.every((stamp, i) => list[of(stamp)] === pieces[i]));
    if (names) return (stamp) => names[of(stamp)];
  }
  return null;
}
