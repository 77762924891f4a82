import { countPresent, groupBy } from "../../math/vector.ts";
import type { Series, TimeAxis } from "../series.ts";
import { periodDay } from "../series.ts";
import { partsNamed, type Stamp } from "./formulas.ts";
import { holidayLookup, learnFlag } from "./holiday-flags.ts";
import { learnCycle, learnFormula, type Rule, sampleRows, stampAt } from "./rules.ts";

/** How a series that measures nothing gets its value at any row of some times. */
export interface Given {
  readonly by: NonNullable<Series["given"]>;
  at(time: TimeAxis | null, row: number): number;
}

/** With fewer, equal values may be chance, or the few entries of a column that is mostly empty. */
const CONSTANT = { rows: 3, share: 0.9 };
/** Without a telling name, only a few small numbers pass for codes of a cycle. */
const MOST_CODES = 4;

/** The series that follow from the calendar or never change. Each has a measured one beside it on its rows. */
export function findGiven(all: readonly Series[]): Map<Series, Given> {
  const found = new Map<Series, Given>();
  for (const [time, own] of groupBy(all, (series) => series.time)) {
    if (own.length < 2) continue;
    const rows = sampleRows(own[0].values.length);
    const stamps = time && rows.map((row) => stampAt(time, row));
    const given = own.map(
      (series) => byHolidays(series) ?? (stamps && byCalendar(series, rows, stamps)) ?? constant(series),
    );
    if (given.every(Boolean)) continue;
    for (const [i, one] of given.entries()) if (one) found.set(own[i], one);
  }
  return found;
}

/** The value of a series that has only one; undefined for any other. */
export function constantOf(values: Float64Array): number | undefined {
  const first = values.find((value) => !Number.isNaN(value));
  return values.every((value) => value === first || Number.isNaN(value)) ? first : undefined;
}

function constant({ values }: Series): Given | null {
  const value = constantOf(values);
  if (value === undefined || countPresent(values) < Math.max(CONSTANT.rows, CONSTANT.share * values.length))
    return null;
  return { by: "constant", at: () => value };
}

/** Ones and zeros that mark the calendar's holidays, or its working days. */
function byHolidays({ name, values, time }: Series): Given | null {
  if (!time?.days || values.some((value) => value !== 0 && value !== 1 && !Number.isNaN(value))) return null;
  const seen = new Map<number, boolean>();
  values.forEach((value, row) => {
    if (!Number.isNaN(value))
      seen.set(periodDay(time, row), value === 1 || seen.get(periodDay(time, row)) === true);
  });
  const flag = learnFlag(name.split(" / ").at(-1) ?? "", seen, time);
  if (!flag) return null;
  const lookups = new Map<TimeAxis, ReturnType<typeof holidayLookup>>();
  const at = (grown: TimeAxis | null, row: number): number => {
    if (!grown) return Number.NaN;
    if (!lookups.has(grown)) lookups.set(grown, holidayLookup(grown));
    const day = periodDay(grown, row);
    return Number(flag(lookups.get(grown)?.(day) !== undefined, day));
  };
  return { by: "calendar", at };
}

function byCalendar(
  { name, values, time }: Series,
  rows: readonly number[],
  all: readonly Stamp[],
): Given | null {
  const stamps = all.filter((_, i) => !Number.isNaN(values[rows[i]]));
  const numbers = rows.map((row) => values[row]).filter((value) => !Number.isNaN(value));
  if (!time || numbers.length < Math.max(2, rows.length / 2) || !numbers.every(Number.isInteger)) return null;
  // In a long table the id comes first.
  const named = partsNamed(name.split(" / ").at(-1) ?? "");
  const distinct = new Set(numbers);
  const areCodes = distinct.size <= MOST_CODES && [...distinct].every((code) => code >= 0 && code <= 9);
  const rule: Rule<number> | null =
    learnFormula(stamps, numbers, named) ??
    (areCodes || named.size > 0 ? learnCycle(stamps, numbers, named) : null);
  if (!rule) return null;
  const holds = (value: number, row: number) =>
    Number.isNaN(value) || (rule(stampAt(time, row)) ?? value) === value;
  if (rows.length < values.length && !values.every(holds)) return null;
  return { by: "calendar", at: (grown, row) => (grown && rule(stampAt(grown, row))) ?? Number.NaN };
}
