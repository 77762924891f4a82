import { sliceOf } from "../cache/hash.ts";
import { Precision } from "../data/precision.ts";
import { firstNewRow } from "../data/series.ts";
import { around, countIn, cover, rowsIn, rowsOf, runsIn, widen } from "../data/spans.ts";
import {
  bridgeGaps,
  clamp,
  countPresent,
  extent,
  magnitudeOf,
  movingAverage,
  smoothstep,
  standardDeviation,
  sum,
} from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import { MARGIN, stretchAround } from "../model/context.ts";
import type { Stretch } from "../model/prior/stretch.ts";
import { trustedIn } from "../model/prior/stretch.ts";
import { elapsedOver } from "../model/prior/timeline.ts";
import type { SeriesModel } from "../model/series-model.ts";
import type { Cluster } from "./clusters.ts";
import type { Sum } from "./constraints.ts";
import { askedFrom, type Constraint, withRole } from "./constraints.ts";
import { areEndToEnd } from "./spread/sums.ts";

/** Of a longer cluster, only the middle informs the preview. */
const MAX_FITTED_ROWS = 2048;
/** In standard deviations. */
const USUAL_MOVES = { most: 3, newLevel: 6 };
/** Rows may swing to this many times a negative level. */
const SWING_ROOM = 3;

/** A cluster's rows with a margin, cut out of their series. Rows here count from `offset`. */
export interface Region {
  readonly model: SeriesModel;
  readonly offset: number;
  /** The cluster's constraints in the same order, moved to these rows. */
  readonly constraints: readonly Constraint[];
  /** The values before them, with straight lines across missing cells. */
  readonly before: Float64Array;
  /** The time at each row, in the series' usual steps. */
  readonly elapsed: Float64Array;
  /** 1 where the cell has, or is about to get, a value. */
  readonly present: Uint8Array;
  readonly locked: Uint8Array;
  /** 1 on the rows that may change. */
  readonly movable: Uint8Array;
  /** Zero, or −∞ where the series has negative values or an edit asks for them. */
  readonly floors: Float64Array;
  /** The least and greatest value that each row may take. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** Whether changes should follow each row's size. */
  readonly proportional: boolean;
  readonly precision: Precision;
  /** The size of the last decimal place. */
  readonly unit: number;
  readonly version: Context["version"];
  /** Fitted when it is first asked for, since many edits need no prior. */
  stretch(): Stretch;
  /** From 0 for sums within the series' usual variation, to 1 for one so far beyond that it is a new level. */
  novelty(): number;
  /** Whether sums are spread plain pro rata. */
  readonly even: boolean;
}

export function regionOf(context: Context, cluster: Cluster, base: Float64Array): Region {
  const { model, version } = context;
  const rows = widen(cluster, MARGIN, base.length);
  const values = rowsOf(base, rows);
  const { length } = values;
  const constraints = cluster.constraints.map((constraint) => ({
    ...constraint,
    first: Math.max(0, constraint.first - rows.first),
    last: Math.min(length - 1, constraint.last - rows.first),
    ...(constraint.only && { only: rowsOf(constraint.only, rows) }),
  }));

  const locked = cover(withRole(constraints, "lock"), length);
  // An edit of the forecast must not reach back and rewrite the past.
  const future = firstNewRow(model.series) - rows.first;
  const moving = withRole(constraints, "point", "sum", "peak", "level", "shift");
  if (future > 0 && moving.every(({ first }) => first >= future)) locked.fill(1, 0, future);
  const present = new Uint8Array(length).map((_, row) => (Number.isNaN(values[row]) ? 0 : 1));
  for (const { first, confidence } of withRole(constraints, "point")) {
    if (confidence > 0 && !locked[first]) present[first] = 1;
  }
  const inReach = cover(
    moving.map((one) => around(one, reachIn(one), length)),
    length,
  );
  const isEmpty = countPresent(values) === 0;
  if (isEmpty) context.onRead?.(sliceOf(base));
  const before = isEmpty ? rowsOf(bridgeGaps(base), rows) : bridgeGaps(values);
  const precision = new Precision(
    model.series.decimals,
    Math.max(magnitudeOf(before), largestAsked(moving, before)),
  );
  const middle = (cluster.first + cluster.last) >> 1;
  const near = (row: number): number =>
    clamp(row, middle - MAX_FITTED_ROWS / 2, middle + MAX_FITTED_ROWS / 2);
  const floors = floorsOf(constraints, before, context);
  const stretch = (): Stretch =>
    stretchAround(context, { first: near(cluster.first), last: near(cluster.last) });
  const sums = withRole(constraints, "sum").filter(({ kept }) => !kept);
  // Pro rata is the one spread that passes smoothly through zero.
  // It also keeps steps flat, and intermittent demand to its sizes.
  const isPlain = model.intermittent || model.series.kind === "stepped";
  // A recurring selection has too many edges to ease in at each.
  const even = sums.some(
    (one) => one.even || one.only || isPlain || (version > 1 && model.neverNegative && asksForNegative(one)),
  );
  let novelty =
    even || sums.some(({ brief }) => brief)
      ? 1
      : version === 1 || sums.length === 0 || areEndToEnd(sums)
        ? 0
        : undefined;
  const region = {
    model,
    offset: rows.first,
    precision,
    constraints,
    before,
    elapsed: elapsedOver(model.series.time, rows),
    present,
    locked,
    floors,
    movable: inReach.map((covered, row) => (locked[row] ? 0 : covered & present[row])),
    proportional: model.proportional && (version > 1 || !moving.some(asksForNegative)),
    unit: 1 / precision.scale,
    version,
    stretch,
    even,
    novelty: (): number => {
      novelty ??= sums.reduce(
        (most, one) => Math.max(most, noveltyOf(one, rowsOf(values, one), model, stretch())),
        0,
      );
      return novelty;
    },
  };
  return { ...region, ...limitsUnder(region, constraints, floors) };
}

/** In a cluster, every reach has been filled in. */
export function reachIn(constraint: Constraint): number {
  return "reach" in constraint ? (constraint.reach ?? 0) : 0;
}

/** The values open to each row under some of the region's locks and bounds. */
export function limitsUnder(
  { before, precision, model, version }: Pick<Region, "before" | "precision" | "model" | "version">,
  constraints: readonly Constraint[],
  floors: Float64Array,
): Pick<Region, "low" | "high"> {
  const low = floors.map((floor) =>
    floor < 0 && floor > -Infinity ? precision.roundTowards(floor, -1) : floor,
  );
  const high = before.map((value) => Math.max(value, model.ceiling));
  // In version 1 a shift does what it says.
  if (version === 1)
    for (const { first, last } of withRole(constraints, "shift")) high.fill(Infinity, first, last + 1);
  for (const { first, value } of withRole(constraints, "point"))
    high[first] = Math.max(high[first], precision.roundTowards(value, 1));
  for (const { first, last, only, min, max } of withRole(constraints, "bounds")) {
    const floor = min === null ? -Infinity : precision.roundTowards(min, 1);
    // On a coarse precision a floor and a ceiling that are equal can round past each other.
    const ceiling = max === null ? Infinity : Math.max(floor, precision.roundTowards(max, -1));
    for (let row = first; row <= last; row++) {
      if (only && !only[row]) continue;
      low[row] = Math.max(low[row], floor);
      high[row] = Math.max(low[row], Math.min(high[row], ceiling));
    }
  }
  for (const lock of withRole(constraints, "lock").flatMap(runsIn)) {
    for (const limits of [low, high]) limits.set(rowsOf(before, lock), lock.first);
  }
  return { low, high };
}

function floorsOf(
  constraints: readonly Constraint[],
  before: Float64Array,
  { model, version }: Context,
): Float64Array {
  const floors = before.map((value) =>
    model.neverNegative ? Math.min(0, version > 1 ? value : 0) : -Infinity,
  );
  for (const constraint of constraints.filter(asksForNegative)) {
    const floor = version > 1 ? floorUnder(constraint) : -Infinity;
    for (const row of rowsIn(around(constraint, reachIn(constraint), before.length)))
      floors[row] = Math.min(floors[row], floor);
  }
  return floors;
}

/** The floor gives way only as far as an edit asks, so that nothing jumps as its value passes zero. */
function floorUnder(constraint: Constraint): number {
  if (constraint.role === "point") return constraint.value;
  return constraint.role === "level"
    ? SWING_ROOM * extent(Float64Array.from(constraint.curve))[0]
    : -Infinity;
}

/** How far a sum moves its span's mean, against how far that mean usually moves from one such span to the next. */
function noveltyOf(part: Sum, cells: Float64Array, model: SeriesModel, stretch: Stretch): number {
  const count = part.mean ? countPresent(cells) : 1;
  const move = Math.abs(count * askedFrom(part, sum(cells) / count) - sum(cells)) / countPresent(cells);
  const departures = trustedIn(stretch, model.values).map((value, i) => value - stretch.prior.baseline[i]);
  const width = Math.min(cells.length, Math.ceil(departures.length / 4));
  const levels = movingAverage(bridgeGaps(departures), width);
  const usual = standardDeviation(levels.subarray(width).map((level, i) => level - levels[i]));
  return smoothstep((move / usual - USUAL_MOVES.most) / (USUAL_MOVES.newLevel - USUAL_MOVES.most)) || 0;
}

function asksForNegative(constraint: Constraint): boolean {
  switch (constraint.role) {
    case "point":
    case "peak":
      return constraint.value < 0;
    case "sum":
      return constraint.value < (constraint.relative ? -100 : 0);
    case "level":
      return constraint.curve.some((level) => level < 0);
    case "shift":
      return constraint.factor < 0;
    case "bounds":
      return (constraint.min ?? constraint.max ?? 0) < 0;
    case "lock":
      return false;
  }
}

/** The largest value that the edits call for in a single row, roughly. */
function largestAsked(constraints: readonly Constraint[], before: Float64Array): number {
  return magnitudeOf(
    constraints.map((one) => {
      const scaled = (factor: number): number => factor * magnitudeOf(rowsOf(before, one));
      if (one.role === "level") return magnitudeOf(one.curve);
      if (one.role === "shift")
        return magnitudeOf([scaled(one.factor * Math.max(1, one.growth ?? 1)), one.offset, one.ramp]);
      if (one.role !== "sum") return "value" in one ? one.value : 0;
      if (one.relative) return scaled(1 + one.value / 100);
      return one.mean ? one.value : one.value / countIn(one);
    }),
  );
}
