import { unwrapped, wrapperFor } from "../data/kinds/angle.ts";
import { isReset } from "../data/kinds/meter.ts";
import type { Patch } from "../data/patch.ts";
import { Precision } from "../data/precision.ts";
import type { Series } from "../data/series.ts";
import { runsOf } from "../data/spans.ts";
import { gather, magnitudeOf, rowsWhere } from "../math/vector.ts";
import { elapsedOver } from "../model/prior/timeline.ts";
import { drawSteps } from "./draw-by-kind.ts";

/** Some blank rows of `base` on the straight line in time between their neighbours. With one neighbour they hold its value. */
export function fillLine({ kind, time, decimals }: Series, base: Float64Array, rows: Int32Array): Patch {
  if (kind === "stepped") return drawSteps(rows, base, 0, null);
  const values = kind === "angle" ? unwrapped(base) : base.slice();
  const precision = new Precision(decimals, magnitudeOf(base));
  const written =
    kind === "angle" ? wrapperFor(base, decimals) : (value: number): number => precision.round(value);
  for (const gap of runsOf(rowsWhere(base.length, (row) => Number.isNaN(base[row])))) {
    const [before, after] = [values[gap.first - 1], values[gap.last + 1]];
    if (before === undefined || after === undefined || (kind === "cumulative" && isReset(before, after))) {
      values.fill(before ?? after, gap.first, gap.last + 1);
      continue;
    }
    const elapsed = elapsedOver(time, { first: gap.first - 1, last: gap.last + 1 });
    for (let i = 1; i < elapsed.length - 1; i++)
      values[gap.first + i - 1] = before + (after - before) * (elapsed[i] / elapsed[elapsed.length - 1] || 0);
  }
  return { rows, values: gather(values, rows).map(written), figures: [] };
}
