import { cover, widen } from "../../data/spans.ts";
import { clamp, differences, median, rowsWhere, smoothstep } from "../../math/vector.ts";
import { posteriorOf } from "../../model/prior/posterior.ts";
import type { Region } from "../region.ts";

/** A row that must take a value. */
export interface Pin {
  readonly row: number;
  readonly value: number;
  readonly reach: number;
}

/**
 * The prior's share in how neighbours follow. On noisy data it would barely move them, though a person
 * who widens an anchor's reach means them to move; the rest is a plain falloff.
 */
const PRIOR_SHARE = 0.35;
/** Beyond this many rows the prior's response costs too much for a preview, and adds little. */
const MAX_PRIOR_ROWS = 400;

/** Sets each pinned row, and lets the rows within its reach follow. */
export function followPins(region: Region, start: Float64Array, pins: readonly Pin[]): Float64Array {
  const { length } = start;
  const moves = new Float64Array(length);
  const result = start.slice();
  for (const { row, value } of pins) [moves[row], result[row]] = [value - start[row], value];
  if (moves.every((move) => move === 0)) return result;

  const falloff = new Falloff(pins, moves, region.elapsed);
  const inReach = cover(
    pins.map(({ row, reach }) => widen({ first: row, last: row }, reach, length)),
    length,
  );
  const rows = rowsWhere(length, (row) => inReach[row] === 1 && !region.locked[row] && !falloff.has(row));
  if (region.model.series.kind === "stepped")
    return asSteps(
      result,
      rows,
      pins.filter(({ row }) => moves[row] !== 0),
    );
  const response =
    rows.length > 0 && rows.length <= MAX_PRIOR_ROWS
      ? posteriorOf(region.stretch().prior, rows, region.elapsed).mean(moves)
      : null;
  // Nothing but zeros is no pattern to protect.
  const damped = region.proportional && start.some((value) => value !== 0);

  for (let from = 0, to = 0; from < rows.length; from = ++to) {
    while (rows[to + 1] === rows[to] + 1) to++;
    const [left, right] = [rows[from] - 1, rows[to] + 1];
    const ends = [left, right].filter((row) => falloff.has(row));
    const largest = Math.max(0, ...ends.map((row) => Math.abs(moves[row])));
    const [leftLevel, rightLevel] = [start[ends[0]], start[ends[ends.length - 1]]];
    for (let i = from; i <= to && largest > 0; i++) {
      const row = rows[i];
      const plain = falloff.at(row, left, right);
      const move = response ? plain + PRIOR_SHARE * (clamp(response[i], -largest, largest) - plain) : plain;
      const level = leftLevel + ((rightLevel - leftLevel) * (row - left)) / (right - left);
      result[row] += move * (damped ? damping(start[row], level, move) : 1);
    }
  }
  return result;
}

/** In a stepped series, the rows within reach take the level of the nearest pin. */
function asSteps(values: Float64Array, rows: Int32Array, pins: readonly Pin[]): Float64Array {
  for (const row of rows) {
    const [nearest] = pins
      .filter((pin) => Math.abs(pin.row - row) <= pin.reach)
      .sort((a, b) => Math.abs(a.row - row) - Math.abs(b.row - row));
    if (nearest) values[row] = nearest.value;
  }
  return values;
}

/** Rows far below the pin's level move less, and zeros not at all: nights stay quiet. */
function damping(value: number, level: number, move: number): number {
  const ratio = value === 0 ? 0 : Math.min(1, Math.abs(value / level));
  return move < 0 ? ratio : Math.sqrt(ratio);
}

/** A reach that ends in a long gap fades as if its rows were at most this many typical steps apart. */
const MAX_STRETCH = 2;

/** A smooth curve in time through the pins' moves that never overshoots them, and fades where their reach ends. */
class Falloff {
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
