import type { Precision } from "../../data/precision.ts";
import { clamp, sum } from "../../math/vector.ts";

export interface Range {
  readonly floor: number;
  readonly ceiling: number;
}

/** What a period's rows must come to: their sum, or their mean. */
export interface Aim {
  readonly value: number;
  readonly isMean: boolean;
}

/** Brings a period's rows within a range and to a total, in place. Each moves by its weight, until it meets a limit. */
export function confine(
  rows: Float64Array,
  weights: Float64Array,
  total: number,
  { floor, ceiling }: Range,
): void {
  rows.set(rows.map((value) => clamp(value, floor, ceiling)));
  for (let clipped = true, round = 0; clipped && round < rows.length; round++) {
    const gap = total - sum(rows);
    const room = weights.map((weight, i) => (rows[i] === (gap > 0 ? ceiling : floor) ? 0 : weight));
    const rate = gap / sum(room);
    if (!Number.isFinite(rate)) return;
    clipped = false;
    for (let i = 0; i < rows.length; i++) {
      const moved = rows[i] + rate * room[i];
      rows[i] = clamp(moved, floor, ceiling);
      clipped ||= rows[i] !== moved;
    }
  }
}

/**
 * Rounds a period's rows, in place, so that they meet the aim in their own digits. Errors pass from row to row,
 * starting with `carry`, which lies between −0.5 and 0.5 and so decides where a lone unit falls.
 */
export function roundExactly(
  rows: Float64Array,
  aim: Aim,
  precision: Precision,
  range: Range,
  carry: number,
): void {
  const [wanted, floor, ceiling] = [aim.value, range.floor, range.ceiling].map((value) =>
    precision.toUnits(value),
  );
  let error = carry;
  const units = rows.map((value) => {
    const exact = value * precision.scale;
    const whole = clamp(value === 0 ? 0 : Math.round(exact + error), floor, ceiling);
    error += exact - whole;
    return whole;
  });
  // A mean's total could pass the largest exact number, but the rows' distances from it do not.
  let missing = aim.isMean ? sum(units.map((unit) => wanted - unit)) : wanted - sum(units);
  const largestFirst = missing === 0 ? [] : [...units.keys()].sort((a, b) => units[b] - units[a]);
  largestFirst.forEach((row, i) => {
    const share = Math.sign(missing) * Math.ceil(Math.abs(missing) / (rows.length - i));
    const moved = clamp(units[row] + share, floor, ceiling);
    missing -= moved - units[row];
    units[row] = moved;
  });
  rows.set(units.map((unit) => precision.fromUnits(unit)));
}
