/**
 * Writes training examples for the note policy and the fill adapter, as one JSON file.
 *
 *   tsx models/training/note-examples.ts DATA_DIR train|validation COUNT SEED OUT [all]
 *
 * DATA_DIR holds train/ and text/. A tenth of the examples are Time-MMD's; the rest are real series with generated,
 * model-labelled events. `all` adds the kinds of event that are otherwise kept for validation.
 */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Span } from "../../src/data/spans.ts";
import { rowsIn } from "../../src/data/spans.ts";
import { Random } from "../../src/math/random.ts";
import { bridgeGaps, countPresent, extent, gather, mean, withoutRows } from "../../src/math/vector.ts";
import { lookbackOf, priorForecast } from "../../src/model/forecast/lookback.ts";
import { ConstrainedPosterior } from "../../src/model/prior/constrained-posterior.ts";
import { fitPrior } from "../../src/model/prior/prior.ts";
import { plainCalendar } from "../../src/model/prior/season.ts";
import { type DatedText, gapFeatures, nearness, noteShapes } from "../../src/model/text/adapter.ts";
import { OPTIONS, type Option, seriesFeatures } from "../../src/model/text/options.ts";
import { readSource, SPLITS, seriesPicker } from "./corpus.ts";
import { drawEvent, realised, revised } from "./events.ts";
import { notesIn, readDomains } from "./time-mmd.ts";

const [SHOWN, SCORED_ROWS, NOTES, PER_FIT] = [500, 12, 4, 8];
const [folder, split, count, seed, out, kinds = split] = process.argv.slice(2) as [
  string,
  "train" | "validation",
  ...string[],
];
const random = new Random(Number(seed));
const pick = seriesPicker(
  SPLITS[split].map((name) => readSource(join(folder, "train"), name)),
  random,
);
const domains = readDomains(join(folder, "text"));
const rounded = (values: Iterable<number>): number[] =>
  Array.from(values, (value) => Number(value.toFixed(3)));

/** `meant` is what a teacher who cannot see the future would make of the note, if anything. */
function revision(
  text: string,
  history: Float64Array,
  forecast: Float64Array,
  truth: Float64Array,
  rows: number,
  meant?: Option,
) {
  const errors = OPTIONS.map((option) =>
    mean(revised(forecast, rows, option).map((value, i) => Math.abs(value - truth[i]))),
  );
  const distances = OPTIONS.map(({ action, size }) =>
    action === meant?.action ? Math.abs(size - meant.size) : Infinity,
  );
  return {
    text,
    series: rounded(seriesFeatures(history, rows)),
    errors: rounded(errors.map((error) => Math.min(9, error / errors[0]) || 0)),
    meant: meant ? distances.indexOf(Math.min(...distances)) : -1,
  };
}

function filling(
  posterior: ConstrainedPosterior,
  truth: Float64Array,
  notes: readonly (DatedText & { relevant: number })[],
) {
  const { rows, spreads } = posterior;
  const expected = posterior.expected(truth);
  const scored = new Int32Array(SCORED_ROWS).map((_, i) => Math.floor((i * rows.length) / SCORED_ROWS));
  const sampled = (values: Float64Array): number[] =>
    rounded(gather(values, scored).map((value) => value / mean(spreads)));
  return {
    series: rounded(gapFeatures(posterior, expected)),
    wanted: sampled(Float64Array.from(rows, (row) => truth[row] - expected[row])),
    notes: notes.map(({ text, relevant, ...span }) => {
      const { place, shapes } = noteShapes(posterior, expected, span, extent(truth)[0] >= 0);
      return { text, relevant, place: rounded(place), shapes: shapes.map(sampled) };
    }),
  };
}

const revisions: ReturnType<typeof revision>[] = [];
const fillings: ReturnType<typeof filling>[] = [];
const forecastOf = (
  values: Float64Array,
  cut: number,
  steps: number,
  periods: readonly number[],
): Float64Array =>
  priorForecast(lookbackOf(values.subarray(0, cut), plainCalendar(cut + steps, periods))).mean;
const posteriorOver = (values: Float64Array, gap: Span, periods: readonly number[]): ConstrainedPosterior =>
  new ConstrainedPosterior(
    fitPrior(withoutRows(values, rowsIn(gap)), plainCalendar(values.length, periods)),
    rowsIn(gap),
  );

function addGenerated(): void {
  const { values: whole, periods } = pick();
  const raw = whole.subarray(random.integer(0, Math.max(1, whole.length - SHOWN))).subarray(0, SHOWN);
  if (
    raw.length < 100 ||
    countPresent(raw) < 0.97 * raw.length ||
    extent(raw)[0] < 0 ||
    !(mean(raw) > extent(raw)[1] / 8)
  )
    return;
  const values = bridgeGaps(raw);
  const rows = random.pick([1, 2, 3, 5, 7, 12, 24]);
  const cut = values.length - 2 * rows - 12;
  const forecast = forecastOf(values, cut, 2 * rows, periods).map((value) => Math.max(0, value));
  const gap = { first: cut - random.integer(0, 4), last: cut + rows - 1 + random.integer(0, 4) };
  const posterior = posteriorOver(values, gap, periods);
  for (let i = 0; i < PER_FIT; i++) {
    const event = drawEvent(kinds, random);
    const truth = revised(values.subarray(cut, cut + 2 * rows), rows, realised(event, random));
    revisions.push(revision(event.text, values.subarray(0, cut), forecast, truth, rows, event));
    // A note in a gap is dated for as long as its event lasted.
    const happened = values.slice();
    happened.set(
      revised(
        values.subarray(cut, cut + rows),
        rows,
        realised({ ...event, action: event.size ? "shift" : "keep" }, random),
      ),
      cut,
    );
    const notes = [
      { text: event.text, first: cut, last: cut + rows - 1, relevant: Number(event.size !== 0) },
    ];
    for (let more = random.integer(0, 3 * NOTES); more > 0 && notes.length < NOTES; more--) {
      const [other, first] = [drawEvent(kinds, random), random.integer(gap.first - 2, gap.last + 2)];
      if (other.action === "keep")
        notes.push({ text: other.text, first, last: first + random.integer(0, rows), relevant: 0 });
    }
    fillings.push(filling(posterior, happened, notes));
  }
}

function addReal(): void {
  const domain = random.pick(domains);
  const note = random.pick(notesIn(domain, split, 12));
  if (!note) return;
  const start = Math.max(0, note.first - SHOWN);
  const values = domain.values.subarray(start, note.last + 13);
  // A fact may quote its own dates' values, so it may only revise what comes after them.
  const cut = note.last + 1 - start;
  const forecast = forecastOf(values, cut, 8, [domain.period]);
  revisions.push(revision(note.text, values.subarray(0, cut), forecast, values.subarray(cut, cut + 8), 4));
  const gap = { first: note.first - start - 2, last: note.first - start + 3 };
  const near = domain.notes
    .map((one) => ({ ...one, first: one.first - start, last: one.last - start, relevant: -1 }))
    .filter((one) => nearness(one, gap) === 1);
  fillings.push(
    filling(
      posteriorOver(values, gap, [domain.period]),
      values,
      near.slice(random.integer(0, Math.max(1, near.length - NOTES))).slice(0, NOTES),
    ),
  );
}

while (revisions.length < Number(count)) {
  if (random.chance(0.3)) addReal();
  else addGenerated();
}
const sound = (example: object): boolean => !JSON.stringify(example).includes("null");
writeFileSync(
  out,
  JSON.stringify({ options: OPTIONS, revisions: revisions.filter(sound), fillings: fillings.filter(sound) }),
);
