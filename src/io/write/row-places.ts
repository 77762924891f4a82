import { isMonotonic } from "../../data/step.ts";
import { bisect } from "../../math/bisect.ts";
import type { SeriesRows } from "../time/time-speller.ts";

/** Where a new line goes: next to one of the file's rows, and by `order` among the new lines there. */
export interface RowPlace {
  readonly row: number;
  readonly above?: boolean;
  readonly order: number;
}

/** `index` is the last of the id's rows before the instant, counting in time order. */
type Placer = (id: number, index: number, instant: number) => RowPlace;

/** Keeps whatever order the file has. Elsewhere, a line goes next to its neighbour in time, or past them all. */
export function createPlacer(ids: readonly SeriesRows[], fileRows: number): Placer {
  const interleaved = ids.length > 1 && byTimeThenId(ids, fileRows);
  if (interleaved) return interleaved;
  const newestFirst = ids.map(({ rows, time: { instants } }) => {
    let balance = 0;
    for (let i = 1; i < rows.length; i++) {
      if (instants[i] > instants[i - 1]) balance += Math.sign(rows[i] - rows[i - 1]);
    }
    return balance < 0;
  });
  const extents = ids.map(({ rows }) => ({
    top: rows.reduce((a, b) => Math.min(a, b)),
    bottom: rows.reduce((a, b) => Math.max(a, b)),
  }));
  return (id, row, instant) => {
    const { rows, time } = ids[id];
    if (row === rows.length - 1) {
      const { top, bottom } = extents[id];
      return newestFirst[id] ? { row: top, above: true, order: -instant } : { row: bottom, order: instant };
    }
    if (!newestFirst[id]) return { row: rows[row], order: instant };
    let later = row + 1;
    while (time.instants[later + 1] === time.instants[later]) later++;
    return { row: rows[later], order: -instant };
  };
}

/** For a long table that lists all ids at one time before the next time; null for any other. */
function byTimeThenId(ids: readonly SeriesRows[], fileRows: number): Placer | null {
  const instants = new Float64Array(fileRows).fill(Number.NaN);
  const owners = new Uint32Array(fileRows);
  for (const [id, { rows, time }] of ids.entries()) {
    for (let i = 0; i < rows.length; i++) [instants[rows[i]], owners[rows[i]]] = [time.instants[i], id];
  }
  if (!isMonotonic(instants)) return null;
  const dated = owners.map((_, row) => row).filter((row) => !Number.isNaN(instants[row]));
  const direction = Math.sign(instants[dated[dated.length - 1]] - instants[dated[0]]);
  return (id, _, instant) => {
    const follows = (row: number) => (direction * (instants[row] - instant) || owners[row] - id) >= 0;
    const low = bisect(0, dated.length, (i) => follows(dated[i])) - 1;
    return { row: dated[Math.max(0, low)], above: low < 0, order: direction * instant };
  };
}
