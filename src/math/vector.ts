export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** The sum of the values that are not missing. */
export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) total += values[i];
  return total;
}

export function countPresent(values: Float64Array): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) count++;
  return count;
}

/** The mean of the values that are not missing, or NaN if all are. */
export function mean(values: Float64Array): number {
  return sum(values) / countPresent(values);
}

export function standardDeviation(values: Float64Array): number {
  const centre = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - centre) ** 2)));
}

export function rootMeanSquare(values: Float64Array): number {
  return Math.sqrt(dot(values, values) / values.length);
}

/** The index after the last value that is not missing. */
export function presentEnd(values: Float64Array): number {
  return values.findLastIndex((value) => !Number.isNaN(value)) + 1;
}

/** The least and greatest values that are not missing. */
export function extent(values: Float64Array): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return [low, high];
}

/** The value a `share` of the way through the first `count` sorted values. */
export function quantile(sorted: ArrayLike<number>, share: number, count = sorted.length): number {
  const position = share * (count - 1);
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
}

export function median(values: Iterable<number>): number {
  return quantile(Float64Array.from(values).sort(), 0.5);
}

export function differences(values: Float64Array): Float64Array {
  return minus(values.subarray(1), values);
}

export function minus(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((value, i) => value - b[i]);
}

export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** target += weight · source */
export function addScaled(target: Float64Array, source: Float64Array, weight: number): void {
  for (let i = 0; i < target.length; i++) target[i] += weight * source[i];
}

export function gather(values: Float64Array, rows: Int32Array): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}

/** A copy of `values` with `replacements` written at `rows`. */
export function withRows(values: Float64Array, rows: Int32Array, replacements: Float64Array): Float64Array {
  const copy = values.slice();
  for (let i = 0; i < rows.length; i++) copy[rows[i]] = replacements[i];
  return copy;
}

/** A copy of `values` in which `rows` are missing. */
export function withoutRows(values: Float64Array, rows: Int32Array): Float64Array {
  return withRows(values, rows, new Float64Array(rows.length).fill(NaN));
}

/** The whole numbers below `length` that pass `test`. */
export function rowsWhere(length: number, test: (row: number) => boolean): Int32Array {
  const rows: number[] = [];
  for (let row = 0; row < length; row++) if (test(row)) rows.push(row);
  return Int32Array.from(rows);
}

/** The first index at which an ascending list holds `value` or more. */
export function lowerBound(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Straight lines across missing values, level beyond the first and last; zeros if all are missing. */
export function bridgeGaps(values: Float64Array): Float64Array {
  const bridged = values.slice();
  let previous = -1;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    const start = previous < 0 ? values[i] : values[previous];
    for (let j = previous + 1; j < i; j++) {
      bridged[j] = start + ((values[i] - start) * (j - previous)) / (i - previous);
    }
    previous = i;
  }
  return bridged.fill(previous < 0 ? 0 : values[previous], previous + 1);
}

/** Centred means over `width` rows. Near the ends the window slides inwards, so it always spans a whole season. */
export function movingAverage(values: Float64Array, width: number): Float64Array {
  const rows = Math.min(width, values.length);
  const totals = new Float64Array(values.length + 1);
  const counts = new Int32Array(values.length + 1);
  values.forEach((value, i) => {
    const present = !Number.isNaN(value);
    totals[i + 1] = totals[i] + (present ? value : 0);
    counts[i + 1] = counts[i] + (present ? 1 : 0);
  });
  const windowMean = (first: number): number => {
    const start = clamp(first, 0, values.length - rows);
    return (totals[start + rows] - totals[start]) / (counts[start + rows] - counts[start]);
  };
  // An even window has no middle row: average the two that straddle it.
  return bridgeGaps(
    values.map((_, i) => (windowMean(i - (rows >> 1)) + windowMean(i - ((rows - 1) >> 1))) / 2),
  );
}

/** The least-squares line through the values that are not missing, which stand at the times `at`. */
export function fitLine(values: Float64Array, at: Float64Array = values.map((_, i) => i)): Float64Array {
  const middle = mean(values.map((value, i) => (Number.isNaN(value) ? NaN : at[i])));
  const centre = mean(values);
  let cross = 0;
  let spread = 0;
  values.forEach((value, i) => {
    if (Number.isNaN(value)) return;
    cross += (at[i] - middle) * (value - centre);
    spread += (at[i] - middle) ** 2;
  });
  return values.map((_, i) => centre + (spread > 0 ? (cross / spread) * (at[i] - middle) : 0));
}

/** Rises from 0 to 1 with level ends. */
export function smoothstep(share: number): number {
  const t = clamp(share, 0, 1);
  return t * t * (3 - 2 * t);
}

/** Pearson's correlation; NaN if either is constant. */
export function correlation(a: Float64Array, b: Float64Array): number {
  const [centreA, centreB] = [mean(a), mean(b)];
  const product = mean(a.map((value, i) => (value - centreA) * (b[i] - centreB)));
  return product / (standardDeviation(a) * standardDeviation(b));
}

export function magnitudeOf(values: Iterable<number>): number {
  let largest = 0;
  for (const value of values) if (Math.abs(value) > largest) largest = Math.abs(value);
  return largest;
}

/** As `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}
