import { lowerBound } from "../../math/vector.ts";
import { DAY, MINUTE } from "../calendar.ts";
import { onItsCalendar } from "../calendars/on-calendar.ts";
import type { TimeAxis } from "../series.ts";
import { clockChangeBetween, futureOffsets, offsetsOf, skippedTimes } from "../time-zones.ts";

/** An axis' local clock at any time, and not just at its rows. */
export class Clock {
  /** Whether the clocks skipped a time that stamps without offsets could name. */
  readonly skips: (wall: number) => boolean;
  private readonly stamped: (instant: number) => number;
  private readonly local: (instant: number) => number;

  constructor(private readonly time: TimeAxis) {
    const zone = time.calendar?.zone;
    this.stamped = stampOffsets(time);
    this.local = zone && time.offsets ? offsetsOf(zone) : this.stamped;
    // Dates skip nothing, but the hours that are made of them do.
    const skips = skippedTimes({ ...time, instants: Float64Array.of(1) });
    // A file that has such an hour keeps standard time all year.
    this.skips = time.instants.some(skips) ? () => false : skips;
  }

  wallAt(instant: number): number {
    return instant + MINUTE * this.local(instant);
  }

  /** When the clock shows a time: never if it was skipped, and twice if it repeats. */
  instantsAt(wall: number): number[] {
    if (!this.time.offsets) return this.skips(wall) ? [] : [wall];
    const candidates = new Set([-DAY, DAY].map((away) => wall - MINUTE * this.local(wall + away)));
    return [...candidates].filter((instant) => this.wallAt(instant) === wall);
  }

  /** When the clock first shows a time, or passes over it. */
  instantAt(wall: number): number {
    return this.instantsAt(wall)[0] ?? wall - MINUTE * this.local(wall - DAY);
  }

  /** An axis on this clock and calendar, with other rows. */
  axisOf(times: ArrayLike<number>, traits: Pick<TimeAxis, "closes" | "partsClose" | "numbering">): TimeAxis {
    const instants = Float64Array.from(times);
    const offsets = this.time.offsets && Int16Array.from(instants, this.stamped);
    return onItsCalendar({ instants, offsets, calendar: this.time.calendar, ...traits });
  }
}

/** The offset that the file's stamps have, or would have, at any instant. */
function stampOffsets(time: TimeAxis): (instant: number) => number {
  const { instants, offsets } = time;
  const beyond = futureOffsets(time);
  if (!offsets) return beyond;
  const changes = new Map<number, number>();
  const momentAt = (row: number) => ({ instant: instants[row], offset: offsets[row] });
  return (instant) => {
    const next = lowerBound(instants, instant);
    if (instants[next] === instant) return offsets[next];
    if (next === 0 || next === instants.length) return beyond(instant);
    if (offsets[next - 1] === offsets[next]) return offsets[next];
    const change = changes.get(next) ?? clockChangeBetween(momentAt(next - 1), momentAt(next));
    changes.set(next, change);
    return offsets[instant < change ? next - 1 : next];
  };
}
