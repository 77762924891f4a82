// A cumulative meter's readings, and the consumption between them.
import { magnitudeOf } from "../../math/vector.ts";
import { Precision } from "../precision.ts";

/** A reading below this share of the one before means that counting began again. */
const RESET_SHARE = 0.5;
/** A first reading of more than this many of the largest increments is a new meter's, and did not count from zero. */
const FROM_ZERO = 2;

export interface Meter {
  /**
   * What was consumed up to each reading since the one before: NaN without a reading, and after a gap all of the
   * gap's. It is 0 where it cannot be known, as on the first row.
   */
  readonly increments: Float64Array;
  /** 1 on the first reading, and on the first after each reset. */
  readonly starts: Uint8Array;
}

const meters = new WeakMap<Float64Array, Meter>();

export function isReset(previous: number, reading: number): boolean {
  return previous > 0 && reading < RESET_SHARE * previous;
}

export function meterOf(readings: Float64Array, decimals: number): Meter {
  const known = meters.get(readings);
  if (known) return known;
  const precision = new Precision(decimals, magnitudeOf(readings));
  const starts = new Uint8Array(readings.length);
  let previous = NaN;
  const increments = readings.map((reading, row) => {
    if (Number.isNaN(reading)) return NaN;
    starts[row] = Number(Number.isNaN(previous) || isReset(previous, reading));
    const increment = starts[row] ? 0 : precision.round(reading - previous);
    previous = reading;
    return increment;
  });
  const [first, most] = [starts.indexOf(1), FROM_ZERO * magnitudeOf(increments)];
  starts.forEach((isStart, row) => {
    if (isStart && row > first && readings[row] <= most) increments[row] = Math.max(0, readings[row]);
  });
  meters.set(readings, { increments, starts });
  return { increments, starts };
}

/** The increments of single rows alone, for a model to learn from. */
export function plainIncrements(readings: Float64Array, decimals: number): Float64Array {
  const { increments, starts } = meterOf(readings, decimals);
  return increments.map((value, row) =>
    Number.isNaN(readings[row - 1] ?? NaN) || (starts[row] && value !== readings[row]) ? NaN : value,
  );
}

/** The readings with other increments. Each change carries forward to the next reset. */
export function withIncrements(
  readings: Float64Array,
  changed: Float64Array,
  decimals: number,
): Float64Array {
  const { increments, starts } = meterOf(readings, decimals);
  const precision = new Precision(decimals, Math.max(magnitudeOf(readings), magnitudeOf(changed)));
  let carried = 0;
  return readings.map((reading, row) => {
    if (starts[row]) carried = 0;
    carried += precision.toUnits(changed[row] - increments[row]) || 0;
    return carried === 0 || Number.isNaN(reading)
      ? reading
      : precision.fromUnits(precision.toUnits(reading) + carried);
  });
}
