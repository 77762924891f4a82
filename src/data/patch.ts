/** New values for some rows of a series. */
export interface Patch {
  /** Ascending. */
  readonly rows: Int32Array;
  readonly values: Float64Array;
  /** Whatever else the work that made it found out. That work says what each number means. */
  readonly figures: readonly number[];
}

export function withPatches(values: Float64Array, patches: readonly Omit<Patch, "figures">[]): Float64Array {
  if (patches.length === 0) return values;
  const patched = values.slice();
  for (const patch of patches) {
    for (let i = 0; i < patch.rows.length; i++) patched[patch.rows[i]] = patch.values[i];
  }
  return patched;
}

export function isSamePatch(a: Patch, b: Patch): boolean {
  return (["rows", "values", "figures"] as const).every(
    (field) =>
      a[field].length === b[field].length &&
      a[field].every((value: number, i: number) => Object.is(value, b[field][i])),
  );
}
