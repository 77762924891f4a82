import { Precision } from "../data/precision.ts";
import { cover, rowsIn, rowsOf } from "../data/spans.ts";
import type { Lock, Regeneration } from "../edits/constraints.ts";
import { InputError } from "../errors.ts";
import { Random } from "../math/random.ts";
import { bridgeGaps, gather, magnitudeOf } from "../math/vector.ts";
import { bandComponents, redraw } from "../model/components/redraw.ts";
import { quietRowTest } from "../model/diffusion/quiet-rows.ts";
import { inBlocks } from "./blocks.ts";
import type { Context, Patch } from "./context.ts";
import { nameKeys } from "./draws.ts";

const LEAST_ROWS = 12;

/** Regenerates a span but for the components that it keeps. Its one target counts the bands that were redrawn. */
export async function redrawSpan(
  context: Context,
  base: Float64Array,
  edit: Regeneration,
  locks: readonly Lock[],
): Promise<Patch> {
  const { column, networks, settings, seed } = context;
  if (edit.last - edit.first + 1 < LEAST_ROWS) {
    throw new InputError(
      `Edit ${edit.edit + 1} (regenerate): a span needs ${LEAST_ROWS} rows for its components to be told apart. Widen it, or remove "keep".`,
    );
  }
  const { keep = [], amount } = edit;
  const locked = cover(locks, base.length);
  const values = base.slice();
  let redrawn = 0;
  for (const rows of inBlocks(rowsIn(edit))) {
    const span = { first: rows[0], last: rows[rows.length - 1] };
    const stretch = column.stretches.around(span);
    const period = stretch.prior.periods[0] ?? 0;
    const open = bandComponents(rows.length, period).filter((component) => !keep.includes(component)).length;
    if (open === 0 || amount === 0) continue;
    redrawn += open;
    const profile = rowsOf(stretch.prior.profile, {
      first: span.first - stretch.first,
      last: span.last - stretch.first,
    });
    const before = bridgeGaps(rowsOf(base, span).map((value, i) => value - profile[i])).map(
      (value, i) => value + profile[i],
    );
    const isQuiet = quietRowTest(rowsOf(column.values, stretch), stretch.prior);
    const held = rows.map((row) => Number(locked[row] || (base[row] === 0 && isQuiet(row - stretch.first))));
    const limit = (take: Float64Array): void => {
      for (let i = 0; i < take.length; i++)
        take[i] = held[i] ? before[i] : column.neverNegative ? Math.max(0, take[i]) : take[i];
    };
    const random = new Random(seed, span.first, edit.last, ...nameKeys(column.series));
    const take = await redraw(
      { values: before, profile, period, keep, amount, adaptation: settings.bandAdaptation, random, limit },
      networks.bands,
    );
    const grid = new Precision(column.series.decimals, magnitudeOf(take));
    rows.forEach((row, i) => {
      if (!held[i] && take[i] !== before[i] && !Number.isNaN(base[row])) values[row] = grid.round(take[i]);
    });
    await context.advance(rows.length, values);
  }
  const rows = rowsIn(edit).filter((row) => !Number.isNaN(base[row]));
  return { rows, values: gather(values, rows), targets: [redrawn] };
}
