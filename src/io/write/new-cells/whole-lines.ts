import { periodEnds } from "../../../data/future-times.ts";
import { longestAxis } from "../../../data/new-rows.ts";
import type { TimeAxis } from "../../../data/series.ts";
import type { Moment } from "../../../data/time-zones.ts";
import { lowerBound } from "../../../math/vector.ts";
import type { Table } from "../../table.ts";
import { fieldAt } from "../../text/place.ts";
import type { Records } from "../../text/records.ts";
import type { Lines, NewLine } from "../new-lines.ts";
import { createPlacer, type RowPlace } from "../row-places.ts";
import type { Lane } from "./lane.ts";
import { learnNewCells, type NewCell } from "./new-cells.ts";

/** A time that an id lacks, with the cells that give it. Without a time column, any rising instant does. */
export interface NewTime extends Moment {
  readonly id: number;
  /** The last of the id's own rows before it, counting in time order. */
  readonly index: number;
  /** One text for each time column. */
  readonly texts: readonly string[];
  /** All its id's times, on the edit list's calendar. */
  readonly placed?: TimeAxis;
}

/**
 * A line for each new time, with its ids, labels, other times and calendar columns. `timeFields` has the field of each
 * time column, or -1 for one among the headings.
 */
export function wholeLines(
  table: Table,
  records: Records,
  own: Lines,
  timeFields: readonly number[],
  times: readonly NewTime[],
): NewLine[] {
  const { layout, reading } = table;
  const textAt = (row: number, field: number) => records.text(own.records[row], field);
  const idFields = layout.ids.map(({ place }) => fieldAt(place, 0));
  const isPartly = (rows: Uint32Array, field: number) =>
    rows.some((row) => (textAt(row, field) === "") !== (textAt(rows[0], field) === ""));
  const once = idFields.filter((field) => own.ids.some(({ rows }) => isPartly(rows, field)));
  const idsOnce = once.length > 0;
  // A pivot table writes each outer label once too, above all the ids that share it.
  const outer = Array.from({ length: Math.max(0, ...once) }, (_, field) => field).filter(
    (field) =>
      !own.values.has(field) &&
      !timeFields.includes(field) &&
      !idFields.includes(field) &&
      textAt(0, field) !== "" &&
      own.records.every((_, row) => textAt(row, field) === "" || once.some((id) => textAt(row, id) !== "")),
  );
  const keyFields = [...idFields, ...outer];
  const idCells = own.ids.map(({ rows }) =>
    keyFields.map((field): [number, NewCell] => {
      // An id may be written once, above the rows that share it.
      let row = rows[rows.length - 1];
      while ([...once, ...outer].includes(field) && row > 0 && textAt(row, field) === "") row--;
      return [field, { row }];
    }),
  );

  const longest = longestAxis(table);
  const ends = own.ids.map(({ time }) => (time ? periodEnds(time, longest) : (wall: number) => wall));
  const header = reading.header > 0 ? records.texts(records.recordOnLine(reading.header)) : [];
  const headings = "records" in layout.columns[0].place ? reading.columns : header;
  const placed = new Map(times.map((one) => [one.id, one.placed]));
  const others = [...headings.keys()]
    .filter((field) => !own.values.has(field) && !timeFields.includes(field) && !keyFields.includes(field))
    .map((field) => {
      const lanes = own.ids.map(
        ({ time, rows }, id): Lane => ({
          heading: headings[field],
          place: { records: own.records, field },
          rows,
          time,
          placed: placed.get(id),
          endOf: ends[id],
          text: (index) => textAt(rows[index], field),
        }),
      );
      return { field, cellAt: learnNewCells(lanes, records, { dates: reading.dates ?? undefined, idsOnce }) };
    });

  const timed = own.ids.flatMap(({ time, rows }) => (time ? [{ time, rows }] : []));
  const placer = timed.length > 0 && createPlacer(timed, own.records.length);
  const isCross = "cells" in layout.columns[0].place;
  return times.map((one) => {
    const { id, instant, texts } = one;
    const index = isCross ? lowerBound(timed[id].time.instants, instant) - 1 : one.index;
    const model = own.ids[id].rows[index];
    const place: RowPlace = placer ? placer(id, index, instant) : { row: model, order: instant };
    const cells = new Map<number, NewCell>(idCells[id]);
    for (const [column, field] of timeFields.entries()) cells.set(field, texts[column]);
    for (const { field, cellAt } of others) cells.set(field, cellAt(id, one, index) ?? "");
    return { ...place, model, id, instant, cells };
  });
}
