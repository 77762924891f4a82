import { groupBy } from "../../math/vector.ts";

/** Cells that lie in just the same sets. No sum over those sets can tell an atom's cells apart. */
export interface Atoms {
  /** Each atom's cells, ascending. Cells in no set are in no atom. */
  readonly cells: readonly Int32Array[];
  /** Each set's atoms, ascending. */
  readonly ofSet: readonly Int32Array[];
}

/** Where sets only nest or lie apart, each one's atoms come side by side. */
export function atomsAmong(sets: readonly Int32Array[], cellCount: number): Atoms {
  const atomAt = new Int32Array(cellCount);
  // A set splits each atom that it meets, and the part within it follows the rest in this linked list.
  const next = [-1];
  for (const set of sets.toSorted((a, b) => b.length - a.length)) {
    const halves = new Map<number, number>();
    let [old, half] = [-1, 0];
    for (const cell of set) {
      if (atomAt[cell] !== old) {
        old = atomAt[cell];
        half = halves.get(old) ?? next.length;
        if (half === next.length) [next[half], next[old]] = [next[old], half];
        halves.set(old, half);
      }
      atomAt[cell] = half;
    }
  }
  const sizes = new Int32Array(next.length);
  for (const atom of atomAt) sizes[atom]++;
  const places = new Int32Array(next.length);
  const cells: Int32Array[] = [];
  for (let atom = next[0]; atom >= 0; atom = next[atom])
    if (sizes[atom] > 0) places[atom] = cells.push(new Int32Array(sizes[atom])) - 1;
  for (let cell = cellCount - 1; cell >= 0; cell--)
    if (atomAt[cell] > 0) cells[places[atomAt[cell]]][--sizes[atomAt[cell]]] = cell;
  const isFirst = (cell: number): boolean => cells[places[atomAt[cell]]][0] === cell;
  return {
    cells,
    ofSet: sets.map((set) =>
      set
        .filter(isFirst)
        .map((cell) => places[atomAt[cell]])
        .sort(),
    ),
  };
}

const DUST = 1e-9;

/** The weights, by index, with which the sums of `others` make up that of `set`; null if they do not decide it. */
export function combinationOf(
  set: Int32Array,
  others: readonly Int32Array[],
  cellCount: number,
): Map<number, number> | null {
  const [own, ...rest] = atomsAmong([set, ...others], cellCount).ofSet;
  const holders = groupBy(
    rest.flatMap((atoms, index) => Array.from(atoms, (atom) => ({ atom, index }))),
    ({ atom }) => atom,
  );
  if (own.some((atom) => !holders.has(atom))) return null;
  // Atoms have keys from 0, and the sets that went into a row those below.
  type Row = Map<number, number>;
  const pivots = new Map<number, Row>();
  const reduced = (atoms: Int32Array, key: number): { row: Row; lead?: number } => {
    const row: Row = new Map([[key, 1], ...Array.from(atoms, (atom) => [atom, 1] as const)]);
    for (;;) {
      let lead = -1;
      for (const atom of row.keys()) lead = Math.max(lead, atom);
      const pivot = pivots.get(lead);
      if (!pivot) return { row, lead: lead < 0 ? undefined : lead };
      const factor = (row.get(lead) ?? 0) / (pivot.get(lead) ?? 1);
      for (const [atom, weight] of pivot) {
        const left = (row.get(atom) ?? 0) - factor * weight;
        if (Math.abs(left) < DUST) row.delete(atom);
        else row.set(atom, left);
      }
    }
  };
  for (const index of [...rest.keys()].sort((a, b) => rest[a].length - rest[b].length)) {
    const { row, lead } = reduced(rest[index], -2 - index);
    if (lead !== undefined) pivots.set(lead, row);
  }
  const { row, lead } = reduced(own, -1);
  if (lead !== undefined) return null;
  return new Map([...row].flatMap(([key, weight]) => (key < -1 ? [[-2 - key, -weight]] : [])));
}
