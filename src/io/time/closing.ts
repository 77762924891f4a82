import { DAY, HOUR, sinceMidnight } from "../../data/calendar.ts";
import { isMonotonic, spacingOf } from "../../data/step.ts";
import { isCurrent } from "../edition.ts";
import { mentionsHour, wordsOf } from "../layout/vocabulary.ts";
import type { ReadOptions } from "../table.ts";
import { LOOKS_CLOSING } from "./open-warnings.ts";
import type { TimeColumns } from "./split-time.ts";

/** Ends the `spelling` of times whose 00:00 stands under the date of the day that it closes. */
export const MIDNIGHT_LAST = "00:00 last";

const END_WORD =
  /(?:^| )(?:(?:hour|interval|period|time)?end(?:e|ed|ing|time|date|zeit)?|he|until|bis|fin|fine|fim|hasta|eind(?:e|tijd)?|slutt?(?:id|tid)?)(?: |$)|(?:^|time |date |valid |period )to(?: |$)/;
export const START_WORD = /(?:^| )(?:start|begin\p{L}*|from|von|debut)(?: |$)/u;
const HOUR_24 =
  /(?:^|[ T_])24[:.h]?00|[-/.]\d{4} 24$|^(?:\d{8}[-T_:. ]?|\d{4}[-/]\d\d[-/]\d\d[-T_:. ])24(?::?00){0,2}Z?$/;
const SAMPLED_ROWS = 100_000;
const SAMPLED_MIDNIGHTS = 8;

/** Whether the cells of a time that falls at midnight give it as hour 24 of the day before. */
export function givesHour24(cells: readonly string[], columns: readonly { heading: string }[]): boolean {
  return cells.some(
    (text, index) =>
      HOUR_24.test(text) ||
      (/^(?:HE? ?)?2[45]$/i.test(text) && (/^H/i.test(text) || mentionsHour(columns[index].heading))),
  );
}

/** Whether the headings of a time call it the end of something. */
export function namesEnd(columns: readonly { heading: string }[]): boolean {
  const headings = columns.map(({ heading }) => wordsOf(heading));
  return headings.some((words) => END_WORD.test(words)) && !headings.some((words) => START_WORD.test(words));
}

/** Whether each stamp is the end of the interval that its row stands for. */
export function stampsClose(times: TimeColumns, options: ReadOptions, warnings: string[]): boolean {
  if (options.stamps) return options.stamps === "end";
  return isCurrent(options) && (areWrittenAsEnds(times) || fillDaysAsEnds(times.wall, warnings));
}

/** Stamps from one step after midnight to midnight very likely close. Short of whole days, that is only a warning. */
function fillDaysAsEnds(wall: Float64Array, warnings: string[]): boolean {
  let [first, last] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let row = 0; row < wall.length; row++) {
    if (wall[row] < first) first = wall[row];
    if (wall[row] > last) last = wall[row];
  }
  if (sinceMidnight(last) !== 0 || sinceMidnight(first) === 0) return false;
  const { step, evenness } = spacingOf(wall);
  if (sinceMidnight(first) !== step || evenness < 0.6) return false;
  const areWhole = evenness === 1 && step <= HOUR;
  warnings.push(
    areWhole
      ? `${LOOKS_CLOSING}, so each was taken as the end of its interval, and 00:00 counts in the day before. If not, set the stamps to "start" (--stamps start).`
      : `${LOOKS_CLOSING}. If each is the end of its interval, so that 00:00 counts in the day before, set the stamps to "end" (--stamps end).`,
  );
  return areWhole;
}

function areWrittenAsEnds({ wall, columns, spelling }: TimeColumns): boolean {
  if (spelling.endsWith(MIDNIGHT_LAST)) return true;
  const sample = wall.subarray(0, SAMPLED_ROWS);
  // A date alone includes its day, even as "period end".
  if (!sample.some((time) => sinceMidnight(time) > 0)) return false;
  if (namesEnd(columns)) return true;
  const midnights: number[] = [];
  for (let row = 0; row < sample.length && midnights.length < SAMPLED_MIDNIGHTS; row++) {
    if (sinceMidnight(sample[row]) === 0) midnights.push(row);
  }
  const cellsOf = (row: number) => columns.map((column) => column.text(row));
  return midnights.length > 0 && midnights.every((row) => givesHour24(cellsOf(row), columns));
}

/** Some meters give a day's last reading as 00:00 under that day's date, after 23:45. */
export function closeDays(times: TimeColumns, options: ReadOptions, warnings: string[]): TimeColumns {
  if (isMonotonic(times.wall)) return times;
  const wall =
    closedInOrder(times.wall) ??
    (isCurrent(options) ? (closedThroughout(times.wall, -1) ?? closedThroughout(times.wall, 1)) : null);
  if (!wall) return times;
  const first = wall.findIndex((time, row) => time > times.wall[row]);
  warnings.push(
    `00:00 after a day's other rows, first on line ${times.columns[0].line(first)}, was read as the end of that day.`,
  );
  return { ...times, wall, spelling: [times.spelling, MIDNIGHT_LAST].filter(Boolean).join(", ") };
}

const isLateInDay = (clock: number) => clock > DAY / 2 && clock < DAY;

/** Where that puts the whole file in order. */
function closedInOrder(written: Float64Array): Float64Array | null {
  const closes = (row: number) => isLateInDay(written[row - 1] - written[row]) && written[row] % DAY === 0;
  const wall = written.map((time, row) => (row > 0 && closes(row) ? time + DAY : time));
  return !isMonotonic(wall) || wall[1] < wall[0] || closes(1) ? null : wall;
}

/** Where every midnight has its day's last row on one side, as with several meters or the newest day first. */
function closedThroughout(written: Float64Array, side: 1 | -1): Float64Array | null {
  let latest = 0;
  for (let row = 0; row < written.length; row++) {
    if (written[row] % DAY !== 0 || written[row + side] === written[row]) continue;
    const clock = written[row + side] - written[row];
    if (!isLateInDay(clock)) return null;
    // The rows before it lead up to midnight.
    const before = written[row + 2 * side] - written[row];
    if (isLateInDay(before) && before <= clock) latest = Math.max(latest, clock);
  }
  return latest >= 21 * HOUR ? written.map((time) => (time % DAY === 0 ? time + DAY : time)) : null;
}
