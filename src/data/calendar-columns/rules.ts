import { DAY } from "../calendar.ts";
import { periodClock, type TimeAxis, wallClock } from "../series.ts";
import { CYCLES, FORMULAS, type Formula, type Part, type Stamp, stampOf } from "./formulas.ts";

/** A column's cell at a time; undefined where the file has not shown it. */
export type Rule<Cell> = (stamp: Stamp) => Cell | undefined;

/** Unless a heading vouches for it, a rule must have foretold this many changes, in a file of this many rows. */
const PROOF = { changes: 3, rows: 12 };
const SAMPLE = { latest: 500, spread: 2000 };
/** Steps of this share of a series fall in with no daily or weekly cycle. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export function stampAt(time: TimeAxis, row: number): Stamp {
  return stampOf(time.instants[row], wallClock(time, row), periodClock(time, row));
}

/** The rows that rules are learnt from, ascending: the latest, and others from all over. */
export function sampleRows(length: number): number[] {
  if (length <= SAMPLE.latest + SAMPLE.spread) return Array.from({ length }, (_, row) => row);
  const latest = Array.from({ length: SAMPLE.latest }, (_, i) => length - 1 - i);
  const spread = Array.from({ length: SAMPLE.spread }, (_, i) => Math.floor(((i * GOLDEN) % 1) * length));
  return [...new Set([...spread, ...latest])].sort((a, b) => a - b);
}

/**
 * The formula that gives every one of some numbers, in time order. In a short file a mere count is the day of the
 * month, so the heading must name the part, or the numbers must have come round.
 */
export function learnFormula(
  stamps: readonly Stamp[],
  numbers: readonly number[],
  named: ReadonlySet<Part>,
): Rule<number> | null {
  const changes = numbers.filter((number, i) => i > 0 && number !== numbers[i - 1]).length;
  const cameRound =
    changes >= PROOF.changes &&
    numbers.length >= PROOF.rows &&
    numbers.some((number, i) => number < numbers[i - 1]);
  const isNamed = ({ part }: Formula) => part !== null && named.has(part);
  const isCredible = (formula: Formula, shift: number): boolean => {
    // Unix time, perhaps of another zone or of the interval's end.
    if (formula.part === null)
      return changes > 0 && Math.abs(shift / formula.of(stamps[0])) < (32 * DAY) / 1e12;
    if (formula.shifts) return isNamed(formula) && (changes > 0 || (named.size === 1 && numbers[0] === 0));
    if (formula.isVariant && changes === 0 && !named.has("fiscal")) return false;
    return isNamed(formula) || cameRound || (formula.isTelling === true && changes > 0);
  };
  for (const formula of [...FORMULAS.filter(isNamed), ...FORMULAS.filter((one) => !isNamed(one))]) {
    const shift = formula.shifts ? numbers[0] - formula.of(stamps[0]) : 0;
    const rule = (stamp: Stamp) => formula.of(stamp) + shift;
    if (isCredible(formula, shift) && stamps.every((stamp, i) => rule(stamp) === numbers[i])) return rule;
  }
  return changes > 0 ? learnPacked(stamps, numbers) : null;
}

/** A time such as 202401312330 at a fixed distance from the row's own, as the end of its interval is. */
function learnPacked(stamps: readonly Stamp[], numbers: readonly number[]): Rule<number> | null {
  const digits = String(numbers[0]);
  if (!/^(?:19|20)(?:\d\d){3,6}$/.test(digits)) return null;
  const [century, year, month, ...rest] = (digits.match(/\d\d/g) ?? []).map(Number);
  const shift = Date.UTC(100 * century + year, month - 1, ...rest) - stamps[0].wall;
  const rule = ({ wall }: Stamp) =>
    +new Date(wall + shift).toISOString().replace(/\D/g, "").slice(0, digits.length);
  return stamps.every((stamp, i) => rule(stamp) === numbers[i]) ? rule : null;
}

/** Looks cells up by the part of the time with which they come round, if there is one. */
export function learnCycle<Cell>(
  stamps: readonly Stamp[],
  cells: readonly Cell[],
  named: ReadonlySet<Part>,
): Rule<Cell> | null {
  for (const { parts, of } of CYCLES) {
    const seen = new Map<number, Cell>();
    let [changes, foretold] = [0, 0];
    const fits = stamps.every((stamp, i) => {
      const known = seen.get(of(stamp));
      if (i > 0 && cells[i] !== cells[i - 1]) {
        changes++;
        if (known !== undefined) foretold++;
      }
      seen.set(of(stamp), cells[i]);
      return known === undefined || known === cells[i];
    });
    const isProven = foretold >= Math.max(PROOF.changes, changes / 3) && stamps.length >= PROOF.rows;
    const isNamed = changes > 0 && parts.some((part) => named.has(part));
    if (fits && (isProven || isNamed)) return (stamp) => lookUp(seen, of(stamp));
  }
  return null;
}

/** A day that the file has not shown, such as 29 February, is like those on either side if they agree. */
function lookUp<Cell>(seen: ReadonlyMap<number, Cell>, key: number): Cell | undefined {
  const [before, after] = [-1, 1].map((way) =>
    [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].map((far) => seen.get(key + way * far)).find((cell) => cell !== undefined),
  );
  return before === after ? before : undefined;
}
