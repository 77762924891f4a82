import type { Conditions } from "../prior/conditions.ts";
import { timeWeight } from "./masks.ts";

// Guidance is a Newton step in the prior's own metric, x + ω·ΣHᵀ(HΣHᵀ)⁺(y − Hx). Unlike a penalty gradient it
// needs no step size and no derivative of the network, and it moves rows the way the data itself would.

/** Takes out of a departure from the prior's mean whatever would change a total. The mean already meets them. */
export function guideTotals(departure: Float64Array, totals: Conditions): void {
  totals.correct(departure);
}

/** Draws the levels of a trend's blocks, and soft anchors, towards their targets more firmly with each step. */
export function guideTrend(
  estimate: Float64Array,
  levels: Conditions,
  targets: Float64Array,
  remaining: number,
): void {
  levels.correct(estimate, targets, timeWeight(remaining));
}
