import { setFlagsFromString } from "node:v8";
import { withPool } from "../generate/pool/node-pool.ts";
import { type ModelOptions, withNetworks } from "../model/onnx/models.ts";
import { nodeHost } from "../model/onnx/node.ts";
import { readEditList } from "../project/edits.ts";
import { type ApplyFlags, applyToFile } from "./apply-file.ts";
import { DestinationGuard } from "./destinations.ts";
import { forEachFile } from "./failure.ts";
import { checkStandardInput, readInput } from "./files.ts";
import { checkPathOptions } from "./output-paths.ts";
import { downloadProgress } from "./progress.ts";

/** V8 would optimise much of the runtime that is hardly used, which costs a third of a run on a few hundred series. */
const TIERING = "--wasm-tiering-budget=100000000";

/** What all files share is read and checked once, before any of them. */
export async function applyCommand(files: string[], flags: ApplyFlags): Promise<void> {
  setFlagsFromString(TIERING);
  const { edits, scenario, model, textModel, notes } = flags;
  const inputs = [...files, edits, model, notes];
  checkStandardInput(inputs);
  checkPathOptions(flags, files.length);
  const list = edits === undefined ? null : readEditList(await readInput(edits), scenario);
  const evidence = {
    file: notes === undefined ? undefined : { name: notes, bytes: await readInput(notes) },
    column: flags.notesColumn,
    dates: flags.dates,
  };
  const guard = await DestinationGuard.protecting(inputs);
  const models: ModelOptions = { model, textModel, onDownload: downloadProgress() };
  await withNetworks({ ...nodeHost, read: (path) => readInput(`${path}`) }, models, (networks) =>
    withPool(flags, (pool) =>
      forEachFile(files, (file, prefix) =>
        applyToFile(file, prefix, { flags, list, evidence, networks, pool, guard }),
      ),
    ),
  );
}
