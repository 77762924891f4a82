import type { Table } from "../table.ts";
import { fieldAt, recordAt, rowCount } from "../text/place.ts";
import type { Records } from "../text/records.ts";

/** The text of a counter in a track's next new row. Call it for the new rows in time order. */
type Counter = (track: number) => string;

/** A counter may restart or skip now and then, so only its latest rows are asked. */
const LATEST = 10;

/** By field, the columns that are no series and count up with time: within each id, or through the file. */
export function findCounters(
  { layout, reading }: Table,
  records: Records,
  tracks: readonly { rows: Uint32Array }[],
): Map<number, Counter> {
  const { place } = layout.columns[0];
  const known = [...layout.columns, ...layout.time.columns, ...layout.ids];
  const taken = new Set(known.map((column) => fieldAt(column.place, 0)));
  const counters = new Map<number, Counter>();
  for (const field of reading.columns.keys()) {
    if (taken.has(field)) continue;
    const textsAt = (rows: ArrayLike<number>) =>
      Array.from(rows, (row) => records.text(recordAt(place, row), field));
    const own = tracks.map(({ rows }) => countOn(textsAt(rows.subarray(-LATEST))));
    const all = rowCount(place);
    const ends = Array.from({ length: Math.min(LATEST, all) }, (_, i) => i).reverse();
    const shared =
      tracks.length > 1 && (countOn(textsAt(ends.map((i) => all - 1 - i))) ?? countOn(textsAt(ends)));
    const restarts = new Set(textsAt(tracks.map(({ rows }) => rows[0]))).size < tracks.length;
    if (own.every(Boolean) && (restarts || !shared)) counters.set(field, (track) => own[track]?.() ?? "");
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
