import { matching, type When } from "../../src/data/calendars/when.ts";
import type { Series } from "../../src/data/series.ts";
import type { Span, Subset } from "../../src/data/spans.ts";
import { memoize } from "../memoize.ts";
import { useView } from "../view.ts";

/** A span, or only its rows that recur at certain times. */
export interface Selection extends Subset {
  readonly when?: When;
}

export function allRowsOf({ values }: Series): Span {
  return { first: 0, last: values.length - 1 };
}

export function isAllOf(series: Series, { first, last }: Span): boolean {
  return first === 0 && last === series.values.length - 1;
}

/** Selects other dates, at the same recurring times. */
export function withSameTimes({ first, last }: Span): Selection {
  return { ...useView.getState().span, first, last };
}

/** Narrows the selection, or else the whole series, to certain times. Throws InputError where its rows cannot tell. */
export function selectTimes(series: Series, when: When | undefined): void {
  const { first, last } = useView.getState().span ?? allRowsOf(series);
  const plain = isAllOf(series, { first, last }) ? null : { first, last };
  useView.setState({
    span: when ? { first, last, when, only: matching(series.time, when) } : plain,
    cursor: null,
  });
}

export function isSameSelection(one: Selection, other: Selection): boolean {
  return one.first === other.first && one.last === other.last && keyOf(one.when) === keyOf(other.when);
}

function keyOf({ weekdays, hours, months, holidays, event }: When = {}): string {
  return JSON.stringify([weekdays?.toSorted(), hours, months?.toSorted(), holidays, event]);
}

interface Figures {
  readonly rows: number;
  readonly present: number;
  readonly total: number;
  readonly average: number;
  readonly peak: number;
}

export function figuresOf(values: Float64Array, { first, last, only }: Subset): Figures {
  let [rows, present, total, peak] = [0, 0, 0, -Infinity];
  for (let row = first; row <= last; row++) {
    if (only && !only[row]) continue;
    rows++;
    if (Number.isNaN(values[row]) || row >= values.length) continue;
    present++;
    total += values[row];
    if (values[row] > peak) peak = values[row];
  }
  return { rows, present, total, average: total / present, peak: present > 0 ? peak : NaN };
}

/** The series with every row outside a subset left blank. */
export const valuesOn = memoize((values: Float64Array, { first, last, only }: Subset): Float64Array => {
  const own = new Float64Array(values.length).fill(NaN);
  for (let row = first; row <= last; row++) if (!only || only[row]) own[row] = values[row];
  return own;
});
