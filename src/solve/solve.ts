import type { Patch } from "../data/patch.ts";
import { Precision } from "../data/precision.ts";
import { clamp, gather, magnitudeOf, rowsWhere } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import { task } from "../model/context.ts";
import { isOfDirections, solveAngles } from "./angle.ts";
import type { Diagnosis } from "./clash.ts";
import { Clash, clashIn } from "./clash.ts";
import type { Cluster } from "./clusters.ts";
import { type Constraint, type Point, type Sum, withRole } from "./constraints.ts";
import { correctionOf } from "./correction.ts";
import { findClash } from "./diagnose.ts";
import { roundToRanges } from "./exact/rounding.ts";
import type { ExactSystem } from "./exact/sum-system.ts";
import { SumSystem } from "./exact/sum-system.ts";
import { askedOf, cellsIn, fixSums, type Goal, goalOf, limitsInUnits, measure } from "./goals.ts";
import { type Region, reachIn, regionOf } from "./region.ts";
import { followLevel } from "./spread/level.ts";
import { withNewDays } from "./spread/new-days.ts";
import type { Pin } from "./spread/points.ts";
import { followPins } from "./spread/points.ts";
import { applyShift } from "./spread/shift.ts";
import type { SumChange } from "./spread/sums.ts";
import { meetSums } from "./spread/sums.ts";

/** When a result settles, no row moves from its preview by more than this share of the edit. */
const SETTLING_SHARE = 0.1;

/** The work of `solveCluster`, cached, and for an angle the short way round. */
export const solve = task("solve", (context, cluster: Cluster, base: Float64Array) =>
  context.model.series.kind === "angle" && isOfDirections(cluster, context.version)
    ? solveAngles(context, cluster, base, solveCluster)
    : withRole(cluster.constraints, "peak").length > 0
      ? import("./peaks.ts").then(({ solvePeaks }) => solvePeaks(context, cluster, base, solveWithinRange))
      : solveWithinRange(context, cluster, base),
);

/** A percentage passes 100 only where the edits cannot hold otherwise. */
function solveWithinRange(context: Context, cluster: Cluster, base: Float64Array): Promise<Patch> {
  const { model } = context;
  return solveCluster(context, cluster, base).catch((error: unknown) => {
    if (!(error instanceof Clash) || model.ceiling === Infinity) throw error;
    return solveCluster({ ...context, model: { ...model, ceiling: Infinity } }, cluster, base);
  });
}

/**
 * Makes a cluster's constraints hold together on `base`: a preview, the network's correction to it or its new take,
 * then exact rounding. Its figures are what each constraint aimed at, after confidence and percentages, or else NaN.
 */
export async function solveCluster(context: Context, cluster: Cluster, base: Float64Array): Promise<Patch> {
  const region = regionOf(context, cluster, base);
  const sources = withRole(region.constraints, "point", "sum");
  const [low, high] = limitsInUnits(region, region);
  const system = sources.some(({ only }) => only)
    ? await (await import("./exact/subset-system.ts")).subsetSystem(sources, low, high)
    : new SumSystem(sources, low, high);
  const hard = hardGoals(region, system, cluster);

  const shifted = region.before.slice();
  for (const one of withRole(region.constraints, "shift")) applyShift(region, shifted, one);
  const plan =
    cluster.redraw && (await import("./redraw-plan.ts")).planRedraw(context, region, shifted, cluster.redraw);
  const start = plan?.start ?? shifted;
  const trended = start.slice();
  // The most confident trend goes last, so that it prevails.
  for (const trend of withRole(region.constraints, "level").reverse()) followLevel(region, trended, trend);
  let preview = previewOf(region, trended, hard);

  let yielding = sources
    .filter((source) => source.confidence < 1 && cellsIn(region, source) > 0)
    .map((source) => {
      const otherwise = measure(region, preview, source);
      return goalOf(region, source, otherwise + source.confidence * (askedOf(region, source) - otherwise));
    });
  const withSoft = (): Goal[] => [
    ...hard,
    ...fixSums(
      system,
      yielding.filter(({ source }) => source.confidence > 0),
      hard,
    ),
  ];
  let goals = withSoft();
  if (goals.length > hard.length) preview = previewOf(region, trended, goals);

  if (plan) {
    const { redrawn } = await import("./redraw.ts");
    const take = withinLimits(region, await redrawn(context, region, plan, preview, goals));
    // Each take meets a soft target in its own way.
    yielding = yielding.map(({ source }) => goalOf(region, source, measure(region, take, source)));
    goals = withSoft();
    preview = withinLimits(region, meetSums(region, take, sumsOf(region, goals), pinsOf(region, goals)));
  }
  const correct =
    plan || region.model.series.kind === "stepped"
      ? null
      : await correctionOf(context, region, shifted, preview, goals);
  const { precision, before, movable } = region;
  const oldUnits = before.map((value, row) => (region.present[row] ? precision.toUnits(value) : 0));
  const unitsWith = (limit: number): Float64Array => {
    const values = correct
      ? meetSums(region, withinLimits(region, correct(limit)), sumsOf(region, goals), pinsOf(region, goals))
      : preview;
    const moved = oldUnits.map(
      (units, row) => units + (movable[row] ? (values[row] - before[row]) * precision.scale : 0),
    );
    for (const goal of goals) if (goal.source.role === "point") moved[goal.first] = Number(goal.low);
    return roundToRanges(moved, low, high, system, goals);
  };
  const lift = magnitudeOf(trended.map((value, row) => value - shifted[row])) * precision.scale;
  const newUnits =
    region.version > 1 && correct && context.networks.denoiser
      ? nearPreview(
          unitsWith,
          Math.max(lift / 2, magnitudeOf(goals.map((goal) => dragOf(region, goal)))),
          precision,
        )
      : unitsWith(Infinity);
  const result = newUnits.map((units, row) =>
    units === oldUnits[row] && !Number.isNaN(base[region.offset + row])
      ? before[row]
      : precision.fromUnits(units),
  );
  if (precision.coarse) restoreDigits(region, result, hard);

  const rows = rowsWhere(
    result.length,
    (row) => movable[row] === 1 && result[row] !== base[region.offset + row],
  );
  const targets = new Map<Constraint, number>(
    [...hard, ...yielding].map(({ source, target }) => [source, target]),
  );
  return {
    rows: rows.map((row) => region.offset + row),
    values: gather(result, rows),
    figures: region.constraints.map((one) => targets.get(one) ?? NaN),
  };
}

/** How far a goal moves each of its rows on average, in units. */
function dragOf(region: Region, { low, current, source }: Goal): number {
  return Math.abs(Number(low - current)) / cellsIn(region, source);
}

/** The result with as much of the network's correction as leaves every row near where the preview had it. */
function nearPreview(
  unitsWith: (limit: number) => Float64Array,
  drag: number,
  precision: Precision,
): Float64Array {
  const previewed = unitsWith(0);
  const allowed = Math.max(1, SETTLING_SHARE * drag);
  // Meeting the sums again, and rounding, add to what the network did.
  for (const share of [0.9, 0.7, 0.4]) {
    const units = unitsWith((share * SETTLING_SHARE * drag) / precision.scale);
    if (units.every((value, row) => Math.abs(value - previewed[row]) <= allowed)) return units;
  }
  return previewed;
}

/** The goals of full confidence, each fixed at one exact sum. Throws Clash if they cannot all hold. */
function hardGoals(region: Region, system: ExactSystem, cluster: Cluster): Goal[] {
  const fail = ({ constraints, because, mends }: Diagnosis): never => {
    const inColumn = (one: Constraint): Constraint => cluster.constraints[region.constraints.indexOf(one)];
    throw clashIn(region.model.series, {
      constraints: constraints.map(inColumn),
      because,
      mends: mends.map((mend) => ({ ...mend, constraint: inColumn(mend.constraint) })),
    });
  };
  const sources: (Point | Sum)[] = withRole(region.constraints, "point", "sum").filter(
    ({ confidence }) => confidence === 1,
  );
  const empty = sources.find((source) => cellsIn(region, source) === 0);
  if (empty) fail({ constraints: [empty], because: "noValues", mends: [] });
  const goals = sources.map((source) => goalOf(region, source, askedOf(region, source)));
  const clash = findClash(region, system, goals);
  if (clash) fail(clash);
  // Where rounding forces a choice, anchors get their nearest value first.
  const anchorsFirst = goals.toSorted(
    (a, b) => Number(b.source.role === "point") - Number(a.source.role === "point"),
  );
  return fixSums(system, anchorsFirst, goals);
}

function previewOf(region: Region, start: Float64Array, goals: readonly Goal[]): Float64Array {
  const [pins, sums] = [pinsOf(region, goals), sumsOf(region, goals)];
  return withinLimits(
    region,
    meetSums(region, withNewDays(region, followPins(region, start, pins), sums, pins), sums, pins),
  );
}

function pinsOf({ before, precision }: Region, goals: readonly Goal[]): Pin[] {
  return goals
    .filter(({ source }) => source.role === "point")
    .map(({ first, low, current, source }) => ({
      row: first,
      value: low === current ? before[first] : precision.fromUnits(low),
      reach: reachIn(source),
    }));
}

function sumsOf({ precision }: Region, goals: readonly Goal[]): SumChange[] {
  return goals.flatMap(({ first, last, only, low, current, source }) =>
    source.role === "sum"
      ? { first, last, only, change: precision.fromUnits(low - current), kept: source.kept }
      : [],
  );
}

function withinLimits({ movable, before, low, high }: Region, values: Float64Array): Float64Array {
  return values.map((value, row) => (movable[row] ? clamp(value, low[row], high[row]) : before[row]));
}

/** On a coarse precision, gives anchors back the last digits that the column can show. */
function restoreDigits({ model, locked }: Region, result: Float64Array, hard: readonly Goal[]): void {
  const { decimals } = model.series;
  for (const { source, first, low, wanted, target } of hard) {
    if (source.role !== "point" || low !== wanted || locked[first]) continue;
    const fits = new Precision(decimals, 0).count(target).excess === 0;
    result[first] = fits ? target : new Precision(decimals, Math.abs(target)).round(target);
  }
}
