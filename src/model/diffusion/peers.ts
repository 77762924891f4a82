import { lowerBound } from "../../math/vector.ts";

/** Finds the known rows that fall at the same point of a season: other days at this hour, say. */
export class SeasonalPeers {
  private readonly slots: number[][];

  constructor(
    private readonly values: Float64Array,
    private readonly ticks: Int32Array,
    private readonly period: number,
  ) {
    this.slots = Array.from({ length: period }, () => []);
    for (let row = 0; row < values.length; row++) {
      if (!Number.isNaN(values[row])) this.slots[ticks[row] % period].push(row);
    }
  }

  /** Fills `sorted` with the values of the nearest peers, ascending, and returns how many there are. */
  nearest(row: number, sorted: Float64Array): number {
    const peers = this.slots[this.ticks[row] % this.period];
    let before = lowerBound(peers, row) - 1;
    let after = lowerBound(peers, row + 1);
    let count = 0;
    while (count < sorted.length && (before >= 0 || after < peers.length)) {
      const takeBefore = after >= peers.length || (before >= 0 && row - peers[before] <= peers[after] - row);
      const value = this.values[peers[takeBefore ? before-- : after++]];
      let place = count++;
      for (; place > 0 && sorted[place - 1] > value; place--) sorted[place] = sorted[place - 1];
      sorted[place] = value;
    }
    return count;
  }

  /** The values of the closest peer on each side, NaN where there is none. */
  adjacent(row: number): [number, number] {
    const peers = this.slots[this.ticks[row] % this.period];
    const before = lowerBound(peers, row) - 1;
    const after = lowerBound(peers, row + 1);
    return [
      before < 0 ? NaN : this.values[peers[before]],
      after < peers.length ? this.values[peers[after]] : NaN,
    ];
  }
}
