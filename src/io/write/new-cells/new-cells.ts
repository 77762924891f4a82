import { type Moment, offsetsOf } from "../../../data/time-zones.ts";
import type { ReadOptions } from "../../table.ts";
import type { Records } from "../../text/records.ts";
import { learnCalendarText } from "./calendar-text.ts";
import { learnFiscalLabel } from "./fiscal-label.ts";
import { learnHolidayText } from "./holiday-text.ts";
import { learnLabel } from "./labels.ts";
import type { Lane, Spell } from "./lane.ts";
import { learnSecondTime } from "./second-time.ts";

/** A new cell's text, or the row whose cell it copies. */
export type NewCell = string | { readonly row: number };

/** The cell of an id's new row at a time that follows its `index`th; undefined for an empty one. */
export type NewCells = (id: number, moment: Moment, index: number) => NewCell | undefined;

/** What one column has in new rows, given its lane for each id. */
export function learnNewCells(
  lanes: readonly Lane[],
  records: Records,
  { dates, idsOnce }: { dates: ReadOptions["dates"]; idsOnce: boolean },
): NewCells {
  const byTime = (lane: Lane) =>
    learnSecondTime(lane, records, dates) ?? learnFiscalLabel(lane) ?? learnCalendarText(lane);
  const learn = (lane: Lane) =>
    onZone(lane, learnHolidayText) ?? byTime(lane) ?? (lane.placed?.local ? onZone(lane, byTime) : null);
  // The longest series shows most of the calendar, and the others borrow from it.
  const longest = lanes.reduce((best, lane) => (lane.rows.length > best.rows.length ? lane : best));
  const shared = learn(longest);
  const cellsOf = (lane: Lane): ((moment: Moment, index: number) => NewCell | undefined) => {
    // A column of holidays gives each id its own.
    const spell =
      lane.heading === lane.placed?.calendar?.holidayColumn
        ? learn(lane)
        : shared && (lane === longest || gives(shared, lane) ? shared : learn(lane));
    if (spell) return spell;
    const label = learnLabel(lane, idsOnce);
    return (_, index) => {
      const source = label(index);
      return source === undefined ? undefined : { row: lane.rows[source] };
    };
  };
  const byId: ReturnType<typeof cellsOf>[] = [];
  return (id, moment, index) => {
    byId[id] ??= cellsOf(lanes[id]);
    return byId[id](moment, index);
  };
}

/** Learns and spells on the clock of the calendar's zone, where that is not the clock of the stamps. */
function onZone(lane: Lane, learn: (lane: Lane) => Spell | null): Spell | null {
  const { time, placed } = lane;
  if (!time || !placed?.local || !placed.calendar?.zone) return learn(lane);
  const offsetAt = offsetsOf(placed.calendar.zone);
  const spell = learn({ ...lane, time: { ...time, offsets: Int16Array.from(time.instants, offsetAt) } });
  return spell && (({ instant }, index) => spell({ instant, offset: offsetAt(instant) }, index));
}

function gives(spell: Spell, { time, rows, text }: Lane): boolean {
  return [0, rows.length >> 1, rows.length - 1].every((index) => {
    const instant = time?.instants[index] ?? 0;
    return spell({ instant, offset: time?.offsets?.[index] ?? 0 }, index) === text(index);
  });
}
