import { availableParallelism } from "node:os";
import { extname } from "node:path";
import { Worker } from "node:worker_threads";
import type { Piece } from "../../cache/cache.ts";
import { InputError } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import type { Helper, Pool } from "../../model/pool.ts";
import { threadsFor } from "./threads.ts";

/** In a job that is worth fewer helpers than this, V8 is still compiling throughout, and needs a core for it. */
const WARM_AFTER = 10;

/** Runs `work` with helpers that start when they are first wanted. `workers` counts this thread too. */
export async function withPool<Value>(
  { workers: asked, model }: { workers?: number; model?: unknown },
  work: (pool?: Pool) => Promise<Value>,
): Promise<Value> {
  const workers = asked ?? threadsFor(availableParallelism());
  if (!Number.isInteger(workers) || workers < 1 || workers > LIMITS.workers)
    throw new InputError(`workers must be a whole number from 1 to ${LIMITS.workers}.`);
  // Helpers have only the shipped networks.
  if (model !== undefined) return work();
  const threads: Worker[] = [];
  const helpers: Promise<Helper>[] = [];
  try {
    return await work((count) => {
      const spared = asked === undefined && count < WARM_AFTER ? 1 : 0;
      while (helpers.length < Math.min(count, workers - 1 - spared)) helpers.push(startHelper(threads));
      return helpers;
    });
  } finally {
    await Promise.all(threads.map((thread) => thread.terminate()));
  }
}

async function startHelper(threads: Worker[]): Promise<Helper> {
  // The program's own flags, such as --input-type, may not apply to a file.
  const thread = new Worker(new URL(`node-helper${extname(import.meta.url)}`, import.meta.url), {
    execArgv: [],
  });
  threads.push(thread);
  const waiting: ((pieces: Piece[]) => void)[] = [];
  const ended = new Promise<never>((_, reject) => thread.on("error", reject).on("exit", reject));
  const answer = (): Promise<Piece[]> =>
    Promise.race([ended, new Promise<Piece[]>((resolve) => waiting.push(resolve))]);
  thread.on("message", (pieces: Piece[]) => waiting.shift()?.(pieces));
  await answer();
  return async (jobs) => {
    thread.postMessage(jobs);
    return answer();
  };
}
