import { extent } from "../../math/vector.ts";

/** One way in which edited values go far beyond anything in the data. `row` is where it is worst. */
export type Caution =
  | { kind: "high" | "low" | "jump"; row: number; value: number; record: number }
  | { kind: "flat"; row: number; rows: number; record: number }
  | { kind: "calm" | "wild"; row: number; ratio: number };

/** A new extreme counts once it passes the old one by this share of the data's range. */
const BEYOND_RANGE = 0.2;
const BEYOND_JUMP = 1.5;
const BEYOND_FLAT = 2;
const LEAST_FLAT_ROWS = 6;
const LIVELINESS = { calm: 0.4, wild: 2.5, leastRows: 20 };

export function cautionsFor(before: Float64Array, after: Float64Array): Caution[] {
  const cautions: Caution[] = [];
  const [[low, high], [least, most]] = [extent(before), extent(after)];
  const margin = BEYOND_RANGE * (high - low);
  if (most > high + margin)
    cautions.push({ kind: "high", row: after.indexOf(most), value: most, record: high });
  if (least < low - margin || (least < 0 && low >= 0)) {
    cautions.push({ kind: "low", row: after.indexOf(least), value: least, record: low });
  }
  const [old, now] = [recordsOf(before), recordsOf(after)];
  if (now.jump > BEYOND_JUMP * old.jump)
    cautions.push({ kind: "jump", row: now.jumpRow, value: now.jump, record: old.jump });
  if (now.flat >= Math.max(LEAST_FLAT_ROWS, BEYOND_FLAT * old.flat)) {
    cautions.push({ kind: "flat", row: now.flatRow, rows: now.flat, record: old.flat });
  }
  return [...cautions, ...liveliness(before, after)];
}

/** The largest step from one row to the next, and the longest run of one value. */
function recordsOf(values: Float64Array): Record<"jump" | "jumpRow" | "flat" | "flatRow", number> {
  const records = { jump: 0, jumpRow: 0, flat: 1, flatRow: 0 };
  for (let row = 1, run = 1; row < values.length; row++) {
    const step = Math.abs(values[row] - values[row - 1]);
    run = step === 0 ? run + 1 : 1;
    if (step > records.jump) [records.jump, records.jumpRow] = [step, row];
    if (run > records.flat) [records.flat, records.flatRow] = [run, row - run + 1];
  }
  return records;
}

/** Compares the changed rows' steps with the steps that those rows had. */
function liveliness(before: Float64Array, after: Float64Array): Caution[] {
  let [old, now, rows, row] = [0, 0, 0, 0];
  for (let i = 1; i < before.length; i++) {
    if (before[i] === after[i]) continue;
    const [was, is] = [Math.abs(before[i] - before[i - 1]), Math.abs(after[i] - after[i - 1])];
    if (Number.isNaN(was + is)) continue;
    if (rows++ === 0) row = i;
    old += was;
    now += is;
  }
  const ratio = now / old;
  if (rows < LIVELINESS.leastRows || old === 0) return [];
  if (ratio < LIVELINESS.calm) return [{ kind: "calm", row, ratio }];
  return ratio > LIVELINESS.wild ? [{ kind: "wild", row, ratio }] : [];
}
