/** Each has its own copy of the runtime and the networks. */
const MOST_THREADS = 6;

/** How many threads work on many series unless the user says, the one that asks included. */
export function threadsFor(cores: number): number {
  return Math.min(cores, MOST_THREADS);
}
