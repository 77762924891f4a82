// Puts an edit of a region in the terms of the prior and the network, one block of rows at a time.

import type { Span } from "../data/spans.ts";
import { cover, piecesOf, rowsOf } from "../data/spans.ts";
import { gather, lowerBound } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import { stretchAround } from "../model/context.ts";
import type { BlockEdit } from "../model/diffusion/posterior-update.ts";
import type { Condition } from "../model/prior/conditions.ts";
import { cutsOf } from "./exact/sum-system.ts";
import type { Region } from "./region.ts";
import { levelWidth } from "./spread/level.ts";

/** With more conditions than this in one block, little is left to decide. */
export const MAX_CONDITIONS = 200;

/** What an edit fixes and what it leaves free, on the region's rows. */
export interface Roles {
  readonly free: Int32Array;
  readonly pins: Int32Array;
  readonly totals: readonly Span[];
  readonly levels: readonly Span[];
  readonly pointMask: Float64Array;
  readonly segmentMask: Float64Array;
}

/** Moves one block of free rows onto the stretch around it. */
export function blockEdit(
  context: Context,
  region: Region,
  start: Float64Array,
  regionMoves: Float64Array,
  roles: Roles,
  rows: Int32Array,
  extent: Span,
  stretch = stretchAround(context, {
    first: region.offset + extent.first,
    last: region.offset + extent.last,
  }),
): BlockEdit {
  const { model, offset, present } = region;
  const shift = offset - stretch.first;
  const values = rowsOf(model.values, stretch).slice();
  const moves = new Float64Array(values.length);
  for (let row = Math.max(0, -shift); row < Math.min(start.length, values.length - shift); row++) {
    values[row + shift] = present[row] ? start[row] : NaN;
    moves[row + shift] = regionMoves[row];
  }
  const isContext = (row: number): boolean =>
    !rows.includes(row - shift) && !roles.pins.includes(row - shift);
  for (const row of stretch.outliers.filter(isContext)) values[row] = NaN;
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
export function atomsOf(spans: readonly Span[]): Span[] {
  const cuts = cutsOf(spans);
  const covered = cover(
    spans.map(({ first, last }) => ({ first, last })),
    cuts.at(-1) ?? 0,
  );
  return cuts
    .filter((cut) => covered[cut])
    .map((first) => ({ first, last: cuts[lowerBound(cuts, first) + 1] - 1 }));
}

export function blocksOf({ first, last }: Span, region: Region): Span[] {
  return piecesOf({ first, last, width: levelWidth(last - first + 1, region.stretch().prior.periods) });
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
