import { clamp, differences, median, smoothstep } from "../../math/vector.ts";
import type { Pin } from "./sheet.ts";

/** A reach that ends in a long gap fades as if its rows were at most this many typical steps apart. */
const MAX_STRETCH = 2;

/** A smooth curve in time through the pins' moves that never overshoots them, and fades where their reach ends. */
export class Falloff {
  private readonly pins: Map<number, Pin>;
  private readonly slopes = new Map<number, number>();
  private readonly steps = new Map<number, number>();

  /** `moves` holds each pin's move at its row. */
  constructor(
    pins: readonly Pin[],
    private readonly moves: Float64Array,
    private readonly elapsed: Float64Array,
  ) {
    this.pins = new Map(
      pins.toSorted((a, b) => a.row - b.row || a.reach - b.reach).map((pin) => [pin.row, pin]),
    );
    const sorted = [...this.pins.values()];
    const secant = (a?: Pin, b?: Pin): number =>
      a && b && b.row - a.row <= a.reach + b.reach + 1 && elapsed[b.row] > elapsed[a.row]
        ? (moves[b.row] - moves[a.row]) / (elapsed[b.row] - elapsed[a.row])
        : 0;
    sorted.forEach((pin, i) => {
      const [before, after] = [secant(sorted[i - 1], pin), secant(pin, sorted[i + 1])];
      // The harmonic mean keeps each piece monotonic.
      this.slopes.set(pin.row, before * after > 0 ? (2 * before * after) / (before + after) : 0);
      const reach = clamp(pin.reach, 2, 100);
      const near = elapsed.subarray(Math.max(0, pin.row - reach), pin.row + reach + 1);
      this.steps.set(pin.row, median(differences(near)) || 1);
    });
  }

  has(row: number): boolean {
    return this.pins.has(row);
  }

  /** The move at a free row, given the nearest fixed rows on either side, of which at least one is a pin. */
  at(row: number, left: number, right: number): number {
    const { moves, elapsed } = this;
    const width = elapsed[right] - elapsed[left];
    if (this.has(left) && this.has(right)) {
      const share = width > 0 ? (elapsed[row] - elapsed[left]) / width : 0.5;
      const bend = (1 - share) * (this.slopes.get(left) ?? 0) - share * (this.slopes.get(right) ?? 0);
      return (
        moves[left] + smoothstep(share) * (moves[right] - moves[left]) + width * share * (1 - share) * bend
      );
    }
    const pin = this.has(left) ? left : right;
    const step = this.steps.get(pin) ?? 1;
    // The series' own end does not cut a reach short.
    const fade = Number.isNaN(width)
      ? step * Math.max(right - left, (this.pins.get(pin)?.reach ?? 0) + 1)
      : Math.min(width, MAX_STRETCH * step * (right - left));
    return moves[pin] * smoothstep(1 - (Math.abs(elapsed[row] - elapsed[pin]) / fade || 0));
  }
}
