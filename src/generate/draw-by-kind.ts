// Draws of the series that the models cannot take as they are.

import { unwrapped, wrapperFor } from "../data/kinds/angle.ts";
import { isReset, plainIncrements, soundReadings } from "../data/kinds/meter.ts";
import type { Patch } from "../data/patch.ts";
import { withPatches } from "../data/patch.ts";
import { Precision } from "../data/precision.ts";
import type { Span } from "../data/spans.ts";
import { rowsIn, runsOf, widen } from "../data/spans.ts";
import type { Random } from "../math/random.ts";
import { gather, magnitudeOf, withoutRows } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import { elapsedOver } from "../model/prior/timeline.ts";

/** Draws a span of a stand-in's values: their gaps, or with an amount all but the rows that are held. */
type DrawPlain = (span: Span, values: Float64Array, held: readonly Span[]) => Promise<Patch>;

/** The `free` rows of an angle, drawn the short way round. */
export async function drawAngles(
  { model }: Context,
  span: Span,
  base: Float64Array,
  locks: readonly Span[],
  draw: DrawPlain,
): Promise<Patch> {
  const patch = await draw(span, unwrapped(base), locks);
  return { ...patch, values: patch.values.map(wrapperFor(base, model.series.decimals)) };
}

/**
 * New readings for the `free` rows. Their increments are drawn, and scaled so that each run lands on the next reading.
 * Where a run has no reading on one side, or a reset lies within it, it counts on from the other.
 */
export async function drawReadings(
  { model }: Context,
  free: Int32Array,
  base: Float64Array,
  draw: DrawPlain,
): Promise<Patch> {
  const { decimals, time } = model.series;
  const plain = plainIncrements(base, decimals);
  const span = { first: free[0], last: Math.min(base.length - 1, free[free.length - 1] + 1) };
  const used = withPatches(plain, [await draw(span, plain, [])]);
  const precision = new Precision(decimals, magnitudeOf(base));
  const readings = withoutRows(soundReadings(base), free);
  for (const run of runsOf(free)) {
    const rows = upToNeighbours(run, readings);
    const [start, end] = [readings[rows.first], readings[rows.last]];
    const elapsed = elapsedOver(time, rows);
    const counts = new Float64Array(elapsed.length);
    for (let i = 1; i < counts.length; i++)
      counts[i] =
        counts[i - 1] + (Math.max(0, used[rows.first + i]) || 0) * Math.max(1, elapsed[i] - elapsed[i - 1]);
    const total = counts[counts.length - 1];
    for (let row = run.first; row <= run.last; row++) {
      const i = row - rows.first;
      const share = total > 0 ? counts[i] / total : elapsed[i] / elapsed[elapsed.length - 1] || 0;
      const counted = end - (total - counts[i]);
      const isAfterReset = counted >= 0 && counted < start / 2 && end <= total;
      let reading = start + share * (end - start);
      if (Number.isNaN(start)) reading = Math.max(0, counted);
      else if (Number.isNaN(end)) reading = start + counts[i];
      else if (isReset(start, end)) reading = isAfterReset ? counted : start + counts[i];
      readings[row] = precision.round(reading);
    }
  }
  return { rows: free, values: gather(readings, free), figures: [] };
}

/**
 * The `free` rows of a stepped series. Each run holds the level before it, and changes once to the level after it: at a
 * random row or, with no randomness, in the middle. A run of rows that have values keeps its levels, and changes at other times.
 */
export function drawSteps(
  free: Int32Array,
  base: Float64Array,
  amount: number,
  random: Random | null,
): Patch {
  const values = base.slice();
  for (const { first, last } of runsOf(free)) {
    const known = rowsIn(upToNeighbours({ first, last }, base)).filter((row) => !Number.isNaN(base[row]));
    let row = first;
    known.forEach((at, i) => {
      const next = known[i + 1];
      if (base[at] === base[next]) return;
      const room = Math.max(next - at - 1, amount * Math.min(next - row, last - at, (last - first) / 4));
      const middle = (at + next) / 2;
      const change =
        next === undefined ? Infinity : Math.ceil(middle + (random?.between(-0.5, 0.5) ?? 0) * room);
      for (; row <= last && row < change; row++) values[row] = base[at];
    });
  }
  return { rows: free, values: gather(values, free), figures: [] };
}

/** A span widened to the nearest value on each side, or else to the series' end. */
function upToNeighbours(span: Span, values: Float64Array): Span {
  let { first, last } = widen(span, 1, values.length);
  while (first > 0 && Number.isNaN(values[first])) first--;
  while (last < values.length - 1 && Number.isNaN(values[last])) last++;
  return { first, last };
}
