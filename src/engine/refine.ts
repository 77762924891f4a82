import { transport } from "../diffusion/transport.ts";
import { ofType } from "../edits/constraints.ts";
import type { Span } from "../edits/periods.ts";
import { magnitudeOf } from "../exact/grid.ts";
import { clamp, gather, lowerBound, rowsWhere } from "../math/vector.ts";
import { cover, rowsOf, widen } from "../preview/sheet.ts";
import { levelWidth } from "../preview/trend.ts";
import type { Condition } from "../prior/conditions.ts";
import { inBlocks } from "./blocks.ts";
import type { Context } from "./context.ts";
import type { Goal } from "./goals.ts";
import { reachOf, type Site } from "./site.ts";

/** With more conditions than this in one block, little is left for the network to decide. */
const MAX_CONDITIONS = 200;

/**
 * The preview with the network's correction, which may stray a little from the sums and limits; null if there
 * is no network or nothing moved. `start` is the site before anchors, sums and trends.
 */
export async function refine(
  context: Context,
  site: Site,
  start: Float64Array,
  preview: Float64Array,
  goals: readonly Goal[],
): Promise<Float64Array | null> {
  const { column, denoiser, settings } = context;
  if (!denoiser) return null;
  const { length } = start;
  const moves = preview.map((value, row) => (site.movable[row] ? value - start[row] : 0));
  if (magnitudeOf(moves) < site.unit / 100) return null;

  const anchors = goals.filter(({ source }) => source.type === "anchor");
  const softAnchors = anchors.filter(({ source }) => source.confidence < 1);
  const pinned = cover(
    anchors.filter(({ source }) => source.confidence === 1),
    length,
  );
  const trends = ofType(site.constraints, "trend").filter(({ confidence }) => confidence > 0);
  const inReach = cover(
    [...goals.map((goal) => widen(goal, reachOf(goal.source), length)), ...trends],
    length,
  );
  const free = rowsWhere(length, (row) => inReach[row] === 1 && !site.locked[row] && !pinned[row]);
  const totals = atomsOf(goals.filter(({ source }) => source.type !== "anchor"));
  const levels = [...softAnchors, ...trends.flatMap((trend) => blocksOf(trend, site))];
  const [pointMask, segmentMask] = [softAnchors.map(({ source }) => source), trends].map((sources) => {
    const mask = new Float64Array(length);
    for (const { first, last, confidence } of sources.toReversed()) mask.fill(confidence, first, last + 1);
    return mask;
  });

  const refined = preview.slice();
  const anchored = cover(anchors, length);
  for (const rows of inBlocks(free)) {
    const extent = { first: rows[0], last: rows[rows.length - 1] };
    const largest = magnitudeOf(rowsOf(moves, widen(extent, 1, length)));
    const [hard, soft] = [totals, levels].map((spans) => conditionsOn(rows, spans, site.present));
    if (largest > 0 && hard.length + soft.length <= MAX_CONDITIONS) {
      const stretch = column.stretches.around({
        first: site.offset + extent.first,
        last: site.offset + extent.last,
      });
      const shift = site.offset - stretch.first;
      const [values, stretchMoves] = [
        rowsOf(column.values, stretch).slice(),
        new Float64Array(stretch.prior.baseline.length),
      ];
      for (let row = Math.max(0, -shift); row < Math.min(length, values.length - shift); row++) {
        values[row + shift] = site.present[row] ? start[row] : NaN;
        stretchMoves[row + shift] = moves[row];
      }
      const correction = await transport(
        {
          prior: stretch.prior,
          values,
          moves: stretchMoves,
          rows: rows.map((row) => row + shift),
          totals: hard,
          levels: soft,
          pointMask: gather(pointMask, rows),
          segmentMask: gather(segmentMask, rows),
        },
        denoiser,
        settings,
      );
      rows.forEach((row, i) => {
        if (!site.movable[row] || anchored[row]) return;
        // Limited by the row's own size, the correction leaves zeros at zero and cannot flatten a quiet hour.
        const room = site.proportional ? Math.min(largest, Math.abs(preview[row]) / 2) : largest;
        refined[row] += clamp(correction[i] || 0, -room, room);
      });
    }
    await context.advance(rows.length);
  }
  return refined;
}

/** The pieces into which overlapping spans cut one another. Fixing the sum of each fixes them all. */
function atomsOf(spans: readonly Span[]): Span[] {
  const cuts = [...new Set(spans.flatMap(({ first, last }) => [first, last + 1]))].sort((a, b) => a - b);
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
