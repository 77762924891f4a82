import { decimalsAmong } from "../../data/groups.ts";
import { Precision } from "../../data/precision.ts";
import type { Series } from "../../data/series.ts";
import { rowsIn } from "../../data/spans.ts";
import type { Draft } from "../../edits/draft.ts";
import { clamp, extent, gather, lowerBound, magnitudeOf, rowsWhere } from "../../math/vector.ts";
import { limitsOf } from "../../solve/bounds.ts";
import { withRole } from "../../solve/constraints.ts";
import { JointProblem } from "../../solve/joint/joint-problem.ts";
import type { Tie } from "../../solve/joint/ties.ts";
import { totalOf } from "../../solve/joint/ties.ts";

export function solvedOf({ series, solved }: Draft): Pick<Series, "values" | "decimals"> {
  return { values: solved, decimals: series.decimals };
}

/** The cells of some series end to end, in units of the finest last place among them. A blank counts as zero. */
export class Board {
  readonly precision: Precision;
  readonly units: Float64Array;
  readonly low: Float64Array;
  readonly high: Float64Array;
  private readonly steps: Float64Array;
  private readonly starts = [0];
  private readonly offsets = new Map<Series, number>();

  /** `curves` are the drafts of their groups' sums. The series in `held` cannot move. */
  constructor(
    readonly drafts: readonly Draft[],
    curves: readonly Draft[],
    held: ReadonlySet<Series> = new Set(),
  ) {
    for (const { series } of drafts) {
      this.offsets.set(series, this.size);
      this.starts.push(this.size + series.values.length);
    }
    this.precision = new Precision(
      curves.reduce(
        (most, { series }) => Math.max(most, series.decimals),
        decimalsAmong(drafts.map(solvedOf)),
      ),
      [...drafts, ...curves].reduce((most, { solved }) => Math.max(most, magnitudeOf(solved)), 0),
    );
    this.units = this.inUnits(({ solved }) => solved);
    [this.low, this.high, this.steps] = [0, 0, 0].map(() => new Float64Array(this.size));
    for (const draft of drafts) this.limit(draft, held.has(draft.series));
  }

  get size(): number {
    return this.starts[this.starts.length - 1];
  }

  cellAt(series: Series, row: number): number {
    return (this.offsets.get(series) as number) + row;
  }

  placeOf(cell: number): { draft: Draft; row: number } {
    const index = lowerBound(this.starts, cell + 1) - 1;
    return { draft: this.drafts[index], row: cell - this.starts[index] };
  }

  inUnits(valuesOf: (draft: Draft) => Float64Array): Float64Array {
    const units = new Float64Array(this.size);
    this.drafts.forEach((draft, i) => {
      const values = valuesOf(draft);
      for (let row = 0; row < values.length; row++)
        units[this.starts[i] + row] = this.precision.toUnits(values[row]) || 0;
    });
    return units;
  }

  /** The ties as a problem in the `free` cells alone, and a way to take its answer. */
  problem(ties: readonly Tie[], free: Uint8Array): { problem: JointProblem; fixed: bigint[]; take(): void } {
    const cells = rowsWhere(this.size, (cell) => free[cell] === 1);
    const places = new Int32Array(this.size);
    for (const [place, cell] of cells.entries()) places[cell] = place;
    const others = this.units.map((units, cell) => (free[cell] ? 0 : units));
    const fixed = ties.map((tie) => totalOf(tie, others));
    const moved = (some: Int32Array): Int32Array =>
      some.filter((cell) => free[cell]).map((cell) => places[cell]);
    const [values, low, high, steps] = [this.units, this.low, this.high, this.steps].map((all) =>
      gather(all, cells),
    );
    const problem = new JointProblem(
      { values, low, high, steps },
      ties.map((tie, k) => ({
        plus: moved(tie.plus),
        minus: tie.minus && moved(tie.minus),
        low: tie.low === null ? null : tie.low - fixed[k],
        high: tie.high === null ? null : tie.high - fixed[k],
      })),
    );
    const take = (): void => {
      for (const [place, units] of problem.values.entries()) this.units[cells[place]] = units;
    };
    return { problem, fixed, take };
  }

  /** Each draft that has moved on the board, with its values there. */
  *moved(): Generator<[Draft, Float64Array]> {
    const { precision, units } = this;
    for (const [i, draft] of this.drafts.entries()) {
      let values: Float64Array | undefined;
      for (let row = 0; row < draft.solved.length; row++) {
        const own = units[this.starts[i] + row];
        if (own === (precision.toUnits(draft.solved[row]) || 0)) continue;
        values ??= draft.solved.slice();
        values[row] = precision.fromUnits(own);
      }
      if (values) yield [draft, values];
    }
  }

  private limit(draft: Draft, isHeld: boolean): void {
    const { series, solved, parts, context } = draft;
    const { precision } = this;
    const start = this.cellAt(series, 0);
    const [units, low, high] = [this.units, this.low, this.high].map((all) =>
      all.subarray(start, start + solved.length),
    );
    const step = 10 ** Math.max(0, precision.decimals - series.decimals);
    this.steps.fill(step, start, start + solved.length);
    for (let row = 0; row < solved.length; row++) {
      low[row] = context.model.neverNegative ? Math.min(0, units[row]) : -Infinity;
      high[row] = Math.max(units[row], precision.toUnits(context.model.ceiling));
    }
    for (const bounds of withRole(parts, "bounds")) {
      const [floor, ceiling] = limitsOf(bounds, Math.min(series.decimals, precision.decimals)).map((limit) =>
        precision.toUnits(limit),
      );
      for (const row of rowsIn(bounds)) {
        low[row] = floor < 0 && floor > -Infinity && low[row] === 0 ? floor : Math.max(low[row], floor);
        high[row] = Math.max(low[row], Math.min(high[row], ceiling));
      }
    }
    const fix = (row: number, value = units[row]): void => {
      [low[row], high[row]] = [value, value];
    };
    for (const { part, rows, values } of draft.targets()) {
      if (part.role !== "peak") continue;
      const [, most] = extent(gather(values, rows));
      for (const row of rows) high[row] = clamp(precision.toUnits(most), low[row], high[row]);
      fix(rows.find((row) => values[row] === most) ?? rows[0], precision.toUnits(most));
    }
    for (const lock of withRole(parts, "lock")) for (const row of rowsIn(lock)) fix(row);
    // A meter's targets speak of consumption, which is no sum of its cells.
    const isFixed = isHeld || series.kind === "cumulative";
    for (let row = 0; row < solved.length; row++) {
      if (isFixed || Number.isNaN(solved[row])) fix(row);
      units[row] = clamp(units[row], low[row], high[row]);
    }
  }
}
