import { DAY, dateAt, monthNamed } from "../../data/calendar.ts";
import { isMonotonic, spacingOf } from "../../data/step.ts";
import { quoted } from "../../phrases.ts";
import { type Column, sampleTexts } from "../text/column.ts";
import { lacksYears, type Times } from "./date-column.ts";
import { parseElapsed } from "./stamp.ts";

/** 1970, or the nearest year from which a series meets its 29 February in a leap year. */
const FIRST_YEARS = [1970, 1972, 1971, 1969];
const LEAP_YEAR = 1972;

/** Times of day without a date, or days without a year. Null unless all can be read and are in sequence. */
export function readPartialTimes(column: Column, warnings: string[]): Times | null {
  return readTimesOfDay(column, warnings) ?? readDaysOfYear(column, warnings);
}

function readTimesOfDay(column: Column, warnings: string[]): Times | null {
  if (sampleTexts(column, 20).some((text) => Number.isNaN(parseElapsed(text)))) return null;
  const clocks = new Float64Array(column.rows).map((_, row) => parseElapsed(column.text(row)));
  const days = countTurns(clocks, DAY);
  if (!days) return null;
  warnings.push(
    `${quoted(column.name)} has no dates, so times such as ${quoted(column.text(0))} count as hours and minutes from the start of 1 January 1970.`,
  );
  return {
    wall: clocks.map((clock, row) => clock + DAY * days[row]),
    offsets: null,
    spelling: "times of day",
  };
}

function readDaysOfYear(column: Column, warnings: string[]): Times | null {
  if (!lacksYears(column)) return null;
  const wall = placeDays(column.rows, (row) => {
    const text = column.text(row);
    return [monthNamed(text.replace(/\P{L}/gu, "")), Number(text.replace(/\D/g, ""))];
  });
  if (wall) warnOfYears(column, wall, warnings);
  return wall && { wall, offsets: null, spelling: "days without a year" };
}

/** Midnight on each row's month and day, in years that run on from about 1970. Null unless they are in sequence. */
export function placeDays(
  rows: number,
  dayOf: (row: number) => [month: number, day: number],
): Float64Array | null {
  const days = new Float64Array(rows).map((_, row) => dateAt(LEAP_YEAR, ...dayOf(row)));
  const years = days.every((day) => day === days[0]) ? new Uint32Array(rows) : countTurns(days, 366 * DAY);
  if (!years) return null;
  for (const first of FIRST_YEARS) {
    const wall = days.map((_, row) => dateAt(first + years[row], ...dayOf(row)));
    if (wall.includes(Number.NaN)) continue;
    // Jan-22, Jan-23, Feb-22, Feb-23 may be months of several years, sorted by name.
    const { distinct, coverage } = spacingOf(wall);
    return distinct > 1 && coverage < 0.5 ? null : wall;
  }
  return null;
}

export function warnOfYears(column: Column, wall: Float64Array, warnings: string[]): void {
  warnings.push(
    `${quoted(column.name)} has no years, so its days were placed from ${new Date(wall[0]).getUTCFullYear()} on and fall on other weekdays than they did. Add the year if weekdays matter.`,
  );
}

/** How often a cycle has come round by each row. Null if the rows are not plainly in sequence. */
function countTurns(places: Float64Array, cycle: number): Uint32Array | null {
  if (places.includes(Number.NaN) || places.every((place) => place === places[0])) return null;
  const turns = new Uint32Array(places.length);
  // Small steps back are a file with the newest row first, whereas a long one is the cycle's end.
  const fallsFar = places.some((place, row) => row > 0 && places[row - 1] - place > cycle / 2);
  if (!fallsFar) return isMonotonic(places) ? turns : null;
  for (let row = 1; row < places.length; row++) {
    const fall = places[row - 1] - places[row];
    if (fall > 0 && (fall <= cycle / 2 || fall > cycle)) return null;
    turns[row] = turns[row - 1] + (fall > 0 ? 1 : 0);
  }
  return turns;
}
