import { nameKeys } from "../../data/series.ts";
import { rowsIn, rowsOf } from "../../data/spans.ts";
import { Random } from "../../math/random.ts";
import { gather, magnitudeOf, sum } from "../../math/vector.ts";
import { quietRowTest } from "../../model/diffusion/quiet-rows.ts";
import type { Region } from "../region.ts";
import type { Pin } from "./points.ts";
import type { SumChange } from "./sums.ts";

/** The days that have demand grow by at most this factor before others join them. */
const MOST_GROWTH = 1.5;
/** A change this small leaves the pattern of days as it is. */
const SLIGHT_GROWTH = 1.1;

/**
 * For intermittent demand: gives further rows a value of a usual size, until the sums need no row to grow beyond those
 * sizes. Each row's turn and size are its own, so more demand only adds to the same days.
 */
export function withNewDays(
  region: Region,
  start: Float64Array,
  sums: readonly SumChange[],
  pins: readonly Pin[],
): Float64Array {
  const { model, offset, before, movable, high } = region;
  if (!model.intermittent || sums.length === 0) return start;
  const stretch = region.stretch();
  const known = rowsOf(model.values, stretch);
  const sizes = known.filter((value) => value > 0);
  const isQuiet = quietRowTest(known, stretch.prior);
  const isShut = (row: number): boolean =>
    row >= stretch.first && row <= stretch.last && isQuiet(row - stretch.first);
  const [values, largest] = [start.slice(), magnitudeOf(sizes)];
  for (const span of sizes.length > 0 ? sums.toSorted((a, b) => a.last - a.first - (b.last - b.first)) : []) {
    const rows = rowsIn(span).filter((row) => region.present[row] === 1);
    const free = rows.filter((row) => movable[row] === 1 && !pins.some((pin) => pin.row === row));
    let had = sum(gather(values, free));
    const wanted = had + span.change - sum(gather(values, rows)) + sum(gather(before, rows));
    if (wanted <= SLIGHT_GROWTH * had) continue;
    let most = magnitudeOf(gather(values, free));
    const waiting = [...free]
      .filter((row) => values[row] === 0 && high[row] > 0 && !isShut(offset + row))
      .map((row) => ({ row, random: new Random(offset + row, ...nameKeys(model.series)) }))
      .map(({ row, random }) => ({
        row,
        turn: random.uniform(),
        size: sizes[random.integer(0, sizes.length)],
      }))
      .sort((a, b) => a.turn - b.turn);
    for (const { row, size } of waiting) {
      if (wanted <= had * Math.max(1, Math.min(MOST_GROWTH, largest / most)) + region.unit / 2) break;
      values[row] = Math.min(size, high[row], wanted - had);
      [had, most] = [had + values[row], Math.max(most, values[row])];
    }
  }
  return values;
}
