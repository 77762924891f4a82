import type { Piece } from "../../cache/cache.ts";
import { WorkCache } from "../../cache/cache.ts";
import type { Span } from "../../data/spans.ts";
import type { Task } from "../../model/context.ts";
import { inStep } from "../../model/networks/in-step.ts";
import type { Networks } from "../../model/networks/networks.ts";
import type { Job } from "../../model/pool.ts";
import { drawSpan } from "../draw-span.ts";
import { packedForecast } from "../extension.ts";
import { drawTogether, forecastCandidate } from "../together/tasks.ts";

const TASKS = [drawSpan, packedForecast, forecastCandidate, drawTogether];

/** What a helper does with a batch. */
export async function doJobs(jobs: readonly Job[], networks: Networks): Promise<readonly Piece[]> {
  const cache = new WorkCache();
  await inStep(
    networks,
    jobs.map(({ task, span, inputs, ...context }) => (shared) => {
      const work = TASKS.find(({ title }) => title === task) as unknown as Task<Span, unknown[]>;
      return work({ ...context, networks: shared, cache, advance: async () => undefined }, span, ...inputs);
    }),
  );
  return cache.pieces;
}
