import type { Span } from "../../data/spans.ts";
import { addScaled, clamp, gather, mean } from "../../math/vector.ts";
import { type TextEncoder, TOKEN_WIDTH } from "../networks/encoder.ts";
import type { AdapterNetwork } from "../networks/networks.ts";
import type { ConstrainedPosterior } from "../prior/constrained-posterior.ts";
import { nominalLevel, seriesFeatures, usualLevel } from "./options.ts";
import { READ_TOKENS, tokensOf } from "./policy.ts";

/** A note on the rows of a stretch. */
export interface DatedText extends Span {
  readonly text: string;
}

/** The nearest notes that are offered for a gap, and the fewest that the network takes. */
const [MOST_NOTES, LEAST_NOTES] = [12, 4];
const PLACE_FEATURES = 3;
/** A note rated below this is left out. Using an irrelevant one costs several times what using a relevant one gains. */
const LEAST_WEIGHT = 0.94;

/** How near a note is to a gap: 1 if they overlap, and 0 once it is as far off as the gap is long. */
export function nearness(note: Span, gap: Span): number {
  const distance = Math.max(0, gap.first - note.last, note.first - gap.last);
  return Math.max(0, 1 - distance / (gap.last - gap.first + 2));
}

/** What the network is told of a gap, whose rows are free in the posterior and expected as in `expected`. */
export function gapFeatures({ rows, spreads }: ConstrainedPosterior, expected: Float64Array): Float32Array {
  const doubt = clamp(Math.log(mean(spreads) / usualLevel(expected)) / 2 + 1 || 0, -2, 2);
  return Float32Array.of(...seriesFeatures(expected, rows.length), doubt);
}

/**
 * Where a note lies, and the two ways in which it may move a gap: by a share of the level on its own rows, as far as
 * the known rows do not show that already; and by a share of the gap's doubt.
 */
export function noteShapes(
  posterior: ConstrainedPosterior,
  expected: Float64Array,
  note: Span,
  proportional: boolean,
): { place: number[]; shapes: Float64Array[] } {
  const { rows, spreads, prior } = posterior;
  const gap = { first: rows[0], last: rows[rows.length - 1] };
  const nominal = nominalLevel(expected);
  const event = expected.map((value, row) =>
    row < note.first || row > note.last ? 0 : proportional ? Math.max(0, value) : nominal,
  );
  const guessed = posterior.expected(event.map((value, row) => value + prior.baseline[row]));
  const inside = rows.filter((row) => row >= note.first && row <= note.last).length;
  const near = nearness(note, gap);
  return {
    place: [near, inside / rows.length, inside / (note.last - note.first + 1)],
    shapes: [
      gather(event, rows).map((value, i) => value + prior.baseline[rows[i]] - guessed[rows[i]]),
      spreads.map((spread) => near * spread),
    ],
  };
}

/** What notes add to the rows of a gap, and the places in `all` of those that were used. */
export async function noteShift(
  adapter: AdapterNetwork,
  encoder: TextEncoder,
  posterior: ConstrainedPosterior,
  expected: Float64Array,
  all: readonly DatedText[],
  proportional: boolean,
): Promise<{ shift: Float64Array; used: number[] }> {
  const gap = { first: posterior.rows[0], last: posterior.rows[posterior.rows.length - 1] };
  const notes = all
    .filter((note) => nearness(note, gap) > 0)
    .sort((a, b) => nearness(b, gap) - nearness(a, gap))
    .slice(0, MOST_NOTES);
  const shift = new Float64Array(posterior.rows.length);
  if (notes.length === 0) return { shift, used: [] };
  const size = Math.max(LEAST_NOTES, notes.length);
  const tokens = new Float32Array(size * READ_TOKENS * TOKEN_WIDTH);
  const places = new Float32Array(size * PLACE_FEATURES);
  const described = notes.map((note) => noteShapes(posterior, expected, note, proportional));
  for (const [i, { text }] of notes.entries()) {
    tokens.set(await tokensOf(encoder, text), i * READ_TOKENS * TOKEN_WIDTH);
    places.set(described[i].place, i * PLACE_FEATURES);
  }
  const output = await adapter({ count: 1, tokens, places, series: gapFeatures(posterior, expected) });
  const used = notes.filter((_, i) => output[3 * i] >= LEAST_WEIGHT);
  for (const note of used) {
    const i = notes.indexOf(note);
    described[i].shapes.forEach((shape, k) => {
      addScaled(shift, shape, output[3 * i + 1 + k]);
    });
  }
  return { shift, used: used.map((note) => all.indexOf(note)) };
}
