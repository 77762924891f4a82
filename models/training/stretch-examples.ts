import type { Random } from "../../src/math/random.ts";
import { clamp, standardDeviation } from "../../src/math/vector.ts";
import { WindowDescriber } from "../../src/model/diffusion/features.ts";
import { ConstrainedPosterior } from "../../src/model/prior/constrained-posterior.ts";
import type { Prior } from "../../src/model/prior/prior.ts";
import { impute } from "../../src/model/prior/stretch.ts";
import { drawAnchors, drawHole, drawTotals } from "./holes.ts";
import { departurePlanes } from "./records.ts";

const ROWS_PER_HOLE = 400;

/** The denoiser's examples from one stretch, hiding rows from `first` on. Missing rows are never asked for. */
export function* examplesIn(
  values: Float64Array,
  random: Random,
  fit: (known: Float64Array) => Prior,
  first = 0,
): Generator<Float32Array[]> {
  const { length } = values;
  // Several holes share one fit, which is the slow part.
  const count = clamp(Math.round((length - first) / ROWS_PER_HOLE), 1, 6);
  const edge = (i: number): number => first + Math.round((i * (length - first)) / count);
  const holes = Array.from({ length: count }, (_, i) => drawHole(edge(i), edge(i + 1), length, random));
  const known = values.slice();
  for (const { rows } of holes) for (const row of rows) known[row] = NaN;
  if (!(standardDeviation(known) > 1e-3 * standardDeviation(values))) return;
  const prior = fit(known);
  const describer = new WindowDescriber(prior, known);
  const truth = impute(prior, values);

  for (const hole of holes) {
    const present = hole.rows.filter((row) => !Number.isNaN(values[row]));
    if (present.length === 0) continue;
    const { rows, start } = drawAnchors({ ...hole, rows: present }, random);
    const posterior = new ConstrainedPosterior(prior, rows, drawTotals(rows.length, random));
    const expected = posterior.expected(truth);
    const planes = departurePlanes(posterior, truth, expected, start, random);
    if (planes) yield [describer.describe(posterior, expected, start), planes];
  }
}
