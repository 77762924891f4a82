// A helper's thread in Node. Its first message says that it is ready; each later one answers a batch, in order.

import { parentPort } from "node:worker_threads";
import { shippedNetworks } from "../../model/onnx/node.ts";
import type { Job } from "../../model/pool.ts";
import { doJobs } from "./do-jobs.ts";

let last = Promise.resolve();
parentPort?.on("message", (jobs: Job[]) => {
  // A failure ends the thread, and its batches are done elsewhere.
  last = last.then(async () => parentPort?.postMessage(await doJobs(jobs, shippedNetworks)));
});
parentPort?.postMessage([]);
