import { byIdentity, sliceOf } from "../cache/hash.ts";
import { inBlocks } from "../data/blocks.ts";
import { meterOf } from "../data/kinds/meter.ts";
import type { Patch } from "../data/patch.ts";
import { nameKeys } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { cover, rowsIn, rowsOf } from "../data/spans.ts";
import { Random } from "../math/random.ts";
import { addScaled, gather, rowsWhere, smoothstep, sum } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import { stretchAround, task } from "../model/context.ts";
import { draw } from "../model/diffusion/draw.ts";
import { valueKeeper } from "../model/diffusion/value-keeper.ts";
import { WINDOW } from "../model/networks/denoiser.ts";
import { runAll } from "../model/pool.ts";
import { type Dropout, dropoutShift, fitDropout } from "../model/prior/dropout.ts";
import { identifiableRows, posteriorOf } from "../model/prior/posterior.ts";
import type { Prior } from "../model/prior/prior.ts";
import { trustedIn } from "../model/prior/stretch.ts";
import { standIn } from "../model/stand-in.ts";
import { byCoverage, type Covariate, pairsToKeep, priorGiven } from "./covariates.ts";
import { drawAngles, drawReadings, drawSteps } from "./draw-by-kind.ts";

const FADE_SHARE = 0.1;
const MAX_FADE_ROWS = 24;

/** A span whose gaps are filled, or whose values are drawn anew. */
export interface Draw extends Span {
  /** How far present values are drawn anew, from 0 to 1. Null for a fill, which leaves them alone. */
  readonly amount: number | null;
  /** Whether it takes the pointwise median in place of a sample. */
  readonly likely?: boolean;
  /** Whether it allows for a sensor that drops out at high or low values. */
  readonly dropout?: boolean;
}

/** Draws a span of `base`, but for locked rows. Its one figure, if any, says by its sign which way a fill leans. */
export const drawSpan = task("draw", sampleSpan);

/** Makes the fills of several unlinked series ahead of `drawSpan`, in batches and on any helpers. */
export async function drawAll(
  all: readonly { context: Context; draw: Draw; values: Float64Array; held: readonly Span[] }[],
  seed: number,
): Promise<void> {
  const calls = all.map(({ context, draw, values, held }) => {
    const gaps = rowsIn(draw).filter((row) => Number.isNaN(values[row]));
    const windows = new Set(gaps.map((row) => Math.floor(row / WINDOW))).size;
    const inputs: [Float64Array, readonly Span[], Covariate[], number] = [values, held, [], seed];
    return { context, span: draw, inputs, cost: 0.1 + windows * (draw.likely ? 48 : 6) };
  });
  await runAll(drawSpan, calls, sum(all.map(({ draw }) => draw.last - draw.first + 1)));
}

async function sampleSpan(
  context: Context,
  edit: Draw,
  base: Float64Array,
  locks: readonly Span[],
  linked: readonly Covariate[],
  seed: number,
): Promise<Patch> {
  const { model, networks, settings } = context;
  const { amount } = edit;
  const filling = amount === null;
  const locked = cover(locks, base.length);
  const wanted = (row: number): boolean => !locked[row] && (filling ? Number.isNaN(base[row]) : amount > 0);
  const free = rowsWhere(edit.last - edit.first + 1, (i) => wanted(edit.first + i)).map(
    (i) => edit.first + i,
  );
  if (free.length === 0) return { rows: free, values: new Float64Array(), figures: [] };
  if (model.series.kind === "stepped") {
    const random = edit.likely ? null : new Random(seed, edit.first, edit.last, ...nameKeys(model.series));
    return drawSteps(
      free.filter((row) => filling || !Number.isNaN(base[row])),
      base,
      amount ?? 0,
      random,
    );
  }
  const plain = standIn(context);
  if (plain) {
    const drawPlain = (span: Span, values: Float64Array, held: readonly Span[]): Promise<Patch> =>
      sampleSpan(
        plain,
        { ...edit, first: span.first, last: span.last, dropout: false },
        values,
        held,
        [],
        seed,
      );
    if (model.series.kind === "angle") return drawAngles(context, edit, base, locks, drawPlain);
    const { starts } = meterOf(base, model.series.decimals);
    // A new take keeps the last reading of its span, and those on both sides of a reset.
    const isHeld = (row: number): boolean =>
      Number.isNaN(base[row]) || row === edit.last || starts[row] + starts[row + 1] > 0;
    const rows = filling ? free : free.filter((row) => !isHeld(row));
    return rows.length > 0
      ? drawReadings(context, rows, base, drawPlain)
      : { rows, values: new Float64Array(), figures: [] };
  }
  const values = base.slice();
  const mayLean = settings.dropout && edit.dropout;
  let leaning = 0;

  for (const { rows: whole, covariates } of inBlocks(free).flatMap((rows) => byCoverage(rows, linked))) {
    const stretch = stretchAround(context, { first: whole[0], last: whole[whole.length - 1] });
    const block = identifiableRows(stretch.prior, whole, stretch.last - stretch.first + 1);
    const rows = block.map((row) => row - stretch.first);
    const { prior, partners } = priorGiven(stretch, model.values, { rows, covariates });
    const drawn = await draw(
      {
        prior,
        partners,
        pairs: pairsToKeep(base, { rows: block, covariates }),
        persistence: stretch.persistence,
        values: trustedIn(stretch, values, rows),
        rows,
        depths: Float64Array.from(block, (row) =>
          filling ? 1 : amount * fadeAt(row, edit, base.length, settings.fade),
        ),
        likely: edit.likely ?? false,
        random: new Random(seed, block[0], edit.last, ...nameKeys(model.series)),
      },
      partners.length > 0 ? networks.linked : networks.denoiser,
      settings,
    );
    const dropout = mayLean
      ? context.cache.fit(dropoutIn, sliceOf(base, stretch), byIdentity(stretch.prior), model.series.values)
      : null;
    leaning += dropout?.slope ?? 0;
    if (dropout) addScaled(drawn, dropoutShift(dropout, posteriorOf(prior, rows), drawn), 1);
    // Values beyond those that the sensor records must not be drawn back to them.
    const keep = valueKeeper(model, trustedIn(stretch, model.values), stretch.prior, drawn, !dropout);
    block.forEach((row, i) => {
      if (filling || !Number.isNaN(base[row]))
        values[row] = keep(drawn[i], rows[i], filling || base[row] === 0);
    });
    await context.advance(((edit.last - edit.first + 1) * block.length) / free.length, values);
  }
  const rows = free.filter((row) => !Number.isNaN(values[row]));
  return { rows, values: gather(values, rows), figures: leaning === 0 ? [] : [leaning] };
}

function dropoutIn(rows: Span, prior: () => Prior, values: Float64Array): Dropout | null {
  return fitDropout(prior(), rowsOf(values, rows));
}

/** A regenerated row's share of the noise. It fades towards the span's edges, unless the series ends there. */
function fadeAt(row: number, { first, last }: Span, length: number, fade: boolean): number {
  const width = fade ? Math.min(MAX_FADE_ROWS, FADE_SHARE * (last - first + 1)) : 0;
  const inside = Math.min(first > 0 ? row - first : Infinity, last < length - 1 ? last - row : Infinity);
  return smoothstep((inside + 1) / (width + 1));
}
