import { groupBy } from "../../math/vector.ts";
import type { Network, Networks } from "./networks.ts";

type Batch = Parameters<Network>[0];

interface Call {
  readonly network: Network;
  readonly batch: Batch;
  /** Calls of one shape can be joined. */
  readonly shape: string;
  resolve(output: Float32Array): void;
  reject(error: unknown): void;
}

/** Larger batches are no faster, and delay a cancellation. */
const MOST_EXAMPLES = 32;
const JOINED = ["denoiser", "forecaster"] as const;

/**
 * Runs several works side by side. Once all of them wait for a network, their examples go through it together. Each
 * work must wait for one call before it makes the next.
 */
export async function inStep<Value>(
  networks: Networks,
  works: readonly ((networks: Networks) => Promise<Value>)[],
): Promise<Value[]> {
  let running = works.length;
  const waiting: Call[] = [];
  const flush = async (): Promise<void> => {
    if (waiting.length < running) return;
    for (const alike of groupBy(waiting.splice(0), ({ shape }) => shape).values()) {
      const size = Math.max(1, Math.floor(MOST_EXAMPLES / alike[0].batch.count));
      for (let done = 0; done < alike.length; done += size) await answer(alike.slice(done, done + size));
    }
  };
  const joined = JOINED.flatMap((name) => {
    const network = networks[name] as Network | undefined;
    if (!network) return [];
    const call: Network = (batch) =>
      new Promise((resolve, reject) => {
        const shape = `${name} ${inputsOf(batch).map(([, values]) => values.length)}`;
        waiting.push({ network, batch, shape, resolve, reject });
        void flush();
      });
    return [[name, call]];
  });
  const shared: Networks = { ...networks, ...Object.fromEntries(joined) };
  const runs = works.map((work) =>
    work(shared).finally(() => {
      running--;
      void flush();
    }),
  );
  // None may still be at work when a failure is passed on.
  await Promise.allSettled(runs);
  return Promise.all(runs);
}

function inputsOf(batch: Batch): [string, Float32Array][] {
  return Object.entries<unknown>(batch).filter(
    (entry): entry is [string, Float32Array] => entry[1] instanceof Float32Array,
  );
}

async function answer(calls: readonly Call[]): Promise<void> {
  const [{ network, batch }] = calls;
  const inputs = inputsOf(batch).map(([name, { length }]) => {
    const all = new Float32Array(calls.length * length);
    for (const [i, call] of calls.entries()) all.set(Reflect.get(call.batch, name), i * length);
    return [name, all];
  });
  try {
    const output = await network({ ...Object.fromEntries(inputs), count: calls.length * batch.count });
    const size = output.length / calls.length;
    for (const [i, { resolve }] of calls.entries()) resolve(output.subarray(i * size, (i + 1) * size));
  } catch (error) {
    for (const { reject } of calls) reject(error);
  }
}
