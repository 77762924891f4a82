import { smoothstep } from "../math/vector.ts";
import type { Pin } from "./sheet.ts";

/** A smooth curve through the pins' moves that never overshoots them, and fades to nothing where their reach ends. */
export class Falloff {
  private readonly pins: Map<number, Pin>;
  private readonly slopes = new Map<number, number>();

  /** `moves` holds each pin's move at its row. */
  constructor(
    pins: readonly Pin[],
    private readonly moves: Float64Array,
  ) {
    this.pins = new Map(
      pins.toSorted((a, b) => a.row - b.row || a.reach - b.reach).map((pin) => [pin.row, pin]),
    );
    const sorted = [...this.pins.values()];
    const secant = (a?: Pin, b?: Pin): number =>
      a && b && b.row - a.row <= a.reach + b.reach + 1 ? (moves[b.row] - moves[a.row]) / (b.row - a.row) : 0;
    sorted.forEach((pin, i) => {
      const [before, after] = [secant(sorted[i - 1], pin), secant(pin, sorted[i + 1])];
      // The harmonic mean keeps each piece monotonic.
      this.slopes.set(pin.row, before * after > 0 ? (2 * before * after) / (before + after) : 0);
    });
  }

  has(row: number): boolean {
    return this.pins.has(row);
  }

  /** The move at a free row, given the nearest fixed rows on either side, of which at least one is a pin. */
  at(row: number, left: number, right: number): number {
    const { moves } = this;
    const width = right - left;
    if (this.has(left) && this.has(right)) {
      const share = (row - left) / width;
      const bend = (1 - share) * (this.slopes.get(left) ?? 0) - share * (this.slopes.get(right) ?? 0);
      return (
        moves[left] + smoothstep(share) * (moves[right] - moves[left]) + width * share * (1 - share) * bend
      );
    }
    const pin = this.has(left) ? left : right;
    // The series' own end does not cut a reach short.
    const reach = left < 0 || right >= moves.length ? (this.pins.get(pin)?.reach ?? 0) : 0;
    return moves[pin] * smoothstep(1 - Math.abs(row - pin) / Math.max(width, reach + 1));
  }
}
