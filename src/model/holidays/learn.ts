import { DAY } from "../../data/calendar.ts";
import type { TimeAxis } from "../../data/series.ts";
import { countPresent, extent, groupBy, mean, presentEnd, standardDeviation } from "../../math/vector.ts";
import { type DayEffect, explain, fitFamily, type Noise, type Sighting } from "./day-effect.ts";
import { DayTable } from "./day-table.ts";
import { occasionsIn } from "./occasions.ts";
import { noiseOf, PEERS, recurringIn } from "./recurring.ts";

/**
 * What holidays, events and the days around them do to each row of a series, past and future: see `DayEffect`. It holds
 * no levels, so it stays true of values that were scaled since.
 */
export interface Holidays {
  readonly rests: Float64Array;
  /** Zero on an ordinary row, and `CLOSED` on one that is expected to be zero. */
  readonly lifts: Float64Array;
  readonly doubts: Float64Array;
  readonly noise: Noise;
}

export const CLOSED = -Infinity;

/** A date can have come round twice, with some weeks to compare it with. */
const LEAST_DAYS_TO_RECUR = 380;
const SAMPLED_DAYS = 200;
const LEAST_DAYS = 8;
/** An effect under this share of a day's noise is left out. */
const NEGLIGIBLE = 0.1;

/** Undefined where no day is special. */
export function learnHolidays(values: Float64Array, time: TimeAxis | null): Holidays | undefined {
  if (!time) return undefined;
  const { days = [] } = time;
  const mayRecur = isLongEnough(values, time);
  const whole = { first: 0, last: values.length - 1 };
  const daily = days.length > 0 || mayRecur ? DayTable.of(values, time, whole, 1) : null;
  if (!daily) return undefined;
  const unit = unitOf(values, daily);
  const occasions = occasionsIn(daily, days, (taken) => (mayRecur ? recurringIn(daily, unit, taken) : []));
  const table = occasions.length > 0 && unit !== 0 ? DayTable.of(values, time, whole) : null;
  if (!table) return undefined;
  // Where holidays crowd the rows, as they do weeks, the lines near them have to serve as peers.
  const crowded = new Set(occasions.map(({ line }) => line)).size > table.lines / 2;
  for (const { line, nearby } of occasions) if (!nearby || !crowded) table.special[line] = 1;
  const noise = noiseIn(table, unit);
  if (!noise) return undefined;

  const effects = new Map<number, DayEffect & { size: number }>();
  for (const family of groupBy(occasions, (one) => one.family).values()) {
    const names = [...groupBy(family, ({ name }) => name).values()];
    const sightings = names.map((own) => own.flatMap(({ line }) => sightingOf(table, line, unit) ?? []));
    fitFamily(sightings, noise, family[0].nearby).forEach((effect, i) => {
      const size = sizeOf(effect, sightings[i].length > 0 ? sightings[i] : sightings.flat(), unit);
      // Of two occasions on one day, the stronger decides.
      for (const { line } of names[i])
        if (size > (effects.get(line)?.size ?? NEGLIGIBLE * noise.level))
          effects.set(line, { ...effect, size });
    });
  }
  if (effects.size === 0) return undefined;
  const [rests, lifts, doubts] = [0, 1, 2].map(() => new Float64Array(values.length));
  table.cellOfRow.forEach((cell, row) => {
    const effect = effects.get(Math.floor(cell / table.slots));
    if (!effect) return;
    rests[row] = effect.rest;
    lifts[row] = effect.closed ? CLOSED : effect.lifts[cell % table.slots] || Number.MIN_VALUE;
    doubts[row] = effect.doubt;
  });
  return { rests, lifts, doubts, noise };
}

/** The `yearlyNames` of the dates that are unusual year after year, beside the calendar's own days. */
export function recurringDates(values: Float64Array, time: TimeAxis): Set<string> {
  const daily =
    isLongEnough(values, time) && DayTable.of(values, time, { first: 0, last: values.length - 1 }, 1);
  if (!daily || daily.days > 1) return new Set();
  const unit = unitOf(values, daily);
  const taken = new Set(time.days?.map(({ day }) => daily.lineOf(day)));
  return new Set(unit === 0 ? [] : recurringIn(daily, unit, taken).map(({ name }) => name));
}

function isLongEnough(values: Float64Array, { instants }: TimeAxis): boolean {
  return instants[presentEnd(values) - 1] - instants[0] >= LEAST_DAYS_TO_RECUR * DAY;
}

/** Null where effects are shares of the level. They are not where it is often zero, or below. */
export function unitOf(values: Float64Array, daily: DayTable): number | null {
  const [least, most] = extent(values);
  const positive = daily.cells.filter((value) => value > 0).length;
  return least >= -0.03 * most && positive > 0.6 * countPresent(daily.cells)
    ? null
    : standardDeviation(values);
}

function sightingOf(table: DayTable, line: number, unit: number | null): Sighting | null {
  if (table.actual(line).every(Number.isNaN)) return null;
  const all = table.usual(line, PEERS);
  const actual = table.actual(line).map((value, slot) => value + 0 * all[slot]);
  const usual = all.map((value, slot) => value + 0 * actual[slot]);
  // A day that is closed anyway shows nothing.
  const tells =
    2 * countPresent(actual) >= countPresent(all) &&
    (unit === null ? mean(usual) > 0 : countPresent(actual) > 0);
  return tells ? { actual, usual, atRest: table.atRest(line, PEERS, usual) } : null;
}

function noiseIn(table: DayTable, unit: number | null): Noise | null {
  const ordinary = Array.from(table.special.keys()).filter(
    (line) => !table.special[line] && !table.actual(line).every(Number.isNaN),
  );
  // A stride of whole weeks would meet one weekday alone.
  const stride = Math.ceil(ordinary.length / SAMPLED_DAYS);
  const seen = ordinary
    .filter((_, i) => i % (stride % 7 ? stride : stride + 1) === 0)
    .flatMap((line) => sightingOf(table, line, unit) ?? []);
  if (seen.length < LEAST_DAYS) return null;
  const explained = seen.map((one) => explain(one, 0, unit));
  const misfits = Float64Array.from(explained, ({ misfit }) => Math.sqrt(misfit));
  return {
    unit,
    level: noiseOf(Float64Array.from(explained, ({ lift }) => lift)),
    shape: table.slots > 1 ? (1.28 * noiseOf(misfits)) ** 2 : 0,
    zeros: seen.filter(({ actual }) => actual.every((value) => !value)).length / seen.length,
  };
}

/** How far an effect moves the slots of the days that it was seen on, on average, in the units of lifts. */
function sizeOf({ rest, lifts, closed }: DayEffect, seen: readonly Sighting[], unit: number | null): number {
  if (closed) return Infinity;
  const moves = seen.map(
    ({ usual, atRest }) =>
      mean(
        usual.map((value, slot) => Math.abs(rest * (atRest[slot] - value) + lifts[slot] * (unit ?? value))),
      ) / (unit ?? mean(usual)),
  );
  return mean(Float64Array.from(moves));
}
