import { datasetOf } from "../src/data/dataset.ts";
import type { Series } from "../src/data/series.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { Random } from "../src/math/random.ts";
import { mean, standardDeviation } from "../src/math/vector.ts";
import type { Settings } from "../src/model/diffusion/settings.ts";
import type { WhatIfNetwork } from "../src/model/networks/networks.ts";
import { averageScores, mapScores, type Scores, withOverall } from "./scores.ts";
import { type Counterfactual, counterfactualOf, HELD_OUT, oscillator, VALIDATION } from "./worlds.ts";

/** With a network that finds nothing, the regression on the whole stretch answers alone. */
const silent: WhatIfNetwork = async ({ drive }) => drive.map(() => 0);

/** Paired error against the simulator's true counterfactual; leaving the target alone scores 1. */
export async function benchWhatIf(
  networks: Record<string, WhatIfNetwork>,
  count: number,
  validation: boolean,
): Promise<Record<string, Scores>> {
  const simulators = Object.entries(validation ? VALIDATION : HELD_OUT);
  const methods: [string, WhatIfNetwork | undefined, Partial<Settings>][] = [
    ["one regression", silent, {}],
    ["local regression", undefined, {}],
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
  const evaluator = (whatif: WhatIfNetwork | undefined, settings: Partial<Settings>): Evaluator =>
    new Evaluator(datasetOf([...columns, column("target", target)]), { whatif }, { settings });
  const scores: Scores = {};
  for (const [method, network, settings] of methods) {
    const { series } = await evaluator(network, settings).evaluate({
      version: 1,
      edits: [
        ...edits,
        { type: "whatif", column: "target", drivers: names, method: network ? "catsg" : "regression" },
      ],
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
