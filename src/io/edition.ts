import type { ReadOptions } from "./table.ts";

/** Rises with each release that reads some file differently, so that stored work can keep the reading that it had. */
export const EDITION = 2;

/** Whether the reader may use what it learnt in an edition. */
export function isCurrent({ edition = EDITION }: ReadOptions, since = 2): boolean {
  return edition >= since;
}
