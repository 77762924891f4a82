import { DAY, HOUR, sinceMidnight } from "../data/calendar.ts";
import type { Marks } from "../data/calendars/marked.ts";
import type { Dataset } from "../data/dataset.ts";
import { periodClock, type TimeAxis } from "../data/series.ts";
import { isMissingMarker } from "./numbers/missing.ts";
import { recordsOf, type Table } from "./table.ts";

const OFF =
  /^(?:0(?:[.,]0*)?|false|f|no|n|nein|falsch|non|faux|falso|no holiday|not? ?a? ?holiday|regular|normal|work ?(?:ing)? ?day)$/i;
const ON = /^(?:1(?:[.,]0*)?|true|t|yes|y|x|ja|wahr|oui|vrai|s[ií]|verdadero|holiday)$/i;

/** What a cell of a holiday column says: a holiday's name, "" for one without a name, or null for an ordinary day. */
export function markOf(text: string): string | null {
  if (ON.test(text)) return "";
  return isMissingMarker(text) || OFF.test(text) ? null : text;
}

/** A column's cells on the rows of each axis. */
export type ColumnCells = { readonly series: number; text(row: number): string }[];

/** Each column that could mark holidays, by name: all but a table's times and ids, or else a dataset's series. */
export function markingColumns(dataset: Dataset | Table): Map<string, ColumnCells> {
  const place = "layout" in dataset && !dataset.layout.parts && dataset.layout.columns[0].place;
  if (!("layout" in dataset && place && "records" in place)) {
    return new Map(
      dataset.series.map(({ name, values }, series) => [name, [{ series, text: (row) => `${values[row]}` }]]),
    );
  }
  const { layout, reading } = dataset;
  const records = recordsOf(dataset);
  const keys = [...layout.time.columns, ...layout.ids].map((one) =>
    "field" in one.place ? one.place.field : -1,
  );
  const cellsOf = (field: number): ColumnCells =>
    layout.series.flatMap(({ column, rows }, series) =>
      column === 0 ? [{ series, text: (row: number) => records.text(place.records[rows[row]], field) }] : [],
    );
  return new Map(
    reading.columns.flatMap((name, field) => (keys.includes(field) ? [] : [[name, cellsOf(field)]])),
  );
}

/** The marks of a column on the rows of an axis. `straddles` is whether they mostly begin within a day, as they do on another zone's clock. */
export function marksIn(text: (row: number) => string, time: TimeAxis): { marks: Marks; straddles: boolean } {
  const days = new Map<number, { rows: number; marked: number; name: string | null; hasStart: boolean }>();
  let [starts, lateStarts, late, before] = [0, 0, 0, false];
  for (let row = 0; row < time.instants.length; row++) {
    const clock = periodClock(time, row);
    const day = days.get(Math.floor(clock / DAY)) ?? {
      rows: 0,
      marked: 0,
      name: null,
      hasStart: sinceMidnight(clock) < HOUR,
    };
    const name = markOf(text(row));
    if (name !== null) {
      [day.name, day.marked] = [name, day.marked + 1];
      if (sinceMidnight(clock) >= HOUR) late++;
      if (!before) starts++;
      if (!before && day.rows > 0) lateStarts++;
    }
    day.rows++;
    days.set(Math.floor(clock / DAY), day);
    before = name !== null;
  }
  const straddles = 2 * lateStarts > starts;
  // Where only midnight's row is marked, a day that lacks it tells nothing.
  const spoken = [...days].filter(([, { hasStart }]) => hasStart || late > 0 || starts === 0);
  const marks = new Map(
    spoken.map(([day, { rows, marked, name }]) => [day, straddles && 2 * marked <= rows ? null : name]),
  );
  return { marks, straddles };
}
