import type { Span } from "../data/spans.ts";
import { rowsOf } from "../data/spans.ts";
import { countPresent, gather } from "../math/vector.ts";
import type { Pair } from "../model/link/correlations.ts";
import { type LinkedPrior, linkPrior } from "../model/link/linked-prior.ts";
import { bridgedBySeason } from "../model/link/whitening.ts";
import type { Stretch } from "../model/prior/stretch.ts";

/** Another column, on the rows of the one being drawn. */
export interface Companion {
  /** As it stands; missing where it is yet to be drawn. */
  readonly now: Float64Array;
  /** The same with an extension at its median. */
  readonly likeliest?: Float64Array;
  /** Before any regeneration, if the correlation that it had then is to be kept. */
  readonly before?: Float64Array;
}

/** Rows that the same companions can speak for. */
export interface Attended {
  readonly rows: Int32Array;
  readonly company: readonly Companion[];
}

/** A companion may be silent for this many rows on end and still count. */
const SHORT_SILENCE = 2;
/** Each part of a block has its own fit, so the least informed are put together. */
const MAX_PARTS = 6;
/** A companion must have values on this share of the rows that the column has. */
const LEAST_OVERLAP = 0.2;

/** Splits rows by which companions have values there, the best informed first. */
export function byAttendance(rows: Int32Array, company: readonly Companion[]): Attended[] {
  if (company.length === 0) return [{ rows, company }];
  const parts = new Map<string, { rows: number[]; company: Companion[] }>();
  for (const row of rows) {
    const present = company.map(({ now }) => speaksFor(now, row));
    const part = parts.get(present.join()) ?? { rows: [], company: company.filter((_, i) => present[i]) };
    part.rows.push(row);
    parts.set(present.join(), part);
  }
  const sorted = [...parts.values()].sort((a, b) => b.company.length - a.company.length);
  const rest = sorted.splice(MAX_PARTS - 1);
  if (rest.length > 0) {
    const common = company.filter((one) => rest.every((part) => part.company.includes(one)));
    sorted.push({ rows: rest.flatMap((part) => part.rows), company: common });
  }
  return sorted.map((part) => ({ ...part, rows: Int32Array.from(part.rows).sort() }));
}

function speaksFor(values: Float64Array, row: number): boolean {
  if (!Number.isNaN(values[row])) return true;
  let [before, after] = [row, row];
  while (row - before <= SHORT_SILENCE && Number.isNaN(values[before])) before--;
  while (after - row <= SHORT_SILENCE && Number.isNaN(values[after])) after++;
  return before >= 0 && after < values.length && after - before <= SHORT_SILENCE + 1;
}

/** The prior for some rows of a stretch, counted from its start, given their company. */
export function priorInCompany(
  stretch: Stretch,
  own: Float64Array,
  { rows, company }: Attended,
): LinkedPrior {
  const { prior } = stretch;
  if (company.length === 0) return { prior, partners: [] };
  const known = rowsOf(own, stretch);
  const shared = (values: Float64Array): number =>
    countPresent(values.map((value, row) => value + known[row]));
  const sources = company
    .map(({ now }) => rowsOf(now, stretch))
    .filter((values) => shared(values) >= LEAST_OVERLAP * countPresent(known));
  const focus: Span = { first: rows[0], last: rows[rows.length - 1] };
  const complete = sources.map((values) => bridgedBySeason(values, prior));
  return linkPrior(prior, known, complete, focus, fairRows(known, sources));
}

/** The column where its companions have real values to compare it with, unless too little would be left. */
export function fairRows(known: Float64Array, sources: readonly Float64Array[]): Float64Array {
  const fair = known.slice();
  for (const values of sources)
    for (let row = 0; row < fair.length; row++) if (Number.isNaN(values[row])) fair[row] = NaN;
  return countPresent(fair) >= LEAST_OVERLAP * countPresent(known) ? fair : known;
}

/** For each companion whose correlation is to be kept: its values on the rows, and the pair as it was. */
export function pairsToKeep(base: Float64Array, { rows, company }: Attended): Pair[] {
  return company.flatMap(({ now, before }) =>
    before ? [{ now: gather(now, rows), before: [gather(base, rows), gather(before, rows)] }] : [],
  );
}
