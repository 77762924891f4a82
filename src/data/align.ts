import type { Series, TimeAxis } from "./series.ts";

const matches = new WeakMap<TimeAxis, WeakMap<TimeAxis, Int32Array | null>>();

export function shareRows(a: Series, b: Series): boolean {
  return a.values.length === b.values.length && matchingRows(a, b) === null;
}

/** Values of `from` on the rows of `onto`; missing at times that it lacks, as the ids of a long table may. */
export function aligned(values: Float64Array, from: Series, onto: Series): Float64Array {
  if (shareRows(from, onto)) return values;
  const rows = matchingRows(from, onto);
  return onto.values.map((_, row) => values[rows ? rows[row] : row] ?? NaN);
}

/** For each row of `onto`, the row of `from` at that time, or −1. Null where rows match by their numbers. */
function matchingRows({ time: from }: Series, { time: onto }: Series): Int32Array | null {
  if (!from || !onto || from === onto) return null;
  const known = matches.get(from) ?? new WeakMap<TimeAxis, Int32Array | null>();
  matches.set(from, known);
  if (!known.has(onto)) {
    let next = 0;
    const rows = Int32Array.from(onto.instants, (instant) => {
      while (from.instants[next] < instant) next++;
      return from.instants[next] === instant ? next++ : -1;
    });
    known.set(onto, rows.every((row, i) => row === i) ? null : rows);
  }
  return known.get(onto) ?? null;
}
