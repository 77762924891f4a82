import { Precision } from "../data/precision.ts";
import type { Series } from "../data/series.ts";
import { cover, rowsOf } from "../data/spans.ts";
import type { Fill, Lock, Regeneration } from "../edits/constraints.ts";
import { Random } from "../math/random.ts";
import { addScaled, gather, magnitudeOf, rowsWhere, smoothstep } from "../math/vector.ts";
import { draw } from "../model/diffusion/draw.ts";
import { quietRowTest } from "../model/diffusion/quiet-rows.ts";
import { valueSnapper } from "../model/diffusion/value-grid.ts";
import { type Dropout, dropoutShift, fitDropout } from "../model/prior/dropout.ts";
import { identifiableRows, posteriorOf } from "../model/prior/posterior.ts";
import type { Prior } from "../model/prior/prior.ts";
import type { Stretch } from "../model/prior/stretch.ts";
import { inBlocks } from "./blocks.ts";
import type { Column } from "./column.ts";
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
  const mayLean = filling && settings.dropout && !edit.replace && edit.dropout !== false;
  let leaning = 0;

  for (const { rows: whole, company } of inBlocks(free).flatMap((rows) => byAttendance(rows, companions))) {
    const stretch = column.stretches.around({ first: whole[0], last: whole[whole.length - 1] });
    const block = identifiableRows(stretch.prior, whole, stretch.last - stretch.first + 1);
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
        random: new Random(seed, block[0], edit.last, ...nameKeys(column.series)),
      },
      partners.length > 0 ? networks.linked : networks.denoiser,
      settings,
    );
    const dropout = mayLean ? dropoutIn(column, stretch) : null;
    leaning += dropout?.slope ?? 0;
    if (dropout) addScaled(drawn, dropoutShift(dropout, posteriorOf(prior, rows), drawn), 1);
    // Values beyond those that the sensor records must not be drawn back to them.
    const keep = valueKeeper(column, rowsOf(column.values, stretch), stretch.prior, drawn, !dropout);
    block.forEach((row, i) => {
      if (filling || !Number.isNaN(base[row]))
        values[row] = keep(drawn[i], rows[i], filling || base[row] === 0);
    });
    await context.advance(((edit.last - edit.first + 1) * block.length) / free.length, values);
  }
  const rows = free.filter((row) => !Number.isNaN(values[row]));
  return { rows, values: gather(values, rows), targets: leaning === 0 ? [] : [leaning] };
}

function dropoutIn(column: Column, stretch: Stretch): Dropout | null {
  return column.fitted(`dropout ${stretch.first}-${stretch.last}`, () =>
    fitDropout(stretch.prior, rowsOf(column.series.values, stretch)),
  );
}

/** Columns that shared their noise would move together for no reason. */
export function nameKeys({ name }: Series): number[] {
  return Array.from(name, (letter) => letter.charCodeAt(0));
}

/**
 * Turns drawn values into ones that a stretch could hold: within its floor, at its precision, on its own grid of
 * values if they are to be `lifelike`, and zero at the rows where it always is, if they `mayRest`.
 */
export function valueKeeper(
  column: Column,
  known: Float64Array,
  prior: Prior,
  drawn: Float64Array,
  lifelike: boolean,
): (value: number, row: number, mayRest: boolean) => number {
  const snap = lifelike ? valueSnapper(known) : (value: number): number => value;
  const isQuiet = quietRowTest(known, prior);
  const grid = new Precision(column.series.decimals, Math.max(magnitudeOf(known), magnitudeOf(drawn)));
  // A series that never varies gives no reason to invent variation.
  const constant = lifelike && known.every((value) => !(value < prior.ceiling));
  return (wanted, row, mayRest) => {
    const value = (mayRest && isQuiet(row)) || (column.neverNegative && wanted < 0) ? 0 : wanted;
    const snapped = constant ? prior.ceiling : snap(value);
    return snapped === value ? grid.round(value) : snapped;
  };
}

/** The noise level of a regenerated row. It fades towards the span's edges, unless the series ends there. */
function depthAt(row: number, { first, last, amount }: Regeneration, length: number, fade: boolean): number {
  const width = fade ? Math.min(MAX_FADE_ROWS, FADE_SHARE * (last - first + 1)) : 0;
  const inside = Math.min(first > 0 ? row - first : Infinity, last < length - 1 ? last - row : Infinity);
  return amount * smoothstep((inside + 1) / (width + 1));
}
