import { sumUnits } from "../../data/precision.ts";
import { clamp, gather } from "../../math/vector.ts";
import { within } from "../exact/integer-program.ts";

/** Cells of any series and rows, all counted in units of the finest last place among them. */
export interface Cells {
  readonly values: Float64Array;
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** Each cell's own last place. Its value and its limits are multiples of it. */
  readonly steps: Float64Array;
}

/** The cells in `plus`, less those in `minus`, must come to between `low` and `high`. Null stands for no limit. */
export interface Tie {
  readonly plus: Int32Array;
  readonly minus?: Int32Array;
  readonly low: bigint | null;
  readonly high: bigint | null;
}

export function cellsOfTie({ plus, minus }: Pick<Tie, "plus" | "minus">): Int32Array {
  return minus ? Int32Array.of(...plus, ...minus) : plus;
}

/** What some whole numbers come to in a tie. */
export function totalOf({ plus, minus }: Pick<Tie, "plus" | "minus">, units: Float64Array): bigint {
  return sumUnits(gather(units, plus)) - (minus ? sumUnits(gather(units, minus)) : 0n);
}

/** What a total lacks to lie within a tie's range. */
export function lackOf(range: Pick<Tie, "low" | "high">, total: bigint): bigint {
  return within(total, range) - total;
}

/** The same, roughly, for values that need not be whole. */
export function gapOf({ plus, minus, low, high }: Tie, values: Float64Array): number {
  let total = 0;
  for (const cell of plus) total += values[cell];
  for (const cell of minus ?? []) total -= values[cell];
  return clamp(total, Number(low ?? -Infinity), Number(high ?? Infinity)) - total;
}
