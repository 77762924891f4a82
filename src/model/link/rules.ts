import { shareRows } from "../../data/align.ts";
import type { Series } from "../../data/series.ts";
import { denseSolver } from "../../math/dense.ts";
import { dot, gather, median, minus, rowsWhere, sum } from "../../math/vector.ts";

interface SumRule {
  readonly kind: "sum";
  readonly total: Series;
  /** One part makes it a copy. */
  readonly parts: readonly Series[];
  /** How far the file itself strays from the rule, through rounding. */
  readonly tolerance: number;
}

interface OrderRule {
  readonly kind: "order";
  readonly lower: Series;
  readonly upper: Series;
}

/** Something that the file's columns do on all their rows, or on all but a few slips. */
export type Rule = SumRule | OrderRule;

const SAMPLED_ROWS = 400;
const MIN_ROWS = 6;
const MIN_ORDER_ROWS = 30;
const MAX_SLIPS = 0.01;
/** Codes and flags fall into orders that mean nothing. */
const MIN_DISTINCT = 10;
/** An order is no rule if rows that lie a few apart would keep it too. */
const SHIFT = 5;
const MIN_CHANCE_BREAKS = 0.1;
/** Nor if the columns never come near each other, against their usual distance. */
const MAX_CLOSEST = 0.1;
/** Finding sums takes time that grows with the fourth power of this. */
const MAX_COLUMNS = 64;

export function membersOf(rule: Rule): readonly Series[] {
  return rule.kind === "sum" ? [rule.total, ...rule.parts] : [rule.lower, rule.upper];
}

export function describeRule(rule: Rule): string {
  return rule.kind === "sum"
    ? `${rule.total.name} = ${rule.parts.map(({ name }) => name).join(" + ")}`
    : `${rule.lower.name} ≤ ${rule.upper.name}`;
}

/** Whether the file breaks a rule at a row. A row with a missing cell breaks none. */
export function slipsAt(rule: Rule, row: number): boolean {
  return rule.kind === "sum"
    ? Math.abs(excessAt(rule, row)) > rule.tolerance
    : rule.lower.values[row] > rule.upper.values[row];
}

function searchedAmong(offered: readonly Series[]): Series[] {
  const varying = offered.filter(({ values }) => {
    const first = values.find((value) => !Number.isNaN(value)) ?? NaN;
    return values.some((value) => value < first || value > first);
  });
  return varying.filter((one) => shareRows(one, varying[0])).slice(0, MAX_COLUMNS);
}

/** The sums and copies alone. Where nothing is negative, only smaller columns are tried as parts, which is far quicker. */
export function findSums(offered: readonly Series[]): Rule[] {
  const columns = searchedAmong(offered);
  const isSigned = columns.some(({ values }) => values.some((value) => value < 0));
  const fits = (part: Series, total: Series): boolean => {
    const slack = 10 ** -Math.min(part.decimals, total.decimals);
    const over = part.values.reduce(
      (count, value, row) => count + Number(value > total.values[row] + slack),
      0,
    );
    return over <= MAX_SLIPS * part.values.length;
  };
  return nested(sumsAmong(columns, isSigned ? undefined : fits));
}

function sumsAmong(columns: readonly Series[], fits?: (part: Series, total: Series) => boolean): SumRule[] {
  const sums: SumRule[] = [];
  // From the last, since a total usually follows its parts and a copy its source.
  for (const total of columns.toReversed()) {
    const copies = sums.filter(({ parts }) => parts.length === 1).map((rule) => rule.total);
    const others = columns.filter(
      (one) => one !== total && !copies.includes(one) && (fits?.(one, total) ?? true),
    );
    const rule = findSum(total, others);
    if (rule) sums.push(rule);
  }
  return sums;
}

/** The sums, copies and orders among some columns. */
export function findRules(offered: readonly Series[]): Rule[] {
  const columns = searchedAmong(offered);
  const sums = sumsAmong(columns);
  const summed = (...pair: Series[]): boolean =>
    sums.some((rule) => pair.every((one) => membersOf(rule).includes(one)));
  const orders = columns.flatMap((lower) =>
    columns
      .filter((upper) => upper !== lower && !summed(lower, upper) && isOrdered(lower, upper))
      .map((upper): OrderRule => ({ kind: "order", lower, upper })),
  );
  const implied = ({ lower, upper }: OrderRule): boolean =>
    orders.some((a) => a.lower === lower && orders.some((b) => b.lower === a.upper && b.upper === upper));
  return [...nested(sums), ...orders.filter((rule) => !implied(rule))];
}

/** Among more columns than `findRules` searches: the one that is the sum of all the others, if there is one. */
export function findGrandTotal(offered: readonly Series[]): Rule[] {
  const columns = offered.filter((one) => shareRows(one, offered[0]));
  if (columns.length <= MAX_COLUMNS) return [];
  const sizes = columns.map(({ values }) => sum(values));
  const total = columns[sizes.indexOf(sizes.reduce((a, b) => Math.max(a, b)))];
  const rule = verified(
    total,
    columns.filter((one) => one !== total),
  );
  return rule ? [rule] : [];
}

/** Spells each total by its subtotals where it has any, innermost first, so that a change climbs or descends a tree. */
function nested(sums: readonly SumRule[]): SumRule[] {
  const rules = sums.toSorted((a, b) => a.parts.length - b.parts.length);
  return rules.map((rule, index) =>
    rules.slice(0, index).reduceRight((outer, inner) => {
      const within = inner.parts.length > 1 && inner.parts.every((part) => outer.parts.includes(part));
      const parts = [inner.total, ...outer.parts.filter((part) => !inner.parts.includes(part))];
      return (within && verified(outer.total, parts)) || outer;
    }, rule),
  );
}

function excessAt({ total, parts }: Pick<SumRule, "total" | "parts">, row: number): number {
  let excess = total.values[row];
  for (const part of parts) excess -= part.values[row];
  return excess;
}

/** Evenly spread rows on which all the columns have values. */
function sampleOf(columns: readonly Series[]): Int32Array {
  const { length } = columns[0].values;
  const stride = Math.ceil(length / (4 * SAMPLED_ROWS)) | 1;
  const complete = rowsWhere(Math.ceil(length / stride), (i) =>
    columns.every(({ values }) => !Number.isNaN(values[i * stride])),
  );
  const thinning = Math.ceil(complete.length / SAMPLED_ROWS) | 1;
  return complete.filter((_, i) => i % thinning === 0).map((i) => i * stride);
}

/** Least squares proposes the parts, and then every row must bear them out. */
function findSum(total: Series, others: readonly Series[]): SumRule | null {
  const own = sampleOf([total]).length;
  let candidates = others.filter((one) => sampleOf([total, one]).length >= own / 2);
  const rows = sampleOf([total, ...candidates]);
  const wanted = gather(total.values, rows);
  const samples = new Map(candidates.map((one) => [one, gather(one.values, rows)]));
  const overlap = (a: Series, b: Float64Array | undefined): number =>
    dot(samples.get(a) ?? wanted, b ?? wanted);
  while (candidates.length > 0 && rows.length >= Math.max(MIN_ROWS, candidates.length + 2)) {
    const gram = candidates.map((a) => Float64Array.from(candidates, (b) => overlap(a, samples.get(b))));
    const weights = denseSolver(gram)(candidates.map((one) => overlap(one, wanted)));
    // A grand total less its other parts fits as well, but a sum has no negative terms.
    const unwanted = weights.some((weight) => weight < -0.5) ? -0.5 : 0.5;
    const parts = candidates.filter((_, i) => weights[i] > unwanted);
    if (parts.length === candidates.length) return verified(total, parts);
    candidates = parts;
  }
  return null;
}

function verified(total: Series, parts: readonly Series[]): SumRule | null {
  const members = [total, ...parts];
  const excesses = total.values
    .map((_, row) => Math.abs(excessAt({ total, parts }, row)))
    .filter((excess) => !Number.isNaN(excess));
  const size = median(gather(total.values, sampleOf([total])).map(Math.abs));
  const [complete] = sampleOf(members);
  const dust = 1e-12 * members.reduce((most, { values }) => Math.max(most, Math.abs(values[complete])), size);
  const rounding = members.reduce((most, { decimals }) => most + 10 ** -decimals / 2, 0);
  // Among small counts, nearly anything holds to within rounding.
  const tolerance = [dust, ...(rounding < size / 100 ? [rounding + dust] : [])].find(
    (allowed) => excesses.filter((excess) => excess > allowed).length <= MAX_SLIPS * excesses.length,
  );
  const busy = total.values.filter((value) => Math.abs(value) > 0).length;
  const slips = excesses.filter((excess) => excess > (tolerance ?? 0)).length;
  return tolerance === undefined || busy < MIN_ROWS || slips > MAX_SLIPS * busy
    ? null
    : { kind: "sum", total, parts, tolerance };
}

function isOrdered(lower: Series, upper: Series): boolean {
  const rows = sampleOf([lower, upper]);
  const [below, above] = [lower, upper].map(({ values }) => gather(values, rows));
  const gaps = minus(above, below);
  if (rows.length < MIN_ORDER_ROWS || gaps.filter((gap) => gap < 0).length > 2 * MAX_SLIPS * rows.length)
    return false;
  const breaks = rows.filter(
    (row) => lower.values[row] > upper.values[row + SHIFT] || lower.values[row + SHIFT] > upper.values[row],
  );
  if (breaks.length < MIN_CHANCE_BREAKS * rows.length || new Set(below).size < MIN_DISTINCT) return false;
  const all = minus(upper.values, lower.values).filter((gap) => !Number.isNaN(gap));
  const near = MAX_CLOSEST * median(gaps);
  // Slips are typing errors, so they lie among rows that touch; columns that merely cross now and then do not.
  const [slips, touches] = [all.filter((gap) => gap < 0).length, all.filter((gap) => gap === 0).length];
  return slips <= Math.min(MAX_SLIPS * all.length, touches / 5) && all.some((gap) => gap <= near);
}
