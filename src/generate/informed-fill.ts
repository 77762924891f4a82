import type { Patch } from "../data/patch.ts";
import type { Span } from "../data/spans.ts";
import { rowsIn, runsOf } from "../data/spans.ts";
import { addScaled } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import { stretchAround, task } from "../model/context.ts";
import { valueKeeper } from "../model/diffusion/value-keeper.ts";
import { ConstrainedPosterior } from "../model/prior/constrained-posterior.ts";
import { impute, trustedIn } from "../model/prior/stretch.ts";
import { nearness, noteShift } from "../model/text/adapter.ts";

/** The adapter judges a gap as a whole, so a longer one is taken in pieces. */
const LONGEST_GAP = 512;

/** A note that informs the fills near it, and asks for nothing itself. */
export interface Evidence extends Span {
  readonly text: string;
}

/** A fill as the notes near its gaps would have it. `usesIn` reads from it which note informed which gap. */
export const informFill = task("inform", shiftFill);

async function shiftFill(
  context: Context,
  _: Span,
  fill: Omit<Patch, "figures">,
  notes: readonly Evidence[],
): Promise<Patch> {
  const { model, networks, advance } = context;
  const { adapter, text } = networks;
  if (!adapter || !text) return { ...fill, figures: [NaN] };
  const values = fill.values.slice();
  const uses: number[] = [];
  let done = 0;
  for (const run of runsOf(fill.rows)) {
    for (let first = run.first; first <= run.last; first += LONGEST_GAP) {
      const gap = { first, last: Math.min(run.last, first + LONGEST_GAP - 1) };
      const drawn = values.subarray(done, done + gap.last - first + 1);
      done += drawn.length;
      if (!notes.some((note) => nearness(note, gap) > 0)) continue;
      const stretch = stretchAround(context, gap);
      const known = trustedIn(stretch, model.values);
      const rows = rowsIn(gap).map((row) => row - stretch.first);
      const { shift, used } = await noteShift(
        adapter,
        text,
        new ConstrainedPosterior(stretch.prior, rows),
        impute(stretch.prior, known),
        notes.map((note) => ({
          ...note,
          first: note.first - stretch.first,
          last: note.last - stretch.first,
        })),
        model.proportional,
      );
      await advance(0);
      if (used.length === 0) continue;
      for (const note of used) uses.push(note, gap.first, gap.last);
      addScaled(drawn, shift, 1);
      const keep = valueKeeper(model, known, stretch.prior, drawn, false);
      drawn.set(drawn.map((value, i) => keep(value, rows[i], true)));
    }
  }
  return { rows: fill.rows, values, figures: uses };
}

/** Each use of a note, by its place among the notes; null if there was no text model to read them. */
export function usesIn({ figures }: Patch): { note: number; gap: Span }[] | null {
  if (Number.isNaN(figures[0])) return null;
  return Array.from({ length: figures.length / 3 }, (_, i) => ({
    note: figures[3 * i],
    gap: { first: figures[3 * i + 1], last: figures[3 * i + 2] },
  }));
}
