import { draw } from "../diffusion/draw.ts";
import { quietRowTest } from "../diffusion/quiet-rows.ts";
import { valueSnapper } from "../diffusion/value-grid.ts";
import type { Fill, Lock, Regeneration } from "../edits/constraints.ts";
import { Grid, magnitudeOf } from "../exact/grid.ts";
import { Random } from "../math/random.ts";
import { gather, rowsWhere, smoothstep } from "../math/vector.ts";
import { cover, rowsOf } from "../preview/sheet.ts";
import { withFoothold } from "../prior/posterior.ts";
import { inBlocks } from "./blocks.ts";
import { byAttendance, type Companion, pairsToKeep, priorInCompany } from "./company.ts";
import type { Context, Patch } from "./context.ts";

const FADE_SHARE = 0.1;
const MAX_FADE_ROWS = 24;

/** Fills or regenerates a span of `base`. Locked rows keep their values, and missing ones stay so unless filled. */
export async function drawSpan(
  context: Context,
  base: Float64Array,
  edit: Fill | Regeneration,
  locks: readonly Lock[],
  companions: readonly Companion[] = [],
): Promise<Patch> {
  const { column, seed, networks, settings } = context;
  const filling = edit.type === "fill";
  const locked = cover(locks, base.length);
  const wanted = (row: number): boolean =>
    !locked[row] && (filling ? Number.isNaN(base[row]) : edit.amount > 0);
  const free = rowsWhere(edit.last - edit.first + 1, (i) => wanted(edit.first + i)).map(
    (i) => edit.first + i,
  );
  const values = base.slice();
  // Columns that shared their noise would move together for no reason.
  const nameKeys = Array.from(column.series.name, (letter) => letter.charCodeAt(0));

  for (const { rows: whole, company } of inBlocks(free).flatMap((rows) => byAttendance(rows, companions))) {
    const stretch = column.stretches.around({ first: whole[0], last: whole[whole.length - 1] });
    const block = withFoothold(stretch.prior, whole, stretch.last - stretch.first + 1);
    const rows = block.map((row) => row - stretch.first);
    const { prior, partners } = priorInCompany(stretch, column.values, { rows, company });
    const drawn = await draw(
      {
        prior,
        partners,
        pairs: pairsToKeep(base, { rows: block, company }),
        persistence: stretch.persistence,
        values: rowsOf(values, stretch),
        rows,
        depths: Float64Array.from(block, (row) =>
          filling ? 1 : depthAt(row, edit, base.length, settings.fade),
        ),
        likely: filling && edit.likely,
        random: new Random(seed, block[0], edit.last, ...nameKeys),
      },
      partners.length > 0 ? networks.linked : networks.denoiser,
      settings,
    );
    const known = rowsOf(column.values, stretch);
    const snap = valueSnapper(known);
    const isQuiet = quietRowTest(known, stretch.prior);
    const grid = new Grid(column.series.decimals, Math.max(magnitudeOf(known), magnitudeOf(drawn)));
    const constant = known.every((value) => !(value < stretch.prior.ceiling));
    block.forEach((row, i) => {
      if (!filling && Number.isNaN(base[row])) return;
      const silent = isQuiet(row - stretch.first) && (filling || base[row] === 0);
      const value = silent || (column.neverNegative && drawn[i] < 0) ? 0 : drawn[i];
      // A series that never varies gives no reason to invent variation.
      const snapped = constant ? stretch.prior.ceiling : snap(value);
      values[row] = snapped === value ? grid.round(value) : snapped;
    });
    await context.advance(((edit.last - edit.first + 1) * block.length) / free.length, values);
  }
  const rows = free.filter((row) => !Number.isNaN(values[row]));
  return { rows, values: gather(values, rows), targets: [] };
}

/** The noise level of a regenerated row. It fades towards the span's edges, unless the series ends there. */
function depthAt(row: number, { first, last, amount }: Regeneration, length: number, fade: boolean): number {
  const width = fade ? Math.min(MAX_FADE_ROWS, FADE_SHARE * (last - first + 1)) : 0;
  const inside = Math.min(first > 0 ? row - first : Infinity, last < length - 1 ? last - row : Infinity);
  return amount * smoothstep((inside + 1) / (width + 1));
}
