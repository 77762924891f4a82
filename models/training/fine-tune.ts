// Fine-tunes the denoiser on a user's file: npm run fine-tune -- FILE -o MODEL.onnx
import { basename, dirname } from "node:path";
import { Command } from "commander";
import { DestinationGuard } from "../../src/cli/destinations.ts";
import { openDocument } from "../../src/cli/document.ts";
import { reportFailure } from "../../src/cli/failure.ts";
import { makeFolder, readInput, writeOutputs } from "../../src/cli/files.ts";
import { wholeNumber, withReadOptions } from "../../src/cli/options.ts";
import type { Series } from "../../src/data/series.ts";
import { InputError } from "../../src/errors.ts";
import type { ReadOptions } from "../../src/io/table.ts";
import { counted, quoted } from "../../src/phrases.ts";
import { suggestName } from "../../src/suggest-name.ts";
import { HELD_OUT, isLearnable, LEAST_VALUES } from "./own-examples.ts";
import { type FineTuned, fineTune, USUAL_STEPS } from "./own-model.ts";

interface Options extends ReadOptions {
  output: string;
  column?: string[];
  steps: number;
}

async function run(file: string, options: Options): Promise<void> {
  const { output, column, steps } = options;
  if (!output.endsWith(".onnx")) throw new InputError("End the model's name in .onnx.");
  const card = output.replace(/onnx$/, "md");
  // Before minutes of training, not after.
  await makeFolder(dirname(output));
  await (await DestinationGuard.protecting([file])).check([
    { flag: "-o", path: output },
    { flag: "its card", path: card },
  ]);
  const series = chosen(openDocument(file, await readInput(file), options).table.series, column);
  const { model, losses } = fineTune(series, steps);
  await writeOutputs([
    { path: output, content: model },
    { path: card, content: cardOf(file, series, steps, losses) },
  ]);
  console.log(`Wrote ${output} and its card, ${card}. ${verdict(losses)}`);
}

function chosen(all: readonly Series[], wanted: readonly string[] | undefined): Series[] {
  const names = all.map(({ name }) => name);
  const needs = `at least ${LEAST_VALUES} values that are not all the same`;
  for (const name of wanted ?? []) {
    if (!names.includes(name))
      throw new InputError(`The file has no column ${quoted(name)}. ${suggestName(name, names)}`);
    if (!isLearnable(all[names.indexOf(name)]))
      throw new InputError(`Fine-tuning needs ${needs}. Leave out ${quoted(name)}.`);
  }
  const series = all.filter((one) => (wanted ? wanted.includes(one.name) : isLearnable(one)));
  if (series.length === 0)
    throw new InputError(`Fine-tuning needs a column with ${needs}. Try a longer file.`);
  return series;
}

function verdict({ shipped, tuned }: FineTuned["losses"]): string {
  const gain = 100 * (1 - tuned / shipped);
  return gain >= 0.05
    ? `On the held-out rows its loss is ${gain.toFixed(1)}% below the shipped model's.`
    : "On the held-out rows it is no better than the shipped model, so keep to that one.";
}

function cardOf(file: string, series: readonly Series[], steps: number, losses: FineTuned["losses"]): string {
  return `# Denoiser, fine-tuned on ${basename(file)}

It has the network, inputs and output of Reweave's denoiser. Its weights can carry traces of the data.

| | |
|---|---|
| Columns | ${series.map(({ name }) => quoted(name).replaceAll("|", "\\|")).join(", ")} |
| Training | ${counted(steps, "step")}, on all but the last ${100 * HELD_OUT}% of the rows |
| Loss on those rows, where the prior's is 1 | ${losses.tuned.toFixed(4)}; the shipped model's is ${losses.shipped.toFixed(4)} |

${verdict(losses)}
`;
}

// npm runs scripts in the package's folder, and paths are meant from where it was called.
process.chdir(process.env.INIT_CWD ?? ".");
await withReadOptions(new Command("npm run fine-tune --"))
  .description("Fine-tune the denoiser on a file. PYTHON names an interpreter that has PyTorch.")
  .exitOverride()
  .argument("<FILE>")
  .requiredOption("-o, --output <MODEL.onnx>", "where to write the model; its card goes beside it")
  .option("--column <NAME...>", "the columns to learn from; by default all")
  .option("--steps <N>", "how long to train", wholeNumber(1, 20_000), USUAL_STEPS)
  .action(run)
  .parseAsync()
  .catch((error) => {
    process.exitCode = reportFailure(error);
  });
