import { MINUTE, monthNumber } from "../../data/calendar.ts";
import { periodEnds } from "../../data/future-times.ts";
import { wallClock } from "../../data/series.ts";
import { groupBy } from "../../math/vector.ts";
import { spanOf } from "../layout/subtotals.ts";
import type { Table } from "../table.ts";
import { fieldAt, recordAt, rowCount } from "../text/place.ts";
import type { Records } from "../text/records.ts";
import { learnNewCells, type NewCell } from "./new-cells/new-cells.ts";
import type { NewTime } from "./new-cells/whole-lines.ts";
import { missingCell, spellLike } from "./new-lines.ts";
import { Splicer } from "./splicer.ts";

/** A column for a time, in a table that has its times across the page. */
interface NewColumn {
  readonly time: NewTime;
  /** The field of its neighbour in time, which lends its quotes and spacing. */
  readonly model: number;
  /** The field that it goes in front of. */
  readonly before: number;
}

/**
 * The table's file with a column of missing values for each new time, and every other byte kept. `timeRecords` has
 * the record of each time column, or -1 for one that runs down the page.
 */
export function addColumns(
  table: Table,
  records: Records,
  timeRecords: readonly number[],
  times: readonly NewTime[],
): Uint8Array<ArrayBuffer> {
  const { layout, reading } = table;
  const { separator } = layout;
  const header = records.recordOnLine(reading.header);
  const columns = placed(table, records.texts(header), times);
  const missing = new Map<number, string>();
  for (const column of layout.columns) {
    const [cell, { place }] = [missingCell(table, records, column), column];
    for (const record of "cells" in place ? place.cells.records : [recordAt(place, 0)])
      missing.set(record, cell);
  }
  const firstValues = recordAt(layout.columns[0].place, 0);

  const output = new Splicer(table, records);
  const [from, to] = layout.block ?? [0, records.count];
  const groups = [...groupBy(columns, ({ before }) => before)];
  for (let record = from; record < to; record++) {
    const width = records.width(record);
    const part = timeRecords.indexOf(record);
    const captionAt =
      part < 0 && record < firstValues && width > 1 ? captionsOf(table, records, record) : null;
    const cellOf = ({ time, model }: NewColumn): string => {
      const caption = captionAt?.(time) ?? "";
      const text = part < 0 ? caption : time.texts[part];
      return missing.get(record) ?? spellLike(text, records, record, model);
    };
    // Titles and notes stop short of the new columns, and so may a line of values.
    let reached = width;
    for (const [before, own] of groups) {
      if (part < 0 && (before > width || width === 1)) break;
      const { model } = own[0];
      const gap =
        model > 0 && model < width
          ? records.source.units.slice(records.end(record, model - 1), records.start(record, model))
          : separator;
      const cells = own.map(cellOf).join(gap);
      if (before === 0) output.splice(cells + gap, records.start(record, 0));
      else {
        const padding = separator.repeat(Math.max(0, before - reached));
        output.splice(padding + gap + cells, records.end(record, Math.min(before, width) - 1));
        reached = Math.max(reached, before);
      }
    }
  }
  return output.finish();
}

/** In the order of the page. A period goes behind the subtotals of those that are over, and before any other. */
function placed(
  { layout, series }: Table,
  headings: readonly string[],
  times: readonly NewTime[],
): NewColumn[] {
  const { place } = layout.columns[0];
  const fields = new Set(Array.from({ length: rowCount(place) }, (_, row) => fieldAt(place, row)));
  const columns = times.map((time) => {
    const { rows } = layout.series[time.id * layout.columns.length];
    const axis = series[time.id * layout.columns.length].time;
    const model = fieldAt(place, rows[time.index]);
    if (fieldAt(place, rows[rows.length - 1]) < fieldAt(place, rows[0]))
      return { time, model, before: model, order: -time.instant };
    const months =
      axis && [wallClock(axis, time.index), time.instant + time.offset * MINUTE].map(monthNumber);
    const isOver = (field: number): boolean => {
      const span = fields.has(field) ? Number.NaN : spanOf(headings[field] ?? "");
      if (!axis || !months || Number.isNaN(span)) return false;
      const earlier = [...fields].filter((one) => one < field).length;
      // A total of just twelve months is that year's.
      if (span === Number.POSITIVE_INFINITY)
        return (
          time.index === rows.length - 1 &&
          monthNumber(periodEnds(axis)(wallClock(axis, time.index))) - monthNumber(wallClock(axis, 0)) === 12
        );
      // A fiscal year ends where its subtotal has a whole year before it.
      return Math.floor(months[0] / span) < Math.floor(months[1] / span) || earlier % span === 0;
    };
    let before = model + 1;
    while (isOver(before)) before++;
    return { time, model, before, order: time.instant };
  });
  return columns.sort((a, b) => a.before - b.before || a.order - b.order);
}

/** What a line beside the headings says of new times, where it follows from the calendar or never changes. */
function captionsOf({ layout, series, reading }: Table, records: Records, record: number) {
  const [{ place }, { rows }, { time }] = [layout.columns[0], layout.series[0], series[0]];
  if (!("fields" in place)) return null;
  const text = (index: number) => records.text(record, place.fields[rows[index]]);
  const lane = {
    heading: records.text(record, 0),
    place: { record, fields: place.fields },
    rows,
    time,
    endOf: time ? periodEnds(time) : (wall: number) => wall,
    text,
  };
  const cellAt = learnNewCells([lane], records, { dates: reading.dates ?? undefined, idsOnce: false });
  const spell = (cell: NewCell = "") =>
    typeof cell === "string" ? cell : records.text(record, place.fields[cell.row]);
  // A new period is no "Actual", whatever its neighbour is.
  return (one: NewTime) => spell(cellAt(0, one, one.index)).replace(/^(?:actuals?|act|ist|réel|real)$/i, "");
}
