export interface Banded {
  readonly low: ArrayLike<number>;
  readonly high: ArrayLike<number>;
  /** Without it, midway. */
  readonly median?: ArrayLike<number>;
}

/** The band of a sum, from its members' on the same rows and the mean correlation of their errors. */
export function pooledBand(members: readonly Banded[], correlation: number): Record<keyof Banded, number[]> {
  const rows = Array.from(members[0].low, (_, row) => {
    let [median, widths, squares, lows, highs] = [0, 0, 0, 0, 0];
    for (const one of members) {
      const [low, high] = [one.low[row], one.high[row]];
      if (!Number.isFinite(low + high)) continue;
      median += one.median?.[row] ?? (low + high) / 2;
      widths += high - low;
      squares += (high - low) ** 2;
      lows += low;
      highs += high;
    }
    const width = Math.sqrt(correlation * widths ** 2 + (1 - correlation) * squares);
    // Skew averages out as far as the errors do.
    const centre = median + ((width / widths) ** 2 || 0) * ((lows + highs) / 2 - median);
    return { median, low: Math.max(lows, centre - width / 2), high: Math.min(highs, centre + width / 2) };
  });
  return {
    median: rows.map(({ median }) => median),
    low: rows.map(({ low }) => low),
    high: rows.map(({ high }) => high),
  };
}
