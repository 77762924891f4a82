// A peak is a ceiling that one row touches. The curve is reshaped towards that, and the solver then makes it exact.
import type { Patch } from "../data/patch.ts";
import { withPatches } from "../data/patch.ts";
import { cellsOf, changedRows, countIn, cover, holds, overlaps, rowsIn } from "../data/spans.ts";
import { clamp, countPresent, extent, gather, sum } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import { clipToBounds } from "./bounds.ts";
import { Clash, clashIn } from "./clash.ts";
import type { Cluster } from "./clusters.ts";
import type { Bounds, Constraint, Peak, Point } from "./constraints.ts";
import { withRole } from "./constraints.ts";
import type { Region } from "./region.ts";
import { regionOf } from "./region.ts";
import { bendTo, swellBy } from "./spread/peak.ts";

type Solve = (context: Context, cluster: Cluster, base: Float64Array) => Promise<Patch>;

/** How often a peak is moved to another row before its clash is believed. */
const MAX_MOVES = 12;
/** Sums that overlap take turns to correct one another. */
const ROUNDS = 3;

/** Solves a cluster without its peaks, and then reaches those with all that it met kept. */
export async function solvePeaks(
  context: Context,
  cluster: Cluster,
  base: Float64Array,
  solve: Solve,
): Promise<Patch> {
  const { series } = context.model;
  const others = cluster.constraints.filter(({ role }) => role !== "peak");
  const first = await solve(
    context,
    { ...cluster, constraints: others.map((one) => (one.role === "sum" ? { ...one, brief: true } : one)) },
    base,
  );
  const start = clipToBounds(withRole(others, "bounds"), withPatches(base, [first]), series.decimals);
  const aims = new Map(others.map((one, k) => [one, first.figures[k]]));
  /** Each constraint of the second solve, with the one that it stands for. */
  const sources = new Map<Constraint, Constraint>();
  for (const one of withRole(others, "lock", "bounds")) sources.set(one, one);
  for (const one of withRole(others, "point", "sum")) {
    const value = aims.get(one) ?? NaN;
    const held = one.role === "sum" ? { ...one, relative: false, even: true } : { ...one, reach: 0 };
    if (!Number.isNaN(value)) sources.set({ ...held, value, redraw: 0 }, one);
  }
  let peaks = withRole(cluster.constraints, "peak").flatMap((source) => {
    const cells = cellsOf(start, source);
    if (countPresent(cells) === 0) {
      if (source.confidence < 1) return [];
      throw clashIn(series, { constraints: [source], because: "noValues", mends: [] });
    }
    const [, most] = extent(cells);
    const value = source.confidence === 1 ? source.value : most + source.confidence * (source.value - most);
    const peak = { ...source, value };
    aims.set(source, value);
    sources.set(peak, source);
    return peak;
  });
  peaks.sort((a, b) => countIn(a) - countIn(b));

  const plain = { ...context, networks: {}, settings: { ...context.settings, relax: false } };
  const rest = [...sources.keys()].filter(({ role }) => role !== "peak");
  const barred = new Uint8Array(base.length);
  for (let moves = 0; ; moves++) {
    const made = new Map(sources);
    try {
      const constraints = [...rest, ...peaks];
      const { values, limits } = reshaped(
        regionOf(plain, { ...cluster, constraints }, start),
        constraints,
        start,
        barred,
      );
      for (const [limit, peak] of limits) made.set(limit, sources.get(peak) ?? peak);
      const exact = await solve(
        plain,
        { first: cluster.first, last: cluster.last, constraints: [...rest, ...limits.keys()] },
        values,
      );
      const solved = withPatches(values, [exact]);
      const rows = changedRows(base, solved).filter((row) => row >= cluster.first && row <= cluster.last);
      return {
        rows,
        values: gather(solved, rows),
        figures: cluster.constraints.map((one) => aims.get(one) ?? NaN),
      };
    } catch (error) {
      if (!(error instanceof Clash)) throw error;
      const named = error.constraints.map((one) => made.get(one) ?? one);
      const soft = peaks.filter((one) => one.confidence < 1 && named.includes(sources.get(one) ?? one));
      peaks = peaks.filter((one) => !soft.includes(one));
      // Another row may have the room that this one lacks, outside the sum that holds it down.
      const touching = withRole(error.constraints, "point").find((one) => made.get(one)?.role === "peak");
      const [tightest] = withRole(error.constraints, "sum")
        .filter((one) => touching && holds(one, touching.first))
        .sort((a, b) => countIn(a) - countIn(b));
      const hasRoom =
        touching &&
        tightest &&
        rowsIn(made.get(touching) ?? touching).some((row) => !barred[row] && !holds(tightest, row));
      if (hasRoom && moves < MAX_MOVES) for (const row of rowsIn(tightest)) barred[row] = 1;
      else if (soft.length === 0) throw inOwnTerms(error, made, context);
    }
  }
}

function inOwnTerms(clash: Clash, made: ReadonlyMap<Constraint, Constraint>, { model }: Context): Clash {
  const constraints = [...new Set(clash.constraints.map((one) => made.get(one) ?? one))];
  const mends = clash.mends.flatMap(({ edit, nth, field, value }) => {
    const constraint = constraints.find((one) => one.edit === edit && one.nth === nth);
    return constraint
      ? { constraint, field: constraint.role === "peak" ? ("value" as const) : field, value }
      : [];
  });
  return clashIn(model.series, { constraints, mends });
}

/** The series with each peak reached and each sum nearly kept, and the ceilings and points that say so exactly. */
function reshaped(
  region: Region,
  given: readonly Constraint[],
  start: Float64Array,
  barred: Uint8Array,
): { values: Float64Array; limits: Map<Bounds | Point, Peak> } {
  const { constraints, offset, before, present, low, high, precision, unit, proportional } = region;
  const inColumn = <One extends Constraint>(one: One): One => given[constraints.indexOf(one)] as One;
  const peaks = withRole(constraints, "peak");
  const pins = withRole(constraints, "point").filter(({ confidence }) => confidence === 1);
  const fixed = cover(pins, before.length).map((pinned, row) => pinned | region.locked[row]);
  const ceilings = before.map(() => Infinity);
  for (const peak of peaks)
    for (const row of rowsIn(peak)) ceilings[row] = Math.min(ceilings[row], precision.round(peak.value));
  const values = before.slice();
  const limits = new Map<Bounds | Point, Peak>();
  const touched = new Uint8Array(before.length);

  for (const peak of peaks) {
    const { value: asked, confidence, ...part } = inColumn(peak);
    const value = precision.round(asked);
    const refuse = (row: number, nearest: number): never => {
      const causes = withRole(constraints, "lock", "bounds", "point", "peak").filter(
        (one) => holds(one, row) && one !== peak,
      );
      const mends = [{ constraint: inColumn(peak), field: "value" as const, value: nearest }];
      throw clashIn(region.model.series, { constraints: [peak, ...causes].map(inColumn), mends });
    };
    const rows = rowsIn(peak).filter((row) => present[row]);
    const leastOf = (row: number): number => (fixed[row] ? values[row] : low[row]);
    const mostOf = (row: number): number => (fixed[row] ? values[row] : Math.min(high[row], ceilings[row]));
    const [firmest, roomiest] = [largestOf(rows, leastOf), largestOf(rows, mostOf)];
    if (leastOf(firmest) > value) refuse(firmest, leastOf(firmest));
    if (mostOf(roomiest) < value) refuse(roomiest, mostOf(roomiest));

    const free = rows.filter((row) => !fixed[row] && ceilings[row] === value);
    const able = free.filter((row) => high[row] >= value && !barred[offset + row]);
    const isMet = leastOf(firmest) === value || able.length === 0;
    const top = isMet
      ? leastOf(firmest) === value
        ? firmest
        : roomiest
      : largestOf(able, (row) => values[row]);
    const [, most] = extent(gather(values, free));
    if (free.length > 0 && (most > value || (!isMet && most < value))) {
      bendTo(values, free, value, proportional);
      for (const row of free) touched[row] = 1;
    }
    [values[top], fixed[top], touched[top]] = [value, 1, 0];
    const point = {
      first: offset + top,
      last: offset + top,
      only: undefined,
      when: undefined,
      value,
      confidence: 1,
      reach: 0,
    };
    limits.set({ ...part, role: "bounds", min: null, max: value }, inColumn(peak));
    limits.set({ ...part, role: "point", ...point }, inColumn(peak));
  }

  const sums = withRole(constraints, "sum")
    .filter((one) => peaks.some((peak) => overlaps(peak, one)))
    .map((one) => rowsIn(one).filter((row) => present[row]))
    .sort((a, b) => a.length - b.length);
  for (let round = 0; round < ROUNDS; round++) {
    for (const rows of sums) {
      const gap = sum(gather(before, rows)) - sum(gather(values, rows));
      const moving = rows.filter((row) => touched[row]);
      if (Math.abs(gap) > unit && moving.length > 0) swellBy(values, moving, gap, ceilings, proportional);
    }
  }
  const result = start.slice();
  values.forEach((value, row) => {
    // Rounding must not make a plateau of the rows next to the peak.
    const kept = touched[row] ? clamp(Math.min(value, ceilings[row] - unit), low[row], high[row]) : value;
    if (kept !== before[row]) result[offset + row] = precision.round(kept);
  });
  return { values: result, limits };
}

function largestOf(rows: Int32Array, sizeOf: (row: number) => number): number {
  return rows.reduce((best, row) => (sizeOf(row) > sizeOf(best) ? row : best));
}
