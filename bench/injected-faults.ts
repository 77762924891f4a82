// Faults of known place and size, laid on real series. Sizes are in root mean square steps from row to row.
import type { Series } from "../src/data/series.ts";
import type { Span } from "../src/data/spans.ts";
import { Random } from "../src/math/random.ts";
import { differences, extent, rootMeanSquare } from "../src/math/vector.ts";
import { type Subject, sliceRows } from "./suite.ts";

export const INJECTED = ["spike", "flat", "jump"] as const;
const ROWS_PER_FAULT = 400;
const SIZES = [4, 16] as const;
const STUCK_ROWS = [6, 48] as const;
const DISPLACED_ROWS = [12, 100] as const;

/** A jump that never comes back has only its first row. */
interface Fault extends Span {
  readonly kind: (typeof INJECTED)[number];
}

export interface Spoiled {
  readonly label: string;
  readonly series: Series;
  readonly faults: readonly Fault[];
}

export function spoil({ label, series, shown }: Subject, count: number, seed: number): Spoiled[] {
  const random = new Random(19, seed);
  const between = ([low, high]: readonly [number, number]): number => low * (high / low) ** random.uniform();
  const length = Math.min(series.values.length, shown);
  const places = Math.max(1, Math.floor(length / ROWS_PER_FAULT));
  const room = Math.floor(length / places);
  let turn = 0;
  return Array.from({ length: count }, (): Spoiled => {
    const stretch = sliceRows(series, random.integer(0, series.values.length - length + 1), length);
    const { values, decimals } = stretch;
    const unit = rootMeanSquare(differences(values));
    const floor = extent(values)[0] >= 0 ? 0 : -Infinity;

    const stick = (first: number): number | null => {
      const rows = values.subarray(first, first + Math.round(between(STUCK_ROWS)));
      // Holding a value that would have stayed anyway spoils nothing.
      if (2 * rows.filter((value) => value !== rows[0]).length < rows.length) return null;
      return rows.fill(rows[0]).length;
    };
    const shift = (first: number, count: number): number | null => {
      const rows = values.subarray(first, first + count);
      const size = Number((unit * between(SIZES)).toFixed(decimals));
      // An impossible value would give the fault away.
      const sign = random.uniform() < 0.5 && extent(rows)[0] - size >= floor ? -1 : 1;
      rows.set(rows.map((value) => value + sign * size));
      return size > 0 ? (count === Infinity ? 1 : count) : null;
    };
    const inject = {
      spike: (first: number) => shift(first, random.pick([1, 1, 1, 2, 3])),
      flat: stick,
      jump: (first: number) =>
        shift(first, random.uniform() < 0.5 ? Infinity : Math.round(between(DISPLACED_ROWS))),
    };
    const faults = Array.from({ length: places }, (_, place): Fault[] => {
      const kind = INJECTED[turn++ % INJECTED.length];
      const first = place * room + random.integer(10, room - DISPLACED_ROWS[1] - 10);
      const rows = inject[kind](first);
      return rows ? [{ kind, first, last: first + rows - 1 }] : [];
    });
    return { label, series: stretch, faults: faults.flat() };
  });
}
