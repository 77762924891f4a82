import { clamp, extent, gather, sum } from "../../math/vector.ts";

/** The top of a curve moves alone by up to this share of its range. For more, the whole curve moves. */
const MOST_BEND = 0.5;
/** The higher, the more the change keeps to the largest rows. */
const SHARPEST = 4;
/** The largest rows lose at most this share of their distance from one another. */
const MOST_FLATTENING = 0.75;
const STEEPEST = 6;
const HALVINGS = 40;

/** Brings the largest of some rows to `peak`, in place. They keep their order, and the lowest move least. */
export function bendTo(values: Float64Array, rows: Int32Array, peak: number, proportional: boolean): void {
  const [least, most] = extent(gather(values, rows));
  const reached = clamp(peak, most - MOST_BEND * (most - least), most + MOST_BEND * (most - least));
  const power =
    reached < most ? Math.min(SHARPEST, (MOST_FLATTENING * (most - least)) / (most - reached)) : SHARPEST;
  const scales = proportional && reached > 0 && peak >= 0;
  for (const row of rows) {
    const bent = values[row] + (reached - most) * ((values[row] - least) / (most - least) || 0) ** power;
    values[row] = scales ? (bent * peak) / reached : bent + peak - reached;
  }
}

/** Makes some rows gain `gap` between them, in place, by a power curve that leaves zero and each row's ceiling alone. */
export function swellBy(
  values: Float64Array,
  rows: Int32Array,
  gap: number,
  ceilings: Float64Array,
  proportional: boolean,
): void {
  const [own, tops] = [gather(values, rows), gather(ceilings, rows)];
  const [[least], [, most]] = [extent(own), extent(tops)];
  const base = proportional && least >= 0 ? 0 : 2 * (least + Math.min(0, gap) / rows.length) - most;
  const logs = own.map((value, i) => Math.log(Math.min(1, (value - base) / (tops[i] - base) || 0)));
  const curved = (steepness: number): Float64Array => {
    const power = Math.exp(steepness);
    return logs.map((log, i) => base + (tops[i] - base) * Math.exp(power * log));
  };
  const wanted = sum(own) + gap;
  let [flatter, steeper] = [-STEEPEST, STEEPEST];
  for (let i = 0; i < HALVINGS; i++) {
    const middle = (flatter + steeper) / 2;
    if (sum(curved(middle)) > wanted) flatter = middle;
    else steeper = middle;
  }
  for (const [i, value] of curved(flatter).entries()) values[rows[i]] = value;
}
