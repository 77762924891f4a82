import { InputError } from "../errors.ts";
import { DAY, HOUR, MINUTE } from "./calendar.ts";
import { stampClock, type TimeAxis } from "./series.ts";
import { findGrid, type TimeGrid } from "./time-grid.ts";
import { clockChangeBetween, clocksSkip, type Moment, skippedTimes } from "./time-zones.ts";

/** The times that a regular grid has between two neighbouring rows of a series. */
export interface Gap {
  /** The series' last row before the gap. */
  readonly row: number;
  readonly moments: readonly Moment[];
}

/** Closed hours yield no rows, so the walk through a gap needs a limit of its own. */
const MOST_STEPS_IN_GAP = 5e6;

/**
 * Null if the steps are uneven. Throws InputError if more than `most` times are absent. The hour that the clocks skipped
 * is no gap: in the calendar's zone or, if it `guessesZone`, in any where just that hour is lacking.
 */
export function findGaps(time: TimeAxis, most: number, guessesZone = false): Gap[] | null {
  const { rows, instants, walls } = lastOfEachTime(time);
  if (rows.length < 3) return [];
  const grid = findGrid(instants, walls, time.numbering);
  if (!grid) return null;

  const { ticks, step } = grid;
  const momentAt = (i: number) => ({ instant: instants[i], offset: time.offsets?.[rows[i]] ?? 0 });
  const keepsStep = (i: number) => (ticks[i + 1] - ticks[i]) % step === 0;
  const gaps: Gap[] = [];
  const isSkipped = skippedTimes(time);
  let room = most;
  let origin = ticks[0];
  for (let i = 0; i + 1 < ticks.length; i++) {
    if (ticks[i + 1] - ticks[i] === step) {
      origin = ticks[i];
      continue;
    }
    // A stray time does not move the grid, but a logger that restarts on another minute does.
    if (keepsStep(i - 1) || keepsStep(i)) origin = ticks[i];
    // A row that is a little early or late stands for the time nearest to it.
    const first = Math.round((ticks[i] - origin) / step) + 1;
    const count = Math.round((ticks[i + 1] - origin) / step) - first;
    if (count <= 0) continue;
    if (count > MOST_STEPS_IN_GAP) throw tooMany(walls);
    const moments: Moment[] = [];
    for (const moment of openMoments(grid, origin + first * step, count, momentAt(i), momentAt(i + 1))) {
      if (isSkipped(moment.instant)) continue;
      if (--room < 0) throw tooMany(walls);
      moments.push(moment);
    }
    const isClockChange =
      guessesZone && !time.offsets && !time.calendar?.zone && isSkippedHour(moments, step / 1000, walls);
    if (moments.length > 0 && !isClockChange) gaps.push({ row: rows[i], moments });
  }
  return gaps;
}

/** The series without its repeated times. */
export function lastOfEachTime(time: TimeAxis) {
  const { length } = time.instants;
  const rows = new Uint32Array(length);
  const instants = new Float64Array(length);
  const walls = time.offsets ? new Float64Array(length) : instants;
  let count = 0;
  for (let row = 0; row < length; row++) {
    if (row + 1 < length && time.instants[row] === time.instants[row + 1]) continue;
    rows[count] = row;
    walls[count] = stampClock(time, row);
    instants[count++] = time.instants[row];
  }
  return {
    rows: rows.subarray(0, count),
    instants: instants.subarray(0, count),
    walls: walls.subarray(0, count),
  };
}

/** A file that has that hour in another spring keeps standard time. */
function isSkippedHour(moments: readonly Moment[], step: number, walls: Float64Array): boolean {
  if (moments.length * step !== HOUR) return false;
  const isSkipped = (at: number): boolean => clocksSkip(HOUR * Math.floor(at / HOUR));
  const others = [-53, -52, 52, 53].map((weeks) => moments[0].instant + 7 * weeks * DAY);
  return isSkipped(moments[0].instant) && !others.some((at) => walls.includes(at) && isSkipped(at));
}

function* openMoments(grid: TimeGrid, first: number, count: number, earlier: Moment, later: Moment) {
  const change = clockChangeBetween(earlier, later);
  for (let i = 0; i < count; i++) {
    const time = grid.timeAt(first + i * grid.step);
    const instantBeside = ({ offset }: Moment) => (grid.local ? time - offset * MINUTE : time);
    const side = instantBeside(earlier) < change ? earlier : later;
    const instant = instantBeside(side);
    const wasSkipped = side === later && instant < change;
    if (!wasSkipped && grid.isOpen(instant + side.offset * MINUTE, later.instant - earlier.instant))
      yield { instant, offset: side.offset };
  }
}

function tooMany(walls: Float64Array): InputError {
  let widest = 1;
  for (let i = 2; i < walls.length; i++) {
    if (walls[i] - walls[i - 1] > walls[widest] - walls[widest - 1]) widest = i;
  }
  const [from, to] = [widest - 1, widest].map((i) =>
    new Date(walls[i]).toISOString().slice(0, 16).replace("T", " "),
  );
  return new InputError(
    `Too many rows are absent to insert them; the longest gap runs from ${from} to ${to}. Correct those times if one is mistyped, or split the file there.`,
  );
}
