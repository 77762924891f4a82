import { Precision } from "../data/precision.ts";
import { type Anchor, type Constraint, ofType, type Sum } from "../edits/constraints.ts";
import { clamp, gather, rowsWhere } from "../math/vector.ts";
import { Ledger } from "../solve/exact/ledger.ts";
import { roundToClaims } from "../solve/exact/rounding.ts";
import { adjust } from "../solve/spread/adjust.ts";
import { followPins } from "../solve/spread/anchors.ts";
import type { Pin, SumChange } from "../solve/spread/sheet.ts";
import { meetSums } from "../solve/spread/totals.ts";
import { followTrend } from "../solve/spread/trend.ts";
import { type Clash, conflictError } from "./clash.ts";
import type { Cluster } from "./clusters.ts";
import type { Context, Patch } from "./context.ts";
import { findClash } from "./diagnose.ts";
import { askedOf, cellsIn, type Goal, goalOf, limitsInUnits, measure, settle } from "./goals.ts";
import { refine } from "./refine.ts";
import { openSite, reachOf, type Site } from "./site.ts";

/** Makes a cluster's constraints hold together: a preview, the network's correction to it, then exact rounding. */
export async function shapeCluster(context: Context, base: Float64Array, cluster: Cluster): Promise<Patch> {
  const site = openSite(cluster, base, context.column);
  const sources = ofType(site.constraints, "anchor", "total", "average");
  const [low, high] = limitsInUnits(site, site);
  const ledger = new Ledger(sources, low, high);
  const hard = hardGoals(site, ledger, cluster);

  const adjusted = site.before.slice();
  for (const one of ofType(site.constraints, "scale", "offset", "drift"))
    adjust(site, adjusted, one, reachOf(one));
  const trended = adjusted.slice();
  // The most confident trend goes last, so that it prevails.
  for (const trend of ofType(site.constraints, "trend").reverse()) followTrend(site, trended, trend);
  let preview = previewOf(site, trended, hard);

  const yielding = sources
    .filter((source) => source.confidence < 1 && cellsIn(site, source) > 0)
    .map((source) => {
      const otherwise = measure(site, preview, source);
      return goalOf(site, source, otherwise + source.confidence * (askedOf(site, source) - otherwise));
    });
  const soft = settle(
    ledger,
    yielding.filter(({ source }) => source.confidence > 0),
    hard,
  );
  const goals = [...hard, ...soft];
  if (soft.length > 0) preview = previewOf(site, trended, goals);

  const refined = await refine(context, site, adjusted, preview, goals);
  const values = refined
    ? meetSums(site, withinLimits(site, refined), sumsOf(site, goals), pinsOf(site, goals))
    : preview;

  const { grid, before, movable } = site;
  const oldUnits = before.map((value, row) => (site.present[row] ? grid.toUnits(value) : 0));
  const moved = oldUnits.map(
    (units, row) => units + (movable[row] ? (values[row] - before[row]) * grid.scale : 0),
  );
  for (const goal of goals) if (goal.source.type === "anchor") moved[goal.first] = Number(goal.low);
  const newUnits = roundToClaims(moved, low, high, ledger, goals);
  const result = newUnits.map((units, row) =>
    units === oldUnits[row] && !Number.isNaN(base[site.offset + row]) ? before[row] : grid.fromUnits(units),
  );
  if (grid.coarse) restoreDigits(site, result, hard);

  const rows = rowsWhere(
    result.length,
    (row) => movable[row] === 1 && result[row] !== base[site.offset + row],
  );
  const targets = new Map<Constraint, number>(
    [...hard, ...yielding].map(({ source, target }) => [source, target]),
  );
  return {
    rows: rows.map((row) => site.offset + row),
    values: gather(result, rows),
    targets: site.constraints.map((one) => targets.get(one) ?? NaN),
  };
}

/** The goals of full confidence, each settled on one exact sum. Throws ConflictError if they cannot all hold. */
function hardGoals(site: Site, ledger: Ledger, cluster: Cluster): Goal[] {
  const fail = ({ constraints, because, mends }: Clash): never => {
    const inColumn = (one: Constraint): Constraint => cluster.constraints[site.constraints.indexOf(one)];
    throw conflictError(
      {
        constraints: constraints.map(inColumn),
        because,
        mends: mends.map((mend) => ({ ...mend, constraint: inColumn(mend.constraint) })),
      },
      site.column.series,
    );
  };
  const sources: (Anchor | Sum)[] = ofType(site.constraints, "anchor", "total", "average").filter(
    ({ confidence }) => confidence === 1,
  );
  const empty = sources.find((source) => cellsIn(site, source) === 0);
  if (empty) fail({ constraints: [empty], because: "noValues", mends: [] });
  const goals = sources.map((source) => goalOf(site, source, askedOf(site, source)));
  const clash = findClash(site, ledger, goals);
  if (clash) fail(clash);
  // Where rounding forces a choice, anchors get their nearest value first.
  const anchorsFirst = goals.toSorted(
    (a, b) => Number(b.source.type === "anchor") - Number(a.source.type === "anchor"),
  );
  return settle(ledger, anchorsFirst, goals);
}

function previewOf(site: Site, start: Float64Array, goals: readonly Goal[]): Float64Array {
  const pins = pinsOf(site, goals);
  return withinLimits(site, meetSums(site, followPins(site, start, pins), sumsOf(site, goals), pins));
}

function pinsOf({ before, grid }: Site, goals: readonly Goal[]): Pin[] {
  return goals
    .filter(({ source }) => source.type === "anchor")
    .map(({ first, low, current, source }) => ({
      row: first,
      value: low === current ? before[first] : grid.fromUnits(low),
      reach: reachOf(source),
    }));
}

function sumsOf({ grid }: Site, goals: readonly Goal[]): SumChange[] {
  return goals
    .filter(({ source }) => source.type !== "anchor")
    .map(({ first, last, low, current }) => ({ first, last, change: grid.fromUnits(low - current) }));
}

function withinLimits({ movable, before, low, high }: Site, values: Float64Array): Float64Array {
  return values.map((value, row) => (movable[row] ? clamp(value, low[row], high[row]) : before[row]));
}

/** On a coarse grid, gives anchors back the last digits that the column can show. */
function restoreDigits({ column, locked }: Site, result: Float64Array, hard: readonly Goal[]): void {
  const { decimals } = column.series;
  for (const { source, first, low, wanted, target } of hard) {
    if (source.type !== "anchor" || low !== wanted || locked[first]) continue;
    const fits = new Precision(decimals, 0).count(target).excess === 0;
    result[first] = fits ? target : new Precision(decimals, Math.abs(target)).round(target);
  }
}
