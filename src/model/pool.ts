// One task on many series: in batches, and on other threads where there are any.

import type { Piece } from "../cache/cache.ts";
import type { Patch } from "../data/patch.ts";
import type { Span } from "../data/spans.ts";
import { sum } from "../math/vector.ts";
import type { Context, Task } from "./context.ts";
import { inStep } from "./networks/in-step.ts";

/** One call of a task, as plain data. */
export interface Job extends Pick<Context, "model" | "version" | "settings"> {
  readonly task: string;
  readonly span: Span;
  readonly inputs: readonly unknown[];
}

/** Another thread, whose networks give the same bytes as this one's. */
export type Helper = (jobs: readonly Job[]) => Promise<readonly Piece[]>;

/** Gives as many of `count` helpers as it may, each once it is ready. */
export type Pool = (count: number) => Promise<Helper>[];

export interface Call<Rows extends Span, Inputs extends unknown[]> {
  readonly context: Context;
  readonly span: Rows;
  readonly inputs: Inputs;
  /** About how many passes of a network it takes as long as. */
  readonly cost: number;
}

const BATCH_COST = 120;
/** Starting a helper costs about this much. */
const HELPER_COST = 600;
/** A helper has its next batch at hand, since this thread is often too busy to hear that it is done. */
const BATCHES_AHEAD = 2;

/** Each call's result. It does not depend on who did the work. Together they count as `rows` of progress. */
export async function runAll<Rows extends Span, Inputs extends unknown[]>(
  task: Task<Rows, Inputs>,
  calls: readonly Call<Rows, Inputs>[],
  rows: number,
): Promise<Patch[]> {
  type Batch = readonly Call<Rows, Inputs>[];
  const results = new Map(calls.map((call) => [call, task.find(call.context, call.span, ...call.inputs)]));
  const missing = calls.filter((call) => !results.get(call));
  const finished = (): Patch[] => calls.map((call) => results.get(call) as Patch);
  if (missing.length === 0) return finished();

  const [{ context }] = missing;
  const queue = inBatches(missing);
  const total = sum(missing.map(({ cost }) => cost));
  const away = new Set<Promise<void>>();
  let [unreported, isOver] = [0, false];

  const settle = async (batch: Batch): Promise<void> => {
    const patches = await inStep(
      context.networks,
      batch.map(({ context: own, span, inputs }) => (networks) => {
        return task({ ...own, networks, advance: () => context.advance(0) }, span, ...inputs);
      }),
    );
    for (const [i, call] of batch.entries()) results.set(call, patches[i]);
    unreported += sum(batch.map(({ cost }) => cost));
  };
  const send = (helper: Helper): void => {
    // The last batch is done here sooner than behind another.
    const batch = !isOver && queue.length > 1 && queue.shift();
    if (!batch) return;
    const jobs = batch.map(({ context: { model, version, settings }, span, inputs }): Job => {
      return { task: task.title, model, version, settings, span, inputs };
    });
    const errand: Promise<void> = helper(jobs)
      .then((pieces) => {
        if (isOver) return;
        for (const piece of pieces) context.cache.add(piece);
        send(helper);
      })
      // What a helper fails at is done here, and fails here too if the job is at fault.
      .catch(() => undefined)
      .then(() => {
        returned.push(batch);
        away.delete(errand);
      });
    away.add(errand);
  };
  const returned: Batch[] = [];
  const helpers = (!context.recall && context.pool?.(Math.floor(total / HELPER_COST))) || [];
  for (const starting of helpers)
    for (let i = 0; i < BATCHES_AHEAD; i++) starting.then(send, () => undefined);

  try {
    while (returned.length + queue.length + away.size > 0) {
      const batch = returned.shift() ?? queue.shift();
      if (batch) await settle(batch);
      // Helpers are heard only between this thread's tasks.
      if (helpers.length > 0 && returned.length === 0) await pause(batch ? 0 : IDLE_MS);
      await context.advance((rows * unreported) / total);
      unreported = 0;
    }
  } finally {
    isOver = true;
  }
  return finished();
}

const IDLE_MS = 10;

function pause(milliseconds: number): Promise<void> {
  return new Promise((resume) => setTimeout(resume, milliseconds));
}

function inBatches<One extends { cost: number }>(calls: readonly One[]): One[][] {
  const batches: One[][] = [];
  let room = 0;
  for (const call of calls) {
    if (room <= 0) {
      batches.push([]);
      room = BATCH_COST;
    }
    batches[batches.length - 1].push(call);
    room -= call.cost;
  }
  return batches;
}
