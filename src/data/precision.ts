/** Whole numbers up to here survive a trip through a double and through decimal text, with room to grow. */
const DIGITS = 15;

/** The values that a column can hold, counted in whole units of its last decimal place. */
export class Precision {
  readonly decimals: number;
  /** Whether the column shows more digits than can be counted exactly, so that the last few go unused. */
  readonly coarse: boolean;
  /** Units in 1. */
  readonly scale: number;

  /** `magnitude` is the largest value, of either sign, that the grid must hold. */
  constructor(columnDecimals: number, magnitude: number) {
    this.decimals = Math.min(columnDecimals, DIGITS - Math.ceil(Math.log10(magnitude)), 300);
    this.coarse = this.decimals < columnDecimals;
    this.scale = Number(`1e${this.decimals}`);
  }

  toUnits(value: number): number {
    return Math.round(value * this.scale);
  }

  fromUnits(units: number | bigint): number {
    // Division is correctly rounded only while the power of ten is itself exact.
    const quick = typeof units === "number" && this.decimals >= 0 && this.decimals <= 22;
    return (quick ? units / this.scale : Number(`${BigInt(units)}e${-this.decimals}`)) + 0;
  }

  round(value: number): number {
    return this.fromUnits(this.toUnits(value));
  }

  /** The nearest value on the grid that is not below `value` (direction 1) or not above it (−1). */
  roundTowards(value: number, direction: 1 | -1): number {
    const { nearest, excess } = this.count(value);
    return this.fromUnits(excess * direction > 0 ? nearest + BigInt(direction) : nearest);
  }

  /** `value` × `times` in units, worked out in decimal: the nearest whole number, and what it leaves over. */
  count(value: number, times = 1): { nearest: bigint; excess: number } {
    const [mantissa, exponent] = value.toExponential().split("e");
    const [whole, fraction = ""] = mantissa.split(".");
    const digits = BigInt(whole + fraction) * BigInt(times);
    const shift = Number(exponent) - fraction.length + this.decimals;
    if (shift >= 0) return { nearest: digits * 10n ** BigInt(shift), excess: 0 };
    const divisor = 10n ** BigInt(-shift);
    const nearest = (2n * digits + (digits < 0n ? -divisor : divisor)) / (2n * divisor);
    return { nearest, excess: Number(digits - nearest * divisor) / Number(divisor) };
  }

  /** The exact sum, in units, of the values that are not missing. */
  total(values: Float64Array): bigint {
    return sumUnits(values.map((value) => this.toUnits(value) || 0));
  }
}

/** Columns with up to this many decimals are taken at their word. */
const TRUSTED_DECIMALS = 6;

/** The decimals that some values need. A column may show more, through one cell such as 7.545403999999999. */
export function decimalsIn(values: Float64Array, shown: number): number {
  let decimals = Math.min(shown, TRUSTED_DECIMALS);
  for (let [row, scale] = [0, 10 ** decimals]; row < values.length && decimals < shown; ) {
    const units = values[row] * scale;
    if (Math.abs(units - Math.round(units)) > 8 * Number.EPSILON * Math.abs(units)) scale = 10 ** ++decimals;
    else row++;
  }
  return decimals;
}

/** The exact sum of whole numbers, however large it grows. */
export function sumUnits(units: Float64Array): bigint {
  let total = 0n;
  let running = 0;
  for (const unit of units) {
    if (Math.abs(running) + Math.abs(unit) > Number.MAX_SAFE_INTEGER) {
      total += BigInt(running);
      running = 0;
    }
    running += unit;
  }
  return total + BigInt(running);
}

/** The limit that some rows' own set on their sum; null if any of them has none. */
export function sumOfLimits(limits: Float64Array): bigint | null {
  return limits.every(Number.isFinite) ? sumUnits(limits) : null;
}
