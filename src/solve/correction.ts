import { inBlocks } from "../data/blocks.ts";
import type { Span } from "../data/spans.ts";
import { cover, rowsOf, widen } from "../data/spans.ts";
import { clamp, magnitudeOf, rowsWhere } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import { PosteriorUpdate } from "../model/diffusion/posterior-update.ts";
import { MAX_RELAXED_ROWS, relaxation } from "../model/diffusion/relaxation.ts";
import { identifiableRows } from "../model/prior/posterior.ts";
import type { Roles } from "./block-edit.ts";
import { atomsOf, blockEdit, blocksOf, MAX_CONDITIONS } from "./block-edit.ts";
import { withRole } from "./constraints.ts";
import type { Goal } from "./goals.ts";
import type { Region } from "./region.ts";
import { reachIn } from "./region.ts";
import { areEndToEnd } from "./spread/sums.ts";

/** By version. The second holds the network near the preview, so the prior does more; chosen on the validation split. */
const RELAXATION = { 1: 1, 2: 1.3 };

/**
 * The preview with what the prior and the network make of the edit, which may stray a little from the sums and
 * limits; null if there is nothing to add. `limit` is the most that the network may move a row.
 * `start` is the region before anchors, sums and trends.
 */
export async function correctionOf(
  context: Context,
  region: Region,
  start: Float64Array,
  preview: Float64Array,
  goals: readonly Goal[],
): Promise<((limit: number) => Float64Array) | null> {
  const {
    networks: { denoiser },
    settings,
    advance,
  } = context;
  const moves = preview.map((value, row) => (region.movable[row] ? value - start[row] : 0));
  if (magnitudeOf(moves) < region.unit / 100) return null;
  // Benchmarking to period totals must keep the series' own movement, which is just what the preview does.
  if (areEndToEnd(goals.filter(({ source }) => source.role !== "point"))) return null;
  if (withRole(region.constraints, "level").some(({ only }) => only)) return null;
  const trust = 1 - region.novelty();
  if (trust === 0) return null;
  const roles = rolesOf(region, goals);
  const blocks: { rows: Int32Array; largest: number; relaxed: Float64Array; learned?: Float64Array }[] = [];
  for (const block of inBlocks(roles.free)) {
    const rows = identifiableRows(region.stretch().prior, block, region.model.values.length);
    const extent = widen({ first: rows[0], last: rows[rows.length - 1] }, 1, start.length);
    const largest = magnitudeOf(rowsOf(moves, extent));
    const relaxes =
      settings.relax && rows.length < MAX_RELAXED_ROWS && rows.every((row) => !roles.segmentMask[row]);
    const edit =
      largest > 0 && (denoiser || relaxes)
        ? blockEdit(context, region, start, moves, roles, rows, extent)
        : null;
    if (edit && edit.totals.length + edit.levels.length <= MAX_CONDITIONS) {
      const response = new PosteriorUpdate(edit);
      const relaxed = relaxes ? relaxation(response) : new Float64Array(rows.length);
      blocks.push({
        rows,
        largest,
        relaxed,
        learned:
          denoiser &&
          (await (await import("../model/diffusion/transport.ts")).transport(response, denoiser, settings)),
      });
    }
    await advance(rows.length);
  }
  return (limit) => {
    const result = preview.slice();
    for (const { rows, largest, relaxed, learned } of blocks) {
      rows.forEach((row, i) => {
        if (!region.movable[row] || roles.pointMask[row] > 0) return;
        // Limited by the row's own size, the correction leaves zeros at zero and cannot flatten a quiet hour.
        const room = region.proportional ? Math.min(largest, Math.abs(preview[row]) / 2) : largest;
        const shrunk = region.proportional && start[row] > 0 ? clamp(preview[row] / start[row], 0, 1) : 1;
        const correction =
          trust * (RELAXATION[region.version] * relaxed[i] + clamp(learned?.[i] ?? 0, -limit, limit));
        result[row] += clamp(shrunk * correction || 0, -room, room);
      });
    }
    return result;
  };
}

function rolesOf(region: Region, goals: readonly Goal[]): Roles {
  const { length } = region.before;
  const anchors = withRole(
    goals.map(({ source }) => source),
    "point",
  );
  const soft = anchors.filter(({ confidence }) => confidence < 1);
  const pinned = cover(
    anchors.filter(({ confidence }) => confidence === 1),
    length,
  );
  const trends = withRole(region.constraints, "level").filter(({ confidence }) => confidence > 0);
  const inReach = cover(
    [...goals.map((goal) => widen(goal, reachIn(goal.source), length)), ...trends],
    length,
  );
  const maskOf = (sources: readonly (Span & { confidence: number })[]): Float64Array => {
    const mask = new Float64Array(length);
    for (const { first, last, confidence } of sources.toReversed()) mask.fill(confidence, first, last + 1);
    return mask;
  };
  return {
    free: rowsWhere(length, (row) => inReach[row] === 1 && !region.locked[row] && !pinned[row]),
    pins: rowsWhere(length, (row) => pinned[row] === 1),
    totals: atomsOf(goals.filter(({ source }) => source.role !== "point")),
    levels: [...soft, ...trends.flatMap((trend) => blocksOf(trend, region))],
    pointMask: maskOf(soft),
    segmentMask: maskOf(trends),
  };
}
