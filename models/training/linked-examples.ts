/**
 * Writes training examples for the linked denoiser, from the tables that have several columns.
 *
 *   tsx models/training/linked-examples.ts DATA_DIR train|validation COUNT SEED OUT
 *
 * Each record is one of examples.ts, followed by [PARTNERS, PARTNER_CHANNELS, WINDOW], padded with zeros.
 */

import { Random } from "../../src/math/random.ts";
import { bridgeGaps, countPresent, standardDeviation } from "../../src/math/vector.ts";
import { WindowDescriber } from "../../src/model/diffusion/features.ts";
import { partnerDescriber } from "../../src/model/diffusion/partner-features.ts";
import { linkPrior } from "../../src/model/link/linked-prior.ts";
import { PARTNER_CHANNELS, WINDOW } from "../../src/model/networks/denoiser.ts";
import { ConstrainedPosterior } from "../../src/model/prior/constrained-posterior.ts";
import { fitPrior } from "../../src/model/prior/prior.ts";
import { plainCalendar } from "../../src/model/prior/season.ts";
import { coarsen, vary } from "./augment.ts";
import { type CorpusSeries, readSource, SPLITS, seriesPicker, tablesIn } from "./corpus.ts";
import { drawAnchors, drawHole, drawTotals } from "./holes.ts";
import { departurePlanes, writeRecords } from "./records.ts";

const PARTNERS = 4;
const ROWS_PER_HOLE = 200;

function* examplesFrom(table: readonly CorpusSeries[], random: Random): Generator<Float32Array[]> {
  const unused = [...table];
  const picked = Array.from({ length: Math.min(table.length, random.integer(2, PARTNERS + 2)) }, () =>
    unused.splice(random.integer(0, unused.length), 1),
  ).flat();
  // One seed gives every column the same coarser step.
  const step = picked[0].values.length > 3000 && random.chance(0.2) ? random.integer(1, 1e9) : 0;
  const columns = step ? picked.map((column) => coarsen(column, new Random(step))) : picked;
  const length = Math.min(columns[0].values.length, random.pick([150, 400, 800, 1200, 1200, 2000]));
  const offset = random.integer(0, columns[0].values.length - length + 1);
  const raw = columns.map(({ values }) => values.subarray(offset, offset + length));
  if (
    length < 60 ||
    raw.some((values) => countPresent(values) < 0.95 * length || !(standardDeviation(values) > 0))
  )
    return;
  const [truth, ...sources] = raw.map((values) => vary(bridgeGaps(values), random));

  // Neighbouring holes share one fit, which is the slow part.
  const count = length >= 800 ? 3 : 1;
  const zone = count > 1 ? count * ROWS_PER_HOLE : length;
  const from = random.chance(0.1) ? length - zone : random.integer(0, length - zone + 1);
  const holes = Array.from({ length: count }, (_, i) =>
    drawHole(from + (i * zone) / count, from + ((i + 1) * zone) / count, length, random),
  );
  const known = truth.slice();
  for (const { rows } of holes) for (const row of rows) known[row] = NaN;
  if (!(standardDeviation(known) > 1e-3 * standardDeviation(truth))) return;
  const own = fitPrior(known, plainCalendar(length, columns[0].periods));
  const focus = { first: holes[0].rows[0], last: holes[count - 1].rows.at(-1) ?? 0 };
  const { prior, partners } = linkPrior(own, known, sources, focus);
  if (partners.length === 0) return;
  const describer = new WindowDescriber(prior, known);

  for (const hole of holes) {
    const { rows, start } = drawAnchors(hole, random);
    const posterior = new ConstrainedPosterior(prior, rows, drawTotals(rows.length, random));
    const expected = posterior.expected(truth);
    const planes = departurePlanes(posterior, truth, expected, start, random);
    if (!planes) continue;
    const padded = new Float32Array(PARTNERS * PARTNER_CHANNELS.length * WINDOW);
    padded.set(partnerDescriber(posterior, expected, partners)(start));
    yield [describer.describe(posterior, expected, start), planes, padded];
  }
}

const [folder, split, count, seed, out] = process.argv.slice(2);
const random = new Random(Number(seed));
const sources = SPLITS[split as keyof typeof SPLITS]
  .map((name) => tablesIn(readSource(folder, name)))
  .filter((tables) => tables.length > 0);
const tables = new Map(sources.flat().map((table) => [table[0].group, table]));
const pick = seriesPicker(
  sources.map((source) => source.flat()),
  random,
);
writeRecords(out, Number(count), () => examplesFrom(tables.get(pick().group) ?? [], random));
