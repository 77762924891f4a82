import type { Span } from "../data/spans.ts";
import { rowsOf, widen } from "../data/spans.ts";
import { clamp, differences, quantile } from "../math/vector.ts";

/** Steps are judged against those within this many rows, of which this share count as usual. */
const AROUND = 200;
const USUAL_SHARE = 0.6;
/** In fewer rows there would be no inside left to keep. */
const LEAST_ROWS = 4;

export interface Joint {
  /** The series without the pasted rows, and with them. */
  readonly before: Float64Array;
  readonly after: Float64Array;
  /** The value that the source has where it would lie on a row, also beside its span. */
  sourceAt(row: number): number;
  /** A difference between two values as a step, which for angles goes the short way round. */
  asStep(difference: number): number;
  /** Whether a zero means "nothing", and must stay. */
  readonly keepsZeros: boolean;
}

/** What to add to each pasted row of a span, so that the steps at its two edges are no larger than usual ones. */
export function easingOf(joint: Joint, span: Span): Float64Array {
  const { before, after, sourceAt, asStep, keepsZeros } = joint;
  const easing = new Float64Array(span.last - span.first + 1);
  const { length } = easing;
  const steps = differences(rowsOf(before, widen(span, AROUND, before.length)))
    .map((step) => Math.abs(asStep(step)))
    .filter((step) => step > 0)
    .sort();
  if (length < LEAST_ROWS || steps.length === 0) return easing;
  const usual = quantile(steps, USUAL_SHARE);
  for (const [edge, inwards] of [
    [span.first, 1],
    [span.last, -1],
  ]) {
    const outside = edge - inwards;
    const step = asStep(after[edge] - after[outside]);
    if (Number.isNaN(step) || (keepsZeros && after[edge] === 0)) continue;
    // A step that both places have, such as the morning's rise, is no seam.
    const [own, copied] = [before[edge] - before[outside], sourceAt(edge) - sourceAt(outside)].map(asStep);
    const shared = own * step > 0 && copied * step > 0 ? Math.min(Math.abs(own), Math.abs(copied)) : 0;
    const excess = Math.abs(step) - Math.max(usual, shared);
    if (excess <= 0) continue;
    // Only a gap that would otherwise leave a seam further in reaches beyond the outer quarter.
    const gentle = Math.min(Math.ceil((2 * excess) / usual), length >> 2);
    const width = clamp(Math.round(excess / (2 * usual)), gentle, length >> 1);
    for (let i = 0; i < width; i++) {
      const row = edge + inwards * i;
      if (!keepsZeros || after[row] !== 0)
        easing[row - span.first] -= Math.sign(step) * excess * (1 - i / width);
    }
  }
  return easing;
}
