import { inBlocks } from "../data/blocks.ts";
import { nameKeys } from "../data/series.ts";
import { cover, piecesOf, rowsOf, widen } from "../data/spans.ts";
import { RowRandom } from "../math/random.ts";
import { clamp, gather, lowerBound, movingAverage, rowsWhere } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import type { SoftEdit } from "../model/diffusion/resample.ts";
import { resample } from "../model/diffusion/resample.ts";
import { valueKeeper } from "../model/diffusion/value-keeper.ts";
import { identifiableRows } from "../model/prior/posterior.ts";
import { atomsOf, blockEdit, MAX_CONDITIONS, type Roles } from "./block-edit.ts";
import { type Level, type Point, type Sum, withRole } from "./constraints.ts";
import { askedOf, cellsIn, type Goal, isMean, measure } from "./goals.ts";
import type { RedrawPlan } from "./redraw-plan.ts";
import type { Region } from "./region.ts";
import { followLevel, levelWidth } from "./spread/level.ts";

/** The rows over which the growth of a total or a trend is measured. */
const GROWTH_ROWS = 5;

/**
 * The preview with the rows of its redrawing constraints sampled anew. It may stray a little from the sums and limits.
 */
export async function redrawn(
  context: Context,
  region: Region,
  { seed, depths, takes, start, stretch, guides: standing }: RedrawPlan,
  preview: Float64Array,
  goals: readonly Goal[],
): Promise<Float64Array> {
  const { model, offset, movable, constraints } = region;
  const { length } = start;
  const sources = goals.map(({ source }) => source);
  const hard = sources.filter(({ confidence }) => confidence === 1);
  const pinned = cover(withRole(hard, "point"), length);
  const trends = withRole(constraints, "level").filter(({ confidence }) => confidence > 0);
  const guides = [
    ...[...sources.filter(({ confidence }) => confidence < 1), ...trends].map((one) =>
      guideOf(region, one, lackingFor(region, preview, one)),
    ),
    ...standing.map((one) => guideOf(region, one)),
  ];
  const roles: Roles = {
    free: rowsWhere(length, (row) => depths[row] > 0 && !pinned[row]),
    pins: rowsWhere(length, (row) => pinned[row] === 1),
    totals: atomsOf(withRole(hard, "sum")),
    levels: guides.flatMap(piecesOf),
    pointMask: new Float64Array(length),
    segmentMask: new Float64Array(length),
  };
  const grows = cover([...withRole(sources, "sum"), ...trends], length);
  const moves = preview.map((value, row) => (movable[row] ? value - start[row] : 0));
  const [known, result] = [start.slice(), preview.slice()];

  const sampleBlock = async (block: Int32Array): Promise<void> => {
    const rows = identifiableRows(region.stretch().prior, block, model.values.length);
    const extent = widen({ first: rows[0], last: rows[rows.length - 1] }, 1, length);
    const edit = blockEdit(context, region, known, moves, roles, rows, extent, stretch);
    if (edit.totals.length + edit.levels.length > MAX_CONDITIONS && rows.length > 1) {
      for (const half of [rows.subarray(0, rows.length >> 1), rows.subarray(rows.length >> 1)])
        await sampleBlock(half);
      return;
    }
    const shown = rowsWhere(rows.length, (i) => movable[rows[i]] === 1);
    const previewed = gather(preview, rows);
    // The sample is of as much of the edit as is plausible. Where the rest is pro rata, its detail grows with it.
    const inFull = (sample: Float64Array, plausible: Float64Array): Float64Array => {
      const [now, then] = [previewed, plausible].map((values) => movingAverage(values, GROWTH_ROWS));
      return sample.map((value, i) => {
        const growth =
          region.proportional && grows[rows[i]] && then[i] > 0 ? Math.max(0, now[i] / then[i]) : 1;
        return clamp(
          previewed[i] + growth * (value - plausible[i]),
          region.low[rows[i]],
          region.high[rows[i]],
        );
      });
    };
    const { sample, plausible } = await resample(
      {
        edit,
        depths: gather(depths, rows),
        soft: guides.flatMap((guide) => guideOn(rows, guide)),
        random: new RowRandom(
          Array.from(rows, (row) => [seed, takes[row], offset + row, ...nameKeys(model.series)]),
        ),
        onStep: (step) =>
          context.onStep?.({
            name: model.series.name,
            rows: shown.map((i) => offset + rows[i]),
            values: gather(inFull(step.sample, step.plausible), shown),
            estimate: gather(inFull(step.estimate, step.plausible), shown),
            step: step.step,
            steps: step.steps,
          }),
      },
      context.networks.denoiser,
      context.settings,
    );
    const keep = valueKeeper(model, edit.values, edit.prior, sample, true);
    const kept = sample.map((value, i) => keep(value, edit.rows[i], previewed[i] === 0));
    const full = inFull(kept, plausible);
    for (const i of shown) {
      result[rows[i]] = full[i];
      known[rows[i]] += kept[i] - plausible[i];
    }
    await context.advance(rows.length);
  };
  for (const block of inBlocks(roles.free)) await sampleBlock(block);
  return result;
}

/** A guide on the region's rows. One of an earlier step lacks nothing: it holds what is there. */
function guideOf(region: Region, one: Point | Sum | Level, lacking?: Float64Array): SoftEdit {
  const { first, last, confidence, role } = one;
  const rows = last - first + 1;
  const width = role === "level" ? levelWidth(rows, region.stretch().prior.periods) : rows;
  return { first, last, confidence, width, lacking: lacking ?? new Float64Array(rows) };
}

/** What the preview's rows would gain if a constraint had full confidence. */
function lackingFor(region: Region, preview: Float64Array, one: Point | Sum | Level): Float64Array {
  const own = rowsOf(preview, one);
  if (one.role !== "level") {
    const miss = askedOf(region, one) - measure(region, preview, one);
    return own.map(() => miss / (isMean(one) ? 1 : cellsIn(region, one)));
  }
  if (one.confidence === 1) return own.map(() => 0);
  const followed = preview.slice();
  followLevel(region, followed, { ...one, confidence: 1 });
  return rowsOf(followed, one).map((value, i) => value - own[i]);
}

/** The same guide on those of its rows that are in a block, counted within the block. */
function guideOn(rows: Int32Array, guide: SoftEdit): SoftEdit[] {
  const [first, end] = [guide.first, guide.last + 1].map((row) => lowerBound(rows, row));
  const lacking = Float64Array.from(rows.subarray(first, end), (row) => guide.lacking[row - guide.first]);
  return end > first ? [{ ...guide, first, last: end - 1, lacking }] : [];
}
