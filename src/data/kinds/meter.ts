// A cumulative meter's readings, and the consumption between them.
import { gather, magnitudeOf, rowsWhere, withoutRows } from "../../math/vector.ts";
import { Precision } from "../precision.ts";

/** A reading below this share of the one before means that counting began again. */
const RESET_SHARE = 0.5;
/** A first reading of more than this many of the largest increments is a new meter's, and did not count from zero. */
const FROM_ZERO = 2;
const WIDEST_MISREADING = 3;

export interface Meter {
  /**
   * What was consumed up to each reading since the one before: NaN without a sound reading, and after a gap all of the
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
  const increments = soundReadings(readings).map((reading, row) => {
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
    Number.isNaN(increments[row - 1] ?? NaN) || (starts[row] && value !== readings[row]) ? NaN : value,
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
    return carried === 0 || Number.isNaN(increments[row])
      ? reading
      : precision.fromUnits(precision.toUnits(reading) + carried);
  });
}

/** The runs of readings, none of them missing, that are out of order with those on both sides. */
export function misreadingsIn(values: Float64Array): [from: number, to: number][] {
  const found: [number, number][] = [];
  for (let fall = 1; fall < values.length; fall++) {
    const wrong = values[fall] < values[fall - 1] && outOfOrder(values, fall);
    // A counter that starts each day at zero may have little to count.
    if (!wrong || !(values[wrong[0] - 1] > 0)) continue;
    found.push(wrong);
    fall = wrong[1] + 1;
  }
  return found;
}

/** The readings with the misread ones blank, so that a stray zero does not pass for a reset. */
export function soundReadings(readings: Float64Array): Float64Array {
  const rows = rowsWhere(readings.length, (row) => !Number.isNaN(readings[row]));
  const wrong = misreadingsIn(gather(readings, rows)).flatMap(([from, to]) => [
    ...rows.subarray(from, to + 1),
  ]);
  return wrong.length > 0 ? withoutRows(readings, Int32Array.from(wrong)) : readings;
}

/** The fewest readings without which the meter would not fall: too low from the fall on, or too high before it. */
function outOfOrder(values: Float64Array, fall: number): [number, number] | null {
  for (let width = 1; width <= WIDEST_MISREADING; width++) {
    const [tooLow, tooHigh] = [
      values[fall + width] >= values[fall - 1],
      values[fall] >= values[fall - width - 1],
    ];
    if (tooHigh) return [fall - width, fall - 1];
    if (tooLow) return [fall, fall + width - 1];
  }
  return fall === values.length - 1 && !isReset(values[fall - 1], values[fall]) ? [fall, fall] : null;
}
