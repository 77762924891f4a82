// On another grid, the cells that are neither times nor values.
import { DAY } from "../../../data/calendar.ts";
import { periodEnds } from "../../../data/future-times.ts";
import type { Laid, TimeAxis } from "../../../data/series.ts";
import { lowerBound } from "../../../math/vector.ts";
import { wordsOf } from "../../layout/vocabulary.ts";
import type { Table } from "../../table.ts";
import { fieldAt } from "../../text/place.ts";
import type { Records } from "../../text/records.ts";
import { namesEnd, START_WORD } from "../../time/closing.ts";
import type { SeriesRows } from "../../time/time-speller.ts";
import type { Lane } from "../new-cells/lane.ts";
import { learnNewCells, type NewCell } from "../new-cells/new-cells.ts";

/** One id's rows in the file, and on the new grid. */
export interface IdRows {
  readonly old: SeriesRows;
  readonly time: TimeAxis;
  readonly laid: Laid;
  /** For each new row, the first and last of the id's old ones that it comes from, in time order. */
  readonly first: Int32Array;
  readonly last: Int32Array;
}

/** A field's cell on an id's new row, which is the file's `line`th of data. */
export type CellAt = (id: number, row: number, line: number) => NewCell;

/** Finds the old rows behind each new one. Of rows that share a time, each new one takes the next. */
export function idRowsOf(old: SeriesRows, time: TimeAxis, laid: Laid): IdRows {
  const { instants } = old.time;
  const [first, last] = [new Int32Array(laid.from.length), new Int32Array(laid.from.length)];
  laid.from.forEach((from, row) => {
    const isRepeat = time.instants[row] === time.instants[row - 1] && instants[first[row - 1] + 1] === from;
    first[row] = isRepeat ? first[row - 1] + 1 : lowerBound(instants, Number.isNaN(from) ? Infinity : from);
    const to = Number.isNaN(laid.to[row]) ? Infinity : laid.to[row];
    last[row] =
      to === from && instants[first[row]] === from ? first[row] : lowerBound(instants, to + 0.5) - 1;
  });
  return { old, time, laid, first, last };
}

/**
 * Ids go on every line, counters count anew, and what follows from the time is worked out again. Any other text is that
 * of the rows which a new one comes from, if they agree.
 */
export function learnOtherCell(
  table: Table,
  records: Records,
  lines: Uint32Array,
  ids: readonly IdRows[],
  field: number,
): CellAt {
  const textAt = (row: number): string => records.text(lines[row], field);
  if (table.layout.ids.some(({ place }) => fieldAt(place, 0) === field)) {
    const cells = ids.map(({ old }) => {
      // An id may be written once, above the rows that share it.
      let row = old.rows[0];
      const isOnce =
        old.rows.some((other) => textAt(other) === "") && old.rows.some((other) => textAt(other) !== "");
      while (isOnce && row > 0 && textAt(row) === "") row--;
      return { row };
    });
    return (id) => cells[id];
  }
  const counting = (rows: ArrayLike<number>): boolean =>
    rows.length > 2 && Array.from(rows).every((row, i) => textAt(row) === `${+textAt(rows[0]) + i}`);
  const heading = table.reading.columns[field] ?? "";
  const lanes = ids.map(
    ({ old: { time, rows } }): Lane => ({
      heading,
      place: { records: lines, field },
      rows,
      time,
      endOf: periodEnds(time),
      text: (index) => textAt(rows[index]),
    }),
  );
  const spell = learnNewCells(lanes, records, { dates: table.reading.dates ?? undefined, idsOnce: false });
  const isCounter = counting([...lines.keys()]);
  const countsById = !isCounter && ids.every(({ old }) => counting(old.rows));
  return (id, row, line) => {
    const own = ids[id];
    const { old, time, first, last, laid } = own;
    const near = Math.min(first[row], old.rows.length - 1);
    const moment = {
      instant: time.instants[row] + lagOf(heading, own, row),
      offset: time.offsets?.[row] ?? 0,
    };
    const spelled = spell(id, moment, near);
    if (typeof spelled === "string") return spelled;
    if (isCounter) return `${+textAt(0) + line}`;
    if (countsById) return `${+textAt(old.rows[0]) + row}`;
    if (last[row] < first[row]) return spelled ?? "";
    const text = textAt(old.rows[near]);
    for (let index = near + 1; index <= last[row]; index++) if (textAt(old.rows[index]) !== text) return "";
    // A date that follows from the time by no known rule, such as the local one beside UTC, moves with its row.
    const days = Math.round((time.instants[row] - laid.from[row]) / DAY);
    const isOwnDate =
      /^\d{4}-\d\d-\d\d/.test(text) && Math.abs(Date.parse(text.slice(0, 10)) - laid.from[row]) < 2 * DAY;
    if (!isOwnDate || Math.abs(days) < 2) return { row: old.rows[near] };
    return new Date(Date.parse(text.slice(0, 10)) + days * DAY).toISOString().slice(0, 10) + text.slice(10);
  };
}

/** A column with the other end of each interval is learnt as one old step away, and must now be one new step away. */
function lagOf(heading: string, { old, time }: IdRows, row: number): number {
  const isOtherEnd = time.closes ? START_WORD.test(wordsOf(heading)) : namesEnd([{ heading }]);
  return isOtherEnd ? (time.closes ? -1 : 1) * (stepAt(time, row) - stepAt(old.time, 0)) : 0;
}

/** The step after a row, or the one before if a gap follows. */
function stepAt({ instants }: TimeAxis, row: number): number {
  const [before, after] = [instants[row] - instants[row - 1], instants[row + 1] - instants[row]];
  return (after > 0 && !(after > 1.5 * before) ? after : before) || 0;
}
