import { extent } from "../../math/vector.ts";
import { Precision } from "../precision.ts";

const TURN = 360;

/** The same direction as `angle`, within half a turn of `near`. */
export function nearestTurn(angle: number, near: number): number {
  return angle + TURN * Math.round((near - angle) / TURN);
}

/** Angles without their jumps at north: each goes the short way round from the one before. */
export function unwrapped(angles: Float64Array): Float64Array {
  let previous = NaN;
  return angles.map((angle) => {
    if (Number.isNaN(angle)) return NaN;
    previous = Number.isNaN(previous) ? angle : nearestTurn(angle, previous);
    return previous;
  });
}

/** Brings angles into the turn that a series uses: from 0, or from −180 if it has negative ones. */
export function wrapperFor(angles: Float64Array, decimals: number): (angle: number) => number {
  const [least, most] = extent(angles);
  const from = least < 0 && most <= TURN / 2 ? -TURN / 2 : 0;
  const precision = new Precision(decimals, TURN);
  return (angle) => {
    const rounded = precision.round(angle);
    return precision.round(rounded - TURN * Math.floor((rounded - from) / TURN));
  };
}
