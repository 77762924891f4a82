import {
  DAY,
  HOUR,
  MINUTE,
  monthNumber,
  onDayOfMonth,
  sinceMidnight,
  weekdayOf,
} from "../../../data/calendar.ts";
import { partsNamed } from "../../../data/calendar-columns/formulas.ts";
import { sampleRows } from "../../../data/calendar-columns/rules.ts";
import { type TimeAxis, wallClock } from "../../../data/series.ts";
import { futureOffsets, type Moment } from "../../../data/time-zones.ts";
import { unlessRefused } from "../../../errors.ts";
import { tallyOf } from "../../../math/tally.ts";
import { lowerBound } from "../../../math/vector.ts";
import type { ReadOptions } from "../../table.ts";
import { columnAt } from "../../text/column.ts";
import { fieldAt, recordAt } from "../../text/place.ts";
import type { Records } from "../../text/records.ts";
import { findTimes } from "../../time/time-column.ts";
import { TimeSpeller } from "../../time/time-speller.ts";
import type { Lane, Spell } from "./lane.ts";

/** Clock changes put a few rows out of step. */
const LEAST_FIT = 0.9;

type Relation = (moment: Moment) => number;

const wallOf = ({ instant, offset }: Moment) => instant + offset * MINUTE;

/** Spells a column of times that follow from the row's own: the end of its interval, or UTC beside local time. */
export function learnSecondTime(lane: Lane, records: Records, dates: ReadOptions["dates"]): Spell | null {
  const { time, heading } = lane;
  if (!time) return null;
  const sample = sampleRows(lane.rows.length).filter((index) => /\d.*\d.*\d/.test(lane.text(index)));
  const varies = sample.some((index) => lane.text(index) !== lane.text(sample[0]));
  if (
    sample.length === 0 ||
    (!varies && !partsNamed(heading).has("month") && !partsNamed(heading).has("week"))
  )
    return null;
  const at = (of: typeof recordAt) => Uint32Array.from(sample, (index) => of(lane.place, lane.rows[index]));
  const column = columnAt(records, { cells: { records: at(recordAt), fields: at(fieldAt) } }, "Date");
  const other = unlessRefused(() =>
    findTimes([column], { time: "Date", dates, stamps: "start", years: "actual" }, []),
  );
  if (!other || other.instants.some(Number.isNaN)) return null;

  const own = sample.map((index) => ({ instant: time.instants[index], offset: time.offsets?.[index] ?? 0 }));
  const relation = relationOf(own, other, lane.endOf);
  if (!relation) return null;
  const rows = Uint32Array.from(sample.keys());
  const layout = { columns: [column], spelling: other.spelling };
  const speller = new TimeSpeller(records, layout, { time: other, rows }, (wall) => wall);
  const ownZone = offsetsOf(time);
  const sharesZone = other.offsets?.every((offset, i) => offset === ownZone(other.instants[i]));
  const offsetAt = sharesZone ? ownZone : offsetsOf(other);
  const latest = new Map(Array.from(other.offsets ?? [], (offset, row) => [offset, row]));
  const spell = (moment: Moment, index: number): string | undefined => {
    const found = relation.of(moment);
    const instant = relation.isLocal ? found - offsetAt(found - moment.offset * MINUTE) * MINUTE : found;
    const offset = offsetAt(instant);
    const near = Math.min(lowerBound(sample, index), sample.length - 1);
    const model = (other.offsets?.[near] ?? 0) === offset ? near : latest.get(offset);
    return model === undefined ? undefined : speller.spell({ instant, offset }, model)[0];
  };
  // What passes for a time may be written in a way that cannot be spelled.
  const last = sample.length - 1;
  return [0, last].some((i) => spell(own[i], sample[i]) === column.text(i)) ? spell : null;
}

/** The relation that fits most rows. A local one gives a time on the local clock, and any other an instant. */
function relationOf(own: readonly Moment[], other: TimeAxis, endOf: Lane["endOf"]) {
  const month = (moment: Moment) => monthNumber(wallOf(moment));
  const midnight = (moment: Moment) => wallOf(moment) - sinceMidnight(wallOf(moment));
  const ahead = monthNumber(wallClock(other, 0)) - month(own[0]);
  const ofMonths: Relation[] = [1, 31].map((day) => (moment) => onDayOfMonth(month(moment) + ahead, day));
  const end: Relation = (moment) => endOf(wallOf(moment));
  const fixed: Relation[] = [wallOf, end, midnight, (moment) => end(moment) - sinceMidnight(end(moment))];
  const ofWeeks = [1, 0, 6].map(
    (first): Relation =>
      (moment) =>
        midnight(moment) - ((weekdayOf(wallOf(moment)) - first + 7) % 7) * DAY,
  );
  const isMonthly = own.length > 1 && own[1].instant - own[0].instant >= 28 * DAY;
  const local = [...(isMonthly ? [...ofMonths, ...fixed] : [...fixed, ...ofMonths]), ...ofWeeks];
  const fit = (of: Relation, isLocal: boolean) => {
    const shifts = own.map((moment, i) => (isLocal ? wallClock(other, i) : other.instants[i]) - of(moment));
    const tally = tallyOf(shifts);
    const shift = tally.commonest() ?? 0;
    return { of: (moment: Moment) => of(moment) + shift, isLocal, share: tally.count(shift) / own.length };
  };
  const fits = local.map((of) => fit(of, true));
  fits.splice(
    isMonthly ? ofMonths.length : 0,
    0,
    fit(({ instant }) => instant, false),
  );
  const best = fits.reduce((a, b) => (b.share > a.share ? b : a));
  if (best.share === 1) return best;
  const even = fit(wallOf, true);
  return acrossClockChanges(own, other) ?? (even.share >= LEAST_FIT ? even : null);
}

/** Where one of the two columns is in local time without saying so, their distance changes with the clocks. */
function acrossClockChanges(own: readonly Moment[], other: TimeAxis) {
  const shifts = own.map(({ instant }, i) => other.instants[i] - instant);
  const [low, high] = [Math.min(...shifts), Math.max(...shifts)];
  const changes = shifts.flatMap((shift, i) => (i > 0 && shift !== shifts[i - 1] ? [own[i].instant] : []));
  const areSeasonal = changes.every((instant, i) => i === 0 || instant - changes[i - 1] > 90 * DAY);
  if (high - low !== HOUR || Math.max(-low, high) > 15 * HOUR || !areSeasonal) return null;
  const instants = Float64Array.from(own, ({ instant }) => instant);
  const ahead = offsetsOf({ instants, offsets: Int16Array.from(shifts, (shift) => shift / MINUTE) });
  const behind = offsetsOf({
    instants: other.instants,
    offsets: Int16Array.from(shifts, (shift) => -shift / MINUTE),
  });
  // Only the offsets of a real zone go on changing.
  const last = own[own.length - 1].instant;
  const isLocalOwn = new Set([0, 90, 180, 270].map((days) => behind(last + days * DAY))).size > 1;
  const of: Relation = ({ instant }) =>
    instant + MINUTE * (isLocalOwn ? -behind(instant - behind(instant + low) * MINUTE) : ahead(instant));
  return { of, isLocal: false };
}

/** The offset that some times have, or will have, at any instant. */
function offsetsOf(time: TimeAxis): (instant: number) => number {
  const { instants, offsets } = time;
  const future = futureOffsets(time);
  return (instant) => {
    const after = lowerBound(instants, instant + 1);
    if (!offsets || after === instants.length) return future(instant);
    return offsets[Math.max(0, after - 1)];
  };
}
