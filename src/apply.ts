import type { Denoiser } from "./diffusion/denoiser.ts";
import { checkEditList } from "./edits/parse.ts";
import type { EditList } from "./edits/schema.ts";
import { Editor } from "./engine/editor.ts";
import type { Result, RunOptions } from "./engine/engine.ts";
import { ModelError } from "./errors.ts";
import { loadDenoiser } from "./runtime/node.ts";
import type { Table } from "./table/table.ts";

export interface Applied extends Result {
  /** The edited file. */
  readonly bytes: Uint8Array;
  readonly warnings: readonly string[];
}

let model: Promise<Denoiser> | undefined;

/** Loading takes a second or so, which lists that never need the network should not pay. */
const onDemand: Denoiser = async (batch) => {
  model ??= loadDenoiser();
  return (await model)(batch);
};

/**
 * Applies an edit list to a table from `readTable`. Throws InputError for a bad list, and ConflictError for
 * edits that cannot all hold. If the model fails, the fitted prior does the work and a warning says so.
 */
export async function applyEdits(table: Table, edits: EditList, options: RunOptions = {}): Promise<Applied> {
  const list = checkEditList(edits);
  const applyWith = async (denoiser: Denoiser | null, warnings: string[]): Promise<Applied> => {
    const editor = new Editor(table, denoiser);
    const result = await editor.apply(list, options);
    return { ...result, bytes: editor.write(list, result), warnings };
  };
  try {
    return await applyWith(onDemand, []);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    return applyWith(null, [
      `${error.message} Constraints still hold, but the result comes from the fitted prior alone.`,
    ]);
  }
}
