import { join } from "node:path";
import envPaths from "env-paths";
import { MINILM_REPOSITORY } from "../notes/minilm.ts";
import { textEncoderFor } from "./text-model.ts";

/** A folder with the real encoder: the user's cache, which the first test run fills. */
export async function realTextModel(): Promise<string> {
  await (await textEncoderFor())("A first note.");
  return join(envPaths("reweave", { suffix: "" }).cache, MINILM_REPOSITORY);
}
