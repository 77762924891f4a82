import type { Span } from "../data/spans.ts";
import { cover, rowsOf, widen } from "../data/spans.ts";
import { ofType } from "../edits/constraints.ts";
import { addScaled, clamp, gather, lowerBound, magnitudeOf, rowsWhere } from "../math/vector.ts";
import { type BlockEdit, PosteriorUpdate } from "../model/diffusion/posterior-update.ts";
import { MAX_RELAXED_ROWS, relaxation } from "../model/diffusion/relaxation.ts";
import { transport } from "../model/diffusion/transport.ts";
import type { Condition } from "../model/prior/conditions.ts";
import { identifiableRows } from "../model/prior/posterior.ts";
import { cutsOf } from "../solve/exact/ledger.ts";
import { areEndToEnd } from "../solve/spread/totals.ts";
import { levelWidth } from "../solve/spread/trend.ts";
import { inBlocks } from "./blocks.ts";
import type { Context } from "./context.ts";
import type { Goal } from "./goals.ts";
import { reachOf, type Site } from "./site.ts";

/** With more conditions than this in one block, little is left to decide. */
const MAX_CONDITIONS = 200;

/** What an edit fixes and what it leaves free, on the site's rows. */
interface Roles {
  readonly free: Int32Array;
  readonly pins: Int32Array;
  readonly totals: readonly Span[];
  readonly levels: readonly Span[];
  readonly pointMask: Float64Array;
  readonly segmentMask: Float64Array;
}

/**
 * The preview with what the prior and the network make of the edit, which may stray a little from the sums and
 * limits; null if there is nothing to add. `start` is the site before anchors, sums and trends.
 */
export async function refine(
  { networks: { denoiser }, settings, advance }: Context,
  site: Site,
  start: Float64Array,
  preview: Float64Array,
  goals: readonly Goal[],
): Promise<Float64Array | null> {
  const moves = preview.map((value, row) => (site.movable[row] ? value - start[row] : 0));
  if (magnitudeOf(moves) < site.unit / 100) return null;
  // Benchmarking to period totals must keep the series' own movement, which is just what the preview does.
  if (areEndToEnd(goals.filter(({ source }) => source.type !== "anchor"))) return null;
  const roles = rolesOf(site, goals);
  const refined = preview.slice();
  for (const block of inBlocks(roles.free)) {
    const rows = identifiableRows(site.stretch.prior, block, site.column.values.length);
    const extent = widen({ first: rows[0], last: rows[rows.length - 1] }, 1, start.length);
    const largest = magnitudeOf(rowsOf(moves, extent));
    const relaxes =
      settings.relax && rows.length < MAX_RELAXED_ROWS && rows.every((row) => !roles.segmentMask[row]);
    const edit =
      largest > 0 && (denoiser || relaxes) ? blockEdit(site, start, moves, roles, rows, extent) : null;
    if (edit && edit.totals.length + edit.levels.length <= MAX_CONDITIONS) {
      const response = new PosteriorUpdate(edit);
      const correction = relaxes ? relaxation(response) : new Float64Array(rows.length);
      if (denoiser) addScaled(correction, await transport(response, denoiser, settings), 1);
      rows.forEach((row, i) => {
        if (!site.movable[row] || roles.pointMask[row] > 0) return;
        // Limited by the row's own size, the correction leaves zeros at zero and cannot flatten a quiet hour.
        const room = site.proportional ? Math.min(largest, Math.abs(preview[row]) / 2) : largest;
        const shrunk = site.proportional && start[row] > 0 ? clamp(preview[row] / start[row], 0, 1) : 1;
        refined[row] += clamp(shrunk * correction[i] || 0, -room, room);
      });
    }
    await advance(rows.length);
  }
  return refined;
}

function rolesOf(site: Site, goals: readonly Goal[]): Roles {
  const { length } = site.before;
  const anchors = ofType(
    goals.map(({ source }) => source),
    "anchor",
  );
  const soft = anchors.filter(({ confidence }) => confidence < 1);
  const pinned = cover(
    anchors.filter(({ confidence }) => confidence === 1),
    length,
  );
  const trends = ofType(site.constraints, "trend").filter(({ confidence }) => confidence > 0);
  const inReach = cover(
    [...goals.map((goal) => widen(goal, reachOf(goal.source), length)), ...trends],
    length,
  );
  const maskOf = (sources: readonly (Span & { confidence: number })[]): Float64Array => {
    const mask = new Float64Array(length);
    for (const { first, last, confidence } of sources.toReversed()) mask.fill(confidence, first, last + 1);
    return mask;
  };
  return {
    free: rowsWhere(length, (row) => inReach[row] === 1 && !site.locked[row] && !pinned[row]),
    pins: rowsWhere(length, (row) => pinned[row] === 1),
    totals: atomsOf(goals.filter(({ source }) => source.type !== "anchor")),
    levels: [...soft, ...trends.flatMap((trend) => blocksOf(trend, site))],
    pointMask: maskOf(soft),
    segmentMask: maskOf(trends),
  };
}

/** Moves one block of free rows onto the stretch around it. */
function blockEdit(
  site: Site,
  start: Float64Array,
  siteMoves: Float64Array,
  roles: Roles,
  rows: Int32Array,
  extent: Span,
): BlockEdit {
  const { column, offset, present } = site;
  const stretch = column.stretches.around({ first: offset + extent.first, last: offset + extent.last });
  const shift = offset - stretch.first;
  const values = rowsOf(column.values, stretch).slice();
  const moves = new Float64Array(values.length);
  for (let row = Math.max(0, -shift); row < Math.min(start.length, values.length - shift); row++) {
    values[row + shift] = present[row] ? start[row] : NaN;
    moves[row + shift] = siteMoves[row];
  }
  return {
    prior: stretch.prior,
    values,
    moves,
    rows: rows.map((row) => row + shift),
    pins: roles.pins.filter((row) => row >= extent.first && row <= extent.last).map((row) => row + shift),
    totals: conditionsOn(rows, roles.totals, present),
    levels: conditionsOn(rows, roles.levels, present),
    pointMask: gather(roles.pointMask, rows),
    segmentMask: gather(roles.segmentMask, rows),
  };
}

/** The pieces into which overlapping spans cut one another. Fixing the sum of each fixes them all. */
function atomsOf(spans: readonly Span[]): Span[] {
  const cuts = cutsOf(spans);
  const covered = cover(spans, cuts.at(-1) ?? 0);
  return cuts
    .filter((cut) => covered[cut])
    .map((first) => ({ first, last: cuts[lowerBound(cuts, first) + 1] - 1 }));
}

function blocksOf({ first, last }: Span, site: Site): Span[] {
  const width = levelWidth(last - first + 1, site.stretch.prior.periods);
  return Array.from({ length: Math.ceil((last - first + 1) / width) }, (_, i) => ({
    first: first + i * width,
    last: Math.min(last, first + (i + 1) * width - 1),
  }));
}

/** The sum of each span's present cells, as far as it falls on the free rows. */
function conditionsOn(rows: Int32Array, spans: readonly Span[], present: Uint8Array): Condition[] {
  return spans
    .map(({ first, last }) => {
      const start = lowerBound(rows, first);
      return {
        start,
        weights: Float64Array.from(rows.subarray(start, lowerBound(rows, last + 1)), (row) => present[row]),
      };
    })
    .filter(({ weights }) => weights.includes(1));
}
