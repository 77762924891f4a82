import type { Settings } from "../model/diffusion/settings.ts";
import type { Networks } from "../model/networks/networks.ts";
import type { Column } from "./column.ts";

/** What every stage needs while one column is being edited. */
export interface Context {
  readonly column: Column;
  readonly seed: number;
  readonly networks: Networks;
  readonly settings: Settings;
  /** Counts rows as done, and lets a cancellation through. `values` is the column so far, where there is one. */
  advance(rows: number, values?: Float64Array): Promise<void>;
  /** The patch that was made under this key before, or else a new one. The key names all that it depends on. */
  remember(key: string, compute: () => Promise<Patch>): Promise<Patch>;
}

/** The rows that one stage changed. */
export interface Patch {
  readonly rows: Int32Array;
  readonly values: Float64Array;
  /** What each constraint of the stage aimed at, after confidence and percentages; NaN if it has no such number. */
  readonly targets: readonly number[];
}

/** Applies a patch in place. */
export function write(values: Float64Array, patch: Patch): Float64Array {
  for (let i = 0; i < patch.rows.length; i++) values[patch.rows[i]] = patch.values[i];
  return values;
}
