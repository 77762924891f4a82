import { diskCache } from "./disk-cache.ts";
import { MINILM_REPOSITORY } from "./minilm.ts";
import { nodeHost } from "./node.ts";

/** A folder with the real encoder: the user's cache, which the first test run fills. */
export async function realTextModel(): Promise<string> {
  await nodeHost.fetchTextModel({});
  return diskCache(MINILM_REPOSITORY).folder;
}
