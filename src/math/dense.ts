const NEGLIGIBLE = 1e-9;

/**
 * Factors a small square matrix once and returns its solver. Unknowns that add nothing new, such as a
 * year's total beside its twelve months, are set to zero. The rows given are overwritten.
 */
export function denseSolver(rows: Float64Array[]): (targets: ArrayLike<number>) => Float64Array {
  const size = rows.length;
  const scales = rows.map(
    (row) => row.reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0) || 1,
  );
  rows.forEach((row, i) => {
    for (let j = 0; j < size; j++) row[j] /= scales[i];
  });
  const columnScales = rows.map((_, j) =>
    rows.reduce((largest, row) => Math.max(largest, Math.abs(row[j])), 0),
  );
  const remaining = new Set(rows.keys());
  const pivots: { row: number; column: number }[] = [];

  for (let column = 0; column < size; column++) {
    let best = -1;
    let largest = NEGLIGIBLE * columnScales[column];
    for (const row of remaining) {
      if (Math.abs(rows[row][column]) > largest) [best, largest] = [row, Math.abs(rows[row][column])];
    }
    if (best < 0) continue;
    remaining.delete(best);
    pivots.push({ row: best, column });
    const pivotRow = rows[best];
    for (const index of remaining) {
      const row = rows[index];
      const factor = row[column] / pivotRow[column];
      row[column] = factor;
      if (factor !== 0) for (let j = column + 1; j < size; j++) row[j] -= factor * pivotRow[j];
    }
  }

  return (targets) => {
    const reduced = pivots.map(({ row }) => targets[row] / scales[row]);
    pivots.forEach(({ row }, k) => {
      for (let j = 0; j < k; j++) reduced[k] -= rows[row][pivots[j].column] * reduced[j];
    });
    const solution = new Float64Array(size);
    for (let k = pivots.length - 1; k >= 0; k--) {
      const { row, column } = pivots[k];
      let rest = reduced[k];
      for (let j = column + 1; j < size; j++) rest -= rows[row][j] * solution[j];
      solution[column] = rest / rows[row][column];
    }
    return solution;
  };
}
