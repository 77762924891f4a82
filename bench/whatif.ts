import { WINDOW } from "../src/diffusion/denoiser.ts";
import type { Settings } from "../src/diffusion/settings.ts";
import { Engine } from "../src/engine/engine.ts";
import { Random } from "../src/math/random.ts";
import { differences, dot, mean, standardDeviation } from "../src/math/vector.ts";
import type { Series } from "../src/table/series.ts";
import type { WhatIfNetwork } from "../src/whatif/counterfactual.ts";
import { averageScores, mapScores, type Scores, withOverall } from "./scores.ts";
import { type Counterfactual, counterfactualOf, HELD_OUT, oscillator, VALIDATION } from "./worlds.ts";

/** The simple rival: a second regression within the window, on steps, in the shape of the network. */
const localRegression: WhatIfNetwork = async ({ drive, evidence }) => {
  const [rest, driven] = [0, 1].map((plane) =>
    differences(Float64Array.from(evidence.subarray(plane * WINDOW, (plane + 1) * WINDOW))),
  );
  const slope = dot(rest, driven) / (dot(driven, driven) + dot(rest, rest) / 30) || 0;
  // Moving at an even pace from pure noise to none adds the whole slope.
  return drive.map((value) => (-slope * value) / (Math.PI / 2));
};

/** Paired error against the simulator's true counterfactual; leaving the target alone scores 1. */
export async function benchWhatIf(
  networks: Record<string, WhatIfNetwork>,
  count: number,
  validation: boolean,
): Promise<Record<string, Scores>> {
  const simulators = Object.entries(validation ? VALIDATION : HELD_OUT);
  const methods: [string, WhatIfNetwork | undefined, Partial<Settings>][] = [
    ["regression", undefined, {}],
    ["local regression", localRegression, {}],
    ...Object.entries(networks).map(([name, network]): (typeof methods)[number] => [name, network, {}]),
    ["bank, ω 0.2", networks.bank, { backdoorGuidance: 0.2 }],
  ];
  const score = async (make: (random: Random) => Counterfactual): Promise<Scores> => {
    const all: Scores[] = [];
    for (let index = 0; index < count; index++)
      all.push(await squaredErrors(make(new Random(77, index)), methods));
    const { unchanged, ...errors } = averageScores(all);
    return mapScores(errors, (value) => Math.sqrt(value / unchanged));
  };
  const table: Record<string, Scores> = {};
  for (const [name, simulator] of simulators)
    table[name] = await score((random) => counterfactualOf(simulator, random));
  return { ...withOverall(table, /^$/), ...(validation ? {} : { oscillator: await score(oscillator) }) };
}

async function squaredErrors(
  { drivers, target, edits, first, last, truth }: Counterfactual,
  methods: readonly [string, WhatIfNetwork | undefined, Partial<Settings>][],
): Promise<Scores> {
  const column = (name: string, values: Float64Array): Series => ({ name, values, decimals: 9, time: null });
  const columns = drivers.map((values, i) => column(`driver ${i}`, values));
  const names = columns.map(({ name }) => name);
  const engine = (whatif: WhatIfNetwork | undefined, settings: Partial<Settings>): Engine =>
    new Engine([...columns, column("target", target)], { whatif }, settings);
  const scores: Scores = {};
  for (const [method, network, settings] of methods) {
    const { series } = await engine(network, settings).apply({
      version: 1,
      edits: [...edits, { type: "whatif", column: "target", drivers: names }],
    });
    const valuesOf = (name: string): Float64Array =>
      series.find((one) => one.name === name)?.values ?? target;
    const actual = truth(names.map(valuesOf)).subarray(first, last + 1);
    const errorOf = (values: Float64Array): number =>
      mean(actual.map((value, i) => (value - values[first + i]) ** 2)) / standardDeviation(target) ** 2;
    scores[method] = errorOf(valuesOf("target"));
    scores.unchanged = errorOf(target);
  }
  return scores;
}
