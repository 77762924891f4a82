import type { Table } from "../table.ts";
import { fieldAt, recordAt, rowCount } from "../text/place.ts";
import type { Records } from "../text/records.ts";
import type { NewLine } from "./new-lines.ts";

/** The text of a counter in an id's next new row. Call it for the new rows in time order. */
type Counter = (id: number) => string;

/** A counter may restart or skip now and then, so only its latest rows are asked. */
const LATEST = 10;

/** The lines with their counters' next numbers, or null where the file has no counter. */
export function withCounters(table: Table, records: Records, lines: readonly NewLine[]): NewLine[] | null {
  const counters = [...findCounters(table, records)];
  if (counters.length === 0) return null;
  return lines
    .toSorted((a, b) => a.instant - b.instant)
    .map((line) => ({ ...line, cells: new Map(counters.map(([field, next]) => [field, next(line.id)])) }));
}

/** By field, the columns that are no series and count up with time: within each id, or through the file. */
function findCounters({ layout, reading }: Table, records: Records): Map<number, Counter> {
  const ids = layout.series.filter(({ column }) => column === 0);
  const { place } = layout.columns[0];
  const known = [...layout.columns, ...layout.time.columns, ...layout.ids];
  const taken = new Set(known.map((column) => fieldAt(column.place, 0)));
  const counters = new Map<number, Counter>();
  for (const field of reading.columns.keys()) {
    if (taken.has(field)) continue;
    const textsAt = (rows: ArrayLike<number>) =>
      Array.from(rows, (row) => records.text(recordAt(place, row), field));
    const own = ids.map(({ rows }) => countOn(textsAt(rows.subarray(-LATEST))));
    const all = rowCount(place);
    const ends = Array.from({ length: Math.min(LATEST, all) }, (_, i) => i).reverse();
    const shared =
      ids.length > 1 && (countOn(textsAt(ends.map((i) => all - 1 - i))) ?? countOn(textsAt(ends)));
    const restarts = new Set(textsAt(ids.map(({ rows }) => rows[0]))).size < ids.length;
    if (own.every(Boolean) && (restarts || !shared)) counters.set(field, (id) => own[id]?.() ?? "");
    else if (shared) counters.set(field, shared);
  }
  return counters;
}

/** Null unless the texts rise by one. Inserted rows have no number, and are passed over. */
function countOn(texts: readonly string[]): (() => string) | null {
  const filled = texts.filter((text) => text !== "");
  const counts = filled.every((text, i) => /^\d{1,15}$/.test(text) && +text === +filled[0] + i);
  if (filled.length < 2 || !counts) return null;
  const last = filled[filled.length - 1];
  let number = +last;
  return () => String(++number).padStart(last.length, "0");
}
