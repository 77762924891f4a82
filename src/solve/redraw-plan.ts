import { around, rowsIn } from "../data/spans.ts";
import { rowsWhere } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import { stretchAround } from "../model/context.ts";
import { LEAST_POINTS, retimed, retimedPrior, retimingFor } from "../model/prior/retiming.ts";
import type { Stretch } from "../model/prior/stretch.ts";
import { impute, trustedIn } from "../model/prior/stretch.ts";
import type { Cluster } from "./clusters.ts";
import type { Level, Point, Sum } from "./constraints.ts";
import { redrawing, withRole } from "./constraints.ts";
import type { Region } from "./region.ts";
import { reachIn } from "./region.ts";

/** Over more rows than this, a few points say nothing of the season's timing. */
const MAX_RETIMED_ROWS = 2048;

/** Which of a region's rows are sampled anew, and from what. */
export interface RedrawPlan {
  readonly seed: number;
  /** For each row, how much of it goes and which take it gets. */
  readonly depths: Float64Array;
  readonly takes: Float64Array;
  /** The trends and soft targets of earlier steps, on the region's rows. */
  readonly guides: readonly (Point | Sum | Level)[];
  /** The values that the edits start from. */
  readonly start: Float64Array;
  /** Set if the anchors moved the season in time; `start` has moved with it. */
  readonly stretch?: Stretch;
}

/** `start` is the region before anchors, sums and trends. */
export function planRedraw(
  context: Context,
  region: Region,
  start: Float64Array,
  { seed, guides }: NonNullable<Cluster["redraw"]>,
): RedrawPlan {
  const { offset, constraints, locked } = region;
  const { length } = start;
  const [depths, takes] = [new Float64Array(length), new Float64Array(length)];
  for (const one of redrawing(constraints).sort((a, b) => (a.redraw ?? 0) - (b.redraw ?? 0))) {
    for (const row of rowsIn(around(one, reachIn(one), length)))
      [depths[row], takes[row]] = [one.redraw ?? 0, one.take ?? 0];
  }
  const plan = {
    seed,
    depths: depths.map((depth, row) => (locked[row] ? 0 : depth)),
    takes,
    guides: guides.map((one) => ({
      ...one,
      first: Math.max(0, one.first - offset),
      last: Math.min(length - 1, one.last - offset),
      only: one.only?.subarray(offset, offset + length),
    })),
    start,
  };
  return { ...plan, ...retimedStart(context, region, plan) };
}

function retimedStart(
  context: Context,
  { offset, constraints, model }: Region,
  { depths, start }: RedrawPlan,
): Pick<RedrawPlan, "start" | "stretch"> | null {
  const open = rowsWhere(depths.length, (row) => depths[row] > 0);
  const pins = withRole(constraints, "point").filter(
    ({ confidence, first }) => confidence === 1 && depths[first] > 0,
  );
  const points = [...new Map(pins.map(({ first, value }) => [first, value]))].sort(([a], [b]) => a - b);
  if (points.length < LEAST_POINTS || open[open.length - 1] - open[0] >= MAX_RETIMED_ROWS) return null;
  const stretch = stretchAround(context, { first: offset + open[0], last: offset + open[open.length - 1] });
  const shift = offset - stretch.first;
  const retiming = retimingFor(
    stretch.prior,
    impute(stretch.prior, trustedIn(stretch, model.values)),
    open.map((row) => row + shift),
    points.map(([row, value]) => ({ row: row + shift, value })),
    Math.min(...points.map(([row]) => depths[row])),
  );
  return (
    retiming && {
      start: retimed(retiming, start, shift),
      stretch: { ...stretch, prior: retimedPrior(retiming, stretch.prior) },
    }
  );
}
