import { sum } from "../math/vector.ts";

/** Rows `first` to `last`, both included. */
export interface Span {
  readonly first: number;
  readonly last: number;
}

/** A span, or `only` those of its rows that have a 1 in a mask of the whole series. */
export interface Subset extends Span {
  readonly only?: Uint8Array;
}

/** Whether a row is among those selected. */
export function holds({ first, last, only }: Subset, row: number): boolean {
  return row >= first && row <= last && (!only || only[row] === 1);
}

export function overlaps(a: Subset, b: Subset): boolean {
  const last = Math.min(a.last, b.last);
  for (let row = Math.max(a.first, b.first); row <= last; row++)
    if (holds(a, row) && holds(b, row)) return true;
  return false;
}

export function contains(outer: Subset, inner: Subset): boolean {
  if (outer.only || inner.only) return rowsIn(inner).every((row) => holds(outer, row));
  return outer.first <= inner.first && inner.last <= outer.last;
}

/** The rows that two subsets share. */
export function common(a: Subset, b: Subset): Subset {
  const only = a.only && b.only ? a.only.map((one, row) => one & (b.only?.[row] ?? 0)) : (a.only ?? b.only);
  return { first: Math.max(a.first, b.first), last: Math.min(a.last, b.last), only };
}

/** A subset with the rows up to so many either side of its own. */
export function around(subset: Subset, rows: number, length: number): Subset {
  const span = widen(subset, rows, length);
  if (!subset.only) return span;
  return {
    ...span,
    only:
      rows === 0
        ? subset.only
        : cover(
            runsIn(subset).map((run) => widen(run, rows, length)),
            length,
          ),
  };
}

export function widen({ first, last }: Span, rows: number, length: number): Span {
  return { first: Math.max(0, first - rows), last: Math.min(length - 1, last + rows) };
}

/** 1 on every row of the spans. */
export function cover(spans: readonly Subset[], length: number): Uint8Array {
  const covered = new Uint8Array(length);
  for (const { first, last, only } of spans) {
    if (only) for (let row = first; row <= last; row++) covered[row] |= only[row];
    else covered.fill(1, first, last + 1);
  }
  return covered;
}

/** The values of the selected rows. */
export function cellsOf<Rows extends Float64Array | Uint8Array>(values: Rows, subset: Subset): Rows {
  const { first, only } = subset;
  const rows = rowsOf(values, subset);
  return only ? (rows.filter((_, i) => only[first + i]) as Rows) : rows;
}

export function rowsOf<Rows extends Float64Array | Uint8Array>(values: Rows, { first, last }: Span): Rows {
  return values.subarray(first, last + 1) as Rows;
}

/** The rows at which two versions of a series differ. A cell that is missing in both does not. */
export function changedRows(before: Float64Array, after: Float64Array): Int32Array {
  const rows: number[] = [];
  for (let row = 0; before !== after && row < before.length; row++) {
    if (before[row] !== after[row] && !Object.is(before[row], after[row])) rows.push(row);
  }
  return Int32Array.from(rows);
}

/** Ascending rows as runs, which step over gaps of up to `slack` rows. */
export function runsOf(rows: Int32Array, slack = 0): Span[] {
  const runs: { first: number; last: number }[] = [];
  for (const row of rows) {
    const run = runs.at(-1);
    if (run && row <= run.last + 1 + slack) run.last = row;
    else runs.push({ first: row, last: row });
  }
  return runs;
}

export function rowsIn({ first, last, only }: Subset): Int32Array {
  const rows = new Int32Array(last - first + 1).map((_, i) => first + i);
  return only ? rows.filter((row) => only[row]) : rows;
}

export function countIn(subset: Subset): number {
  return subset.only ? sum(rowsOf(subset.only, subset)) : subset.last - subset.first + 1;
}

export function runsIn(subset: Subset): Span[] {
  return subset.only ? runsOf(rowsIn(subset)) : [{ first: subset.first, last: subset.last }];
}

/** Whether they are the same rows, however those were picked. */
export function isSameSpan(a: Subset, b: Subset): boolean {
  if (a.only || b.only) return countIn(a) === countIn(b) && contains(a, b);
  return a.first === b.first && a.last === b.last;
}

/** A span in pieces of `width` rows; the last may be shorter. */
export function piecesOf({ first, last, width }: Span & { width: number }): Span[] {
  return Array.from({ length: Math.ceil((last - first + 1) / width) }, (_, i) => ({
    first: first + i * width,
    last: Math.min(last, first + (i + 1) * width - 1),
  }));
}
