/** The first whole number from `low` that passes a test which all later ones pass too; `high` if none before it does. */
export function bisect(low: number, high: number, passes: (index: number) => boolean): number {
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
