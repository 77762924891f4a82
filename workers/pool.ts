import { wrap } from "comlink";
import type { Piece } from "../src/cache/cache.ts";
import { threadsFor } from "../src/generate/pool/threads.ts";
import type { Helper, Job, Pool } from "../src/model/pool.ts";
import type { ModelSource } from "../src/workspace/services/evaluator.ts";

/** A helper that has had no word for this long is ended, whether it is idle or has died. */
const QUIET_MS = 60_000;

/** What a worker named "helper" offers. */
export class HelperService {
  constructor(private readonly models: ModelSource) {}

  async start(): Promise<void> {
    if (!(await this.models.networks()).denoiser) throw new Error("its networks did not load");
  }

  async run(jobs: readonly Job[]): Promise<readonly Piece[]> {
    const { doJobs } = await import("../src/generate/pool/do-jobs.ts");
    return doJobs(jobs, await this.models.networks());
  }
}

const helpers = new Set<Promise<Helper>>();

/** Further workers from this one's script, on WASM. */
export const pagePool: Pool = (count) => {
  while (helpers.size < Math.min(count, threadsFor(navigator.hardwareConcurrency) - 1)) {
    const helper: Promise<Helper> = startHelper(() => helpers.delete(helper));
    helpers.add(helper);
  }
  return [...helpers];
};

async function startHelper(onEnd: () => void): Promise<Helper> {
  const worker = new Worker(self.location.href, { type: "module", name: "helper" });
  const service = wrap<HelperService>(worker);
  const waiting = new Set<(reason: Error) => void>();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let hasEnded = false;
  const end = (): void => {
    hasEnded = true;
    worker.terminate();
    onEnd();
    for (const reject of waiting) reject(new Error("the helper ended"));
  };
  const ask = <Value>(question: () => Promise<Value>): Promise<Value> =>
    new Promise((resolve, reject) => {
      waiting.add(reject);
      clearTimeout(timer);
      if (hasEnded) return end();
      timer = setTimeout(end, QUIET_MS);
      question()
        .then(resolve, reject)
        .finally(() => waiting.delete(reject));
    });
  worker.addEventListener("error", end);
  await ask(() => service.start());
  return (jobs) => ask(() => service.run(jobs));
}
