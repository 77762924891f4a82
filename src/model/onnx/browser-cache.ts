import { type FileCache, HUB } from "./text-download.ts";

const CACHE_NAME = "reweave-text-model";

async function stored(path: string): Promise<Response | undefined> {
  return (await caches.open(CACHE_NAME)).match(`${HUB}/${path}`);
}

/** The text encoder's files in the browser's Cache Storage. */
export const browserCache: FileCache & { has(path: string): Promise<boolean> } = {
  has: async (path) => (await stored(path)) !== undefined,
  async read(path) {
    const response = await stored(path);
    return response ? new Uint8Array(await response.arrayBuffer()) : null;
  },
  async write(path, bytes) {
    await (await caches.open(CACHE_NAME)).put(`${HUB}/${path}`, new Response(new Uint8Array(bytes)));
  },
};
