// Makes a step's constraints hold on a cumulative meter, by solving them on its increments.

import { meterOf, soundReadings, withIncrements } from "../data/kinds/meter.ts";
import type { Patch } from "../data/patch.ts";
import { withPatches } from "../data/patch.ts";
import { Precision } from "../data/precision.ts";
import type { Series } from "../data/series.ts";
import { changedRows, isSameSpan, overlaps } from "../data/spans.ts";
import { bridgeGaps, magnitudeOf, rowsWhere } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import { standIn } from "../model/stand-in.ts";
import { Clash, clashIn } from "./clash.ts";
import { findClusters } from "./clusters.ts";
import type { Constraint, Part, Point, Sum } from "./constraints.ts";
import { redrawing, withRole } from "./constraints.ts";
import { onIncrements } from "./on-increments.ts";
import { solve } from "./solve.ts";

interface MeterStep {
  /** The step's own constraints, and all limits. */
  readonly own: readonly Part[];
  /** The targets that stand. */
  readonly kept: readonly (Point | Sum)[];
  readonly seed: number;
}

/** The readings, and what each point and sum aimed at. Throws Clash if the constraints cannot all hold. */
export async function solveMeter(
  context: Context,
  { own, kept, seed }: MeterStep,
  values: Float64Array,
): Promise<{ solved: Float64Array; aims: Map<Part, number> }> {
  const { series } = context.model;
  const plain = standIn(context) ?? context;
  const [written, sound] = [keptForwards(series, values), soundReadings(series.values)];
  const isMisread = (row: number): boolean =>
    Number.isNaN(sound[row]) && Object.is(written[row], series.values[row]);
  const base = withAnchoredBlanks(
    written.map((value, row) => (isMisread(row) ? NaN : value)),
    own,
    series.decimals,
  );
  const { increments } = meterOf(base, series.decimals);
  const sources = onIncrements(plain, { ...series, values: base }, own, kept, (row) =>
    Number.isNaN(sound[row]),
  );
  const aims = new Map<Part, number>();
  const patches: Patch[] = [];
  for (const { parts, ...cluster } of findClusters(plain, [...sources.keys()])) {
    const redraw = redrawing(parts).length > 0 ? { seed, guides: [] } : undefined;
    const patch = await solve(plain, { ...cluster, redraw }, increments).catch((error: unknown) => {
      throw error instanceof Clash ? clashOfReadings(error, series, sources) : error;
    });
    patches.push(patch);
    parts.forEach((part, i) => {
      const source = sources.get(part as Constraint);
      if (source) aims.set(source, asAsked(patch.figures[i], part as Constraint, source));
    });
  }
  const solved =
    patches.length > 0 ? withIncrements(base, withPatches(increments, patches), series.decimals) : base;
  return { solved: solved.map((value, row) => (Number.isNaN(value) ? written[row] : value)), aims };
}

/** A figure for a sum of increments, in the terms of the constraint that it stands for. */
function asAsked(figure: number, made: Constraint, source: Constraint): number {
  if (made.role !== "sum" || source.role !== "point") return figure;
  return figure === made.value ? source.value : Number((source.value + figure - made.value).toPrecision(15));
}

/** The readings that have moved, but for the `stated` ones, held between those before and after them. */
export function keptForwards(
  { values: before }: Series,
  values: Float64Array,
  stated: readonly number[] = [],
): Float64Array {
  const moved = changedRows(before, values).filter(
    (row) => !Number.isNaN(before[row] + values[row]) && !stated.includes(row),
  );
  if (moved.length === 0) return values;
  const [result, isMoved] = [values.slice(), new Set(moved)];
  const rows = rowsWhere(before.length, (row) => !Number.isNaN(before[row] + values[row]));
  const rises = (i: number): boolean => before[rows[i + 1]] >= before[rows[i]];
  // A moved reading beside a reset has nothing to go by on that side, and stays.
  for (let i = 0; i < rows.length; i++)
    if (isMoved.has(rows[i]) && i + 1 < rows.length && i > 0 && !(rises(i) && rises(i - 1)))
      result[rows[i]] = before[rows[i]];
  for (let i = 1; i < rows.length; i++)
    if (isMoved.has(rows[i]) && rises(i - 1))
      result[rows[i]] = Math.max(result[rows[i]], result[rows[i - 1]]);
  for (let i = rows.length - 2; i >= 0; i--)
    if (isMoved.has(rows[i]) && rises(i)) result[rows[i]] = Math.min(result[rows[i]], result[rows[i + 1]]);
  return result;
}

/** An anchor on a blank cell starts from the line between its neighbours. */
function withAnchoredBlanks(values: Float64Array, own: readonly Part[], decimals: number): Float64Array {
  const locks = withRole(own, "lock");
  const blank = withRole(own, "point").filter(
    (one) =>
      one.confidence > 0 && Number.isNaN(values[one.first]) && !locks.some((lock) => overlaps(lock, one)),
  );
  if (blank.length === 0) return values;
  const [result, line] = [values.slice(), bridgeGaps(values)];
  const precision = new Precision(decimals, magnitudeOf(values));
  for (const { first } of blank) {
    const before = values.subarray(0, first).findLast((value) => !Number.isNaN(value)) ?? line[first];
    result[first] = precision.round(Math.max(before, line[first]));
  }
  return result;
}

/** A clash among increments, in the terms in which its edits were made. */
function clashOfReadings(clash: Clash, series: Series, sources: ReadonlyMap<Constraint, Constraint>): Clash {
  const pairs = [...sources];
  const sourceOf = (one: Constraint): Constraint =>
    pairs.find(([made]) => made.edit === one.edit && isSameSpan(made, one))?.[1] ?? one;
  const mends = clash.mends.flatMap(({ edit, nth, field, value }) => {
    const made = clash.constraints.find((one) => one.edit === edit && one.nth === nth);
    const source = made && sourceOf(made);
    return source && source.role !== "lock" && !made.kept
      ? [{ constraint: source, field, value: asAsked(value, made, source) }]
      : [];
  });
  return clashIn(series, { constraints: clash.constraints.map(sourceOf), because: "backwards", mends });
}
