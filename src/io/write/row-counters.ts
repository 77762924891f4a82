import type { Records } from "../text/records.ts";
import type { Lines, NewLine } from "./new-lines.ts";

/** The text of a counter in an id's next new row. Call it for the new rows in time order. */
type Counter = (id: number) => string;

/** A counter may restart or skip now and then, so only its latest rows are asked. */
const LATEST = 10;

/** The lines with their counters' next numbers, or null where the file has no counter. */
export function withCounters(records: Records, own: Lines, lines: readonly NewLine[]): NewLine[] | null {
  const empty = [...lines[0].cells].flatMap(([field, cell]) => (cell === "" ? [field] : []));
  const counters = [...findCounters(records, own, empty)];
  if (counters.length === 0) return null;
  return lines
    .toSorted((a, b) => a.instant - b.instant)
    .map((line) => {
      const counted = counters.map(([field, next]) => [field, next(line.id)] as const);
      return { ...line, cells: new Map([...line.cells, ...counted]) };
    });
}

/** Those of `fields` that count up with time: within each id, or through the file. */
function findCounters(records: Records, lines: Lines, fields: readonly number[]): Map<number, Counter> {
  const { ids } = lines;
  const counters = new Map<number, Counter>();
  for (const field of fields) {
    const textsAt = (rows: ArrayLike<number>) =>
      Array.from(rows, (row) => records.text(lines.records[row], field));
    const own = ids.map(({ rows }) => countOn(textsAt(rows.subarray(-LATEST))));
    const all = lines.records.length;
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
