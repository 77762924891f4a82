import { existsSync } from "node:fs";
import { join } from "node:path";
import { program } from "commander";
import type { Series } from "../src/data/series.ts";
import { median } from "../src/math/vector.ts";
import type { Settings } from "../src/model/diffusion/settings.ts";
import type { Network } from "../src/model/networks/networks.ts";
import { loadNetwork, nodeHost, shippedNetworks } from "../src/model/onnx/node.ts";
import { textEncoderFor } from "../src/model/onnx/text-model.ts";
import { benchBands } from "./bands.ts";
import { benchCheck, benchCheckCost } from "./check.ts";
import { benchCost } from "./cost.ts";
import { benchDropout } from "./dropout.ts";
import { benchEtt, benchExtend, benchLongTakes } from "./extend.ts";
import { benchFill } from "./fill.ts";
import { benchHistory } from "./history.ts";
import { benchHolidays } from "./holidays.ts";
import { benchJointForecast, benchLinkCost, benchLinkedFill, benchLinkedTakes, linkSuite } from "./link.ts";
import { benchMany } from "./many.ts";
import { benchInformedFill, benchNoteReading, benchRevision } from "./notes.ts";
import { benchOscillators } from "./oscillators.ts";
import { benchOwnModel } from "./own-model.ts";
import { benchPage } from "./page.ts";
import { benchPeers, benchScattered } from "./peers.ts";
import { benchPeriodTotals } from "./period-totals.ts";
import { benchProtocol } from "./protocol.ts";
import { hasPython } from "./python.ts";
import { benchRealism } from "./realism.ts";
import { benchReconcile, hierarchies } from "./reconcile.ts";
import { benchPeaks, benchRecurring } from "./recurring.ts";
import { benchRefine } from "./refine.ts";
import { benchResample } from "./resample.ts";
import { printTable, type Scores } from "./scores.ts";
import { benchFade, benchSeams } from "./seams.ts";
import { benchSize } from "./size.ts";
import { benchStale } from "./stale.ts";
import { benchSteering } from "./steering.ts";
import { extraSuite, mainSuite, validationSuite } from "./suite.ts";
import { benchTimeMmd } from "./time-mmd.ts";
import { benchUneven } from "./uneven.ts";
import { benchWhatIf } from "./whatif.ts";

const USUAL = ["cost", "fill", "stale", "totals"];

const ABLATIONS: Record<string, Partial<Settings>> = {
  "as shipped": {},
  "without relaxation": { relax: false },
  "without masks": { masks: false },
  "without guidance": { guidance: false },
};

const STEERING: Record<string, Partial<Settings>> = {
  "as shipped": {},
  "without masks": { masks: false },
  "without time weights": { timeWeights: false },
  "without guidance": { guidance: false },
};

program
  .description(
    "Measures the engine. Set PYTHON to add classifiers and peers; docs/benchmarks.md has the method.",
  )
  .argument("[sections...]", "any that docs/benchmarks.md names", USUAL)
  .option("--data <folder>", "holds bench/ and train/", "../shared/data")
  .option("--cases <count>", "cases for each series, in place of each section's own number", Number)
  .option("--validation", "use the validation split, on which settings are chosen")
  .option("--earlier <folder>", "an earlier release, built, for `many` to be timed against")
  .option("--model <file>", "another ONNX file for the denoiser")
  .option(
    "--network <name=file...>",
    "other ONNX files for the rest; `bankless` and `uniform` join whatif and bands",
  )
  .parse();
const {
  data,
  cases,
  validation,
  earlier,
  model,
  network = [],
} = program.opts<{
  data: string;
  cases?: number;
  validation?: boolean;
  earlier?: string;
  model?: string;
  network?: string[];
}>();
if (!existsSync(join(data, "bench")))
  program.error(`${data} has no bench folder. Name the data folder with --data.`);

const denoiser = await loadNetwork("denoiser", model);
const replaced: Record<string, Network> = {};
for (const [name, file] of network.map((pair) => pair.split("=")))
  replaced[name] = await loadNetwork("denoiser", file);
const networks = { ...shippedNetworks, denoiser, text: await textEncoderFor(nodeHost), ...replaced };
const tables = (): Record<string, Series[]> => linkSuite(data, validation === true);
const suite = validation ? validationSuite : mainSuite;

const SECTIONS: Record<string, () => Promise<void>> = {
  cost: async () =>
    printTable("Cost", { ...(await benchCost(data, denoiser)), ...(await benchHistory(data, denoiser)) }, 2),
  fill: async () => {
    const subjects = suite(data);
    const { table, filled } = await benchFill(subjects, cases ?? 60, denoiser);
    printTable("Filling a gap; the seasonal fill's error is 1", table);
    const gain = 1 - table.overall["network CRPS"] / table.overall["prior CRPS"];
    const gains = subjects.map(({ label }) => 1 - table[label]["network CRPS"] / table[label]["prior CRPS"]);
    const [overall, typical] = [gain, median(gains)].map((share) => (100 * share).toFixed(1));
    console.log(
      `\nCRPS with the network is ${overall}% below the prior alone, and ${typical}% at the median series.`,
    );
    if (hasPython())
      printTable("A classifier's edge in telling fills from real spans", benchRealism(subjects, filled));
  },
  stale: async () =>
    printTable(
      "Correcting a stale span; the spreadsheet way's error is 1",
      await benchStale(suite(data), cases ?? 100, denoiser),
    ),
  totals: async () => printTable("Period totals", await benchPeriodTotals(data, denoiser)),
  recurring: async () =>
    printTable("Recurring edits over a year of quarter-hours", await benchRecurring(data, denoiser), 2),
  peaks: async () => printTable("Monthly totals and peaks", await benchPeaks(data, denoiser)),
  resample: async () =>
    printTable(
      "Restoring finer rows; Denton's error and the real steps are 1",
      await benchResample(suite(data), denoiser),
    ),
  extra: async () =>
    printTable("Other steps and lengths", (await benchFill(extraSuite(data), cases ?? 30, denoiser)).table),
  protocol: async () =>
    printTable("CocktailEdit's protocol", await benchProtocol(data, cases ?? 400, denoiser)),
  steering: async () =>
    printTable("Soft edits under Redraw", await benchSteering(suite(data), cases ?? 30, denoiser, STEERING)),
  seams: async () => {
    const { seams, takes } = await benchSeams(suite(data), cases ?? 40, denoiser);
    printTable("Steps at window seams ÷ elsewhere", seams);
    printTable("Long takes, by stitching", takes);
    printTable("Regenerating a span", await benchFade(suite(data), cases ?? 40, denoiser));
  },
  page: async () => printTable("The page, in Chromium", await benchPage(), 2),
  size: async () => printTable("Reading a million rows by ten columns", await benchSize(), 2),
  uneven: async () =>
    printTable(
      "Uneven steps; a straight line's error is 1",
      await benchUneven(suite(data), cases ?? 40, denoiser),
    ),
  ablations: async () => {
    const table: Record<string, Scores> = {};
    for (const [name, settings] of Object.entries(ABLATIONS)) {
      table[name] = (await benchStale(suite(data), cases ?? 30, denoiser, settings, 0.9)).overall;
    }
    printTable("Correcting a stale span at confidence 0.9", table);
  },
  link: async () =>
    printTable(
      "Filling a linked column; unlinked is 1",
      await benchLinkedFill(tables(), cases ?? 60, networks),
    ),
  "link-takes": async () =>
    printTable(
      "Change in correlation on regenerated spans",
      await benchLinkedTakes(tables(), cases ?? 30, networks),
    ),
  "link-forecast": async () =>
    printTable("ETTh1, 96 steps", await benchJointForecast(data, cases ?? 12, networks)),
  "link-cost": async () => printTable("Ten linked columns", await benchLinkCost(data, networks), 1),
  whatif: async () => {
    const { bankless } = replaced;
    const rivals = { ...(bankless && { "no bank": bankless }), bank: networks.whatif };
    printTable(
      "Counterfactual RMSE; no response is 1",
      await benchWhatIf(rivals, cases ?? 60, validation === true),
    );
  },
  extend: async () =>
    printTable(
      "Extending; the seasonal naive forecast's error is 1",
      await benchExtend(suite(data), cases ?? 30, networks),
    ),
  "extend-ett": async () => printTable("ETTh1, squared error", await benchEtt(data, cases ?? 16, networks)),
  "extend-long": async () =>
    printTable("A take of 2,048 steps", await benchLongTakes(suite(data), networks), 2),
  many: async () => printTable("Extending many series by eight rows", benchMany(data, earlier), 2),
  reconcile: async () =>
    printTable(
      "Forecasts that agree; MinT's error is 1",
      await benchReconcile(hierarchies(data, validation === true), cases, networks),
    ),
  holidays: async () => {
    const { forecasts, fills } = await benchHolidays(validation ? null : data, cases ?? 13, networks);
    printTable("Forecasts around holidays; error in percent", forecasts, 1);
    printTable("Filling a week with a holiday; error in percent", fills, 1);
  },
  refine: async () =>
    printTable("Refining; the source's error is 1", await benchRefine(suite(data), cases ?? 16, networks)),
  bands: async () =>
    printTable(
      "Keeping components",
      await benchBands(suite(data), cases ?? 24, networks.bands, replaced.uniform),
    ),
  oscillators: async () => printTable("Learned potentials", await benchOscillators(cases ?? 100)),
  "notes-read": async () => printTable("Notes read rightly", await benchNoteReading(suite(data), networks)),
  "notes-revise": async () =>
    printTable("Revising a forecast; unrevised is 1", await benchRevision(suite(data), cases ?? 8, networks)),
  "notes-fill": async () =>
    printTable(
      "Filling with notes; without is 1",
      await benchInformedFill(suite(data), cases ?? 40, networks),
    ),
  "time-mmd": async () =>
    printTable("Time-MMD; without notes is 1", await benchTimeMmd(data, cases ?? 24, networks)),
  dropout: async () =>
    printTable(
      "Sensors that drop out; no missingness model is 1",
      await benchDropout(suite(data), cases ?? 2, networks),
    ),
  check: async () => {
    const { bySeries, byMethod } = await benchCheck(suite(data), cases ?? 12);
    printTable("Injected faults, in percent", bySeries, 2);
    printTable("All series", byMethod, 2);
  },
  "check-cost": async () => printTable("A million cells, in seconds", await benchCheckCost(), 2),
  own: async () =>
    printTable("Fine-tuning; a straight line's error is 1", await benchOwnModel(data, denoiser, cases)),
  peers: async () => {
    printTable("Peers; the seasonal fill's error is 1", await benchPeers(data, cases ?? 30, denoiser));
    printTable("A tenth of the points missing", await benchScattered(data, denoiser));
  },
};

const sections: string[] = program.processedArgs[0];
for (const unknown of sections.filter((section) => !Object.hasOwn(SECTIONS, section)))
  program.error(`There is no section "${unknown}". Choose from: ${Object.keys(SECTIONS).join(", ")}.`);
for (const section of sections) await SECTIONS[section]();
