import { inBlocks } from "../data/blocks.ts";
import type { Patch } from "../data/patch.ts";
import { Precision } from "../data/precision.ts";
import { nameKeys } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { cover, rowsIn, rowsOf } from "../data/spans.ts";
import { Random } from "../math/random.ts";
import { bridgeGaps, gather, magnitudeOf } from "../math/vector.ts";
import type { Component } from "../model/components/decompose.ts";
import { bandComponents, redraw } from "../model/components/redraw.ts";
import type { Context } from "../model/context.ts";
import { stretchAround, task } from "../model/context.ts";
import { quietRowTest } from "../model/diffusion/quiet-rows.ts";

/** Regenerates a span but for the components that it keeps. Its one figure counts the bands that were redrawn. */
export const redrawBands = task("draw", sampleBands);

async function sampleBands(
  context: Context,
  edit: Span & { readonly amount: number; readonly keep: readonly Component[] },
  base: Float64Array,
  locks: readonly Span[],
  seed: number,
): Promise<Patch> {
  const { model, networks, settings } = context;
  const { keep, amount } = edit;
  const locked = cover(locks, base.length);
  const values = base.slice();
  let redrawn = 0;
  for (const rows of inBlocks(rowsIn(edit))) {
    const span = { first: rows[0], last: rows[rows.length - 1] };
    const stretch = stretchAround(context, span);
    const period = stretch.prior.periods[0] ?? 0;
    const open = bandComponents(rows.length, period).filter((component) => !keep.includes(component)).length;
    if (open === 0 || amount === 0) continue;
    redrawn += open;
    const profile = Float64Array.from(
      rows,
      (row) =>
        stretch.prior.profile[row - stretch.first] +
        (stretch.prior.holidays?.added[row - stretch.first] ?? 0),
    );
    const before = bridgeGaps(rowsOf(base, span).map((value, i) => value - profile[i])).map(
      (value, i) => value + profile[i],
    );
    const isQuiet = quietRowTest(rowsOf(model.values, stretch), stretch.prior);
    const held = rows.map((row) => Number(locked[row] || (base[row] === 0 && isQuiet(row - stretch.first))));
    const limit = (take: Float64Array): void => {
      for (let i = 0; i < take.length; i++)
        take[i] = held[i] ? before[i] : model.neverNegative ? Math.max(0, take[i]) : take[i];
    };
    const random = new Random(seed, span.first, edit.last, ...nameKeys(model.series));
    const take = await redraw(
      { values: before, profile, period, keep, amount, adaptation: settings.bandAdaptation, random, limit },
      networks.bands,
    );
    const precision = new Precision(model.series.decimals, magnitudeOf(take));
    rows.forEach((row, i) => {
      if (!held[i] && take[i] !== before[i] && !Number.isNaN(base[row]))
        values[row] = precision.round(take[i]);
    });
    await context.advance(rows.length, values);
  }
  const rows = rowsIn(edit).filter((row) => !Number.isNaN(base[row]));
  return { rows, values: gather(values, rows), figures: [redrawn] };
}
