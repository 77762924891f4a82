/**
 * Writes training examples for the what-if network.
 *
 *   tsx models/training/whatif-examples.ts COUNT SEED OUT
 *
 * Each record is two windows of evidence, in the first one's units: the same rows of two runs of one world. The
 * environment is inferred from the first and the second is denoised, so the bank cannot carry the noise itself.
 * The second run's drivers are set without regard to the hidden state, so it cannot carry the confounding either.
 */

import { Random } from "../../src/math/random.ts";
import { fitTransferFunction } from "../../src/model/link/transfer-function.ts";
import { WINDOW } from "../../src/model/networks/denoiser.ts";
import { plainCalendar } from "../../src/model/prior/season.ts";
import { anomaliesOf, evidenceAt, unitsAt } from "../../src/model/whatif/evidence.ts";
import { writeRecords } from "./records.ts";
import { SIMULATED_ROWS, TRAINING_SIMULATORS } from "./simulators.ts";

const WINDOWS_PER_WORLD = 12;
const calendar = plainCalendar(SIMULATED_ROWS);

function* examples(random: Random): Generator<Float32Array[]> {
  const world = random.pick(TRAINING_SIMULATORS)(random);
  const runs = [false, true].map((intervened) => {
    const drivers = world.drivers(random).map((values) => (intervened ? values.toReversed() : values));
    return { drivers, target: world.target(drivers, random.integer(0, 1e9)) };
  });
  const transfer = fitTransferFunction(runs[0].target, runs[0].drivers, calendar, { timing: "after" });
  if (!transfer) return;
  const situations = runs.map(({ target, drivers }) => anomaliesOf(target, drivers, transfer, calendar));
  for (let i = 0; i < WINDOWS_PER_WORLD; i++) {
    const start = random.integer(0, SIMULATED_ROWS - WINDOW + 1);
    const units = unitsAt(situations[0], start);
    yield situations.map((anomalies) => evidenceAt(anomalies, start, units));
  }
}

const [count, seed, out] = process.argv.slice(2);
const random = new Random(Number(seed));
writeRecords(out, Number(count), () => examples(random));
