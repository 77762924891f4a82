import { MINILM_REPOSITORY } from "./minilm.ts";
import { diskCache, nodeHost } from "./node.ts";

/** A folder with the real encoder: the user's cache, which the first test run fills. */
export async function realTextModel(): Promise<string> {
  await nodeHost.fetchTextModel({});
  return diskCache(MINILM_REPOSITORY).folder;
}
