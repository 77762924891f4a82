import type { Denoiser } from "../diffusion/denoiser.ts";
import type { Settings } from "../diffusion/settings.ts";
import type { Column } from "./column.ts";

/** What every stage needs while one column is being edited. */
export interface Context {
  readonly column: Column;
  readonly seed: number;
  readonly denoiser: Denoiser | null;
  readonly settings: Settings;
  /** Counts rows as done, and lets a cancellation through. `values` is the column so far, where there is one. */
  advance(rows: number, values?: Float64Array): Promise<void>;
}

/** The rows that one stage changed. */
export interface Patch {
  readonly rows: Int32Array;
  readonly values: Float64Array;
  /** What each constraint of the stage aimed at, after confidence and percentages; NaN if it has no such number. */
  readonly targets: readonly number[];
}
