import { sumOfLimits, sumUnits } from "../../data/precision.ts";
import { gather, rowsWhere } from "../../math/vector.ts";
import { atomsAmong } from "../exact/atoms.ts";
import type { Unknown } from "../exact/integer-program.ts";
import { comesTo, loadIntegerSolver, nearestSum, within } from "../exact/integer-program.ts";
import { shareOut } from "../exact/rounding.ts";
import { raked } from "./raking.ts";
import type { Cells, Tie } from "./ties.ts";
import { lackOf } from "./ties.ts";

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Some cells under ties. They are raked and rounded at once, which meets most; `search` decides the rest. */
export class JointProblem {
  private readonly rounded: Float64Array;
  private readonly atoms: readonly Int32Array[];
  private readonly unknowns: Unknown[];
  /** The ties over atoms, and what each atom comes to. */
  private readonly equations: Tie[];
  private totals: bigint[];

  constructor(
    private readonly cells: Cells,
    ties: readonly Tie[],
  ) {
    const { low, high, steps } = cells;
    const innerFirst = [...ties.keys()].sort((a, b) => ties[a].plus.length - ties[b].plus.length);
    const sides = ties.flatMap(({ plus, minus = new Int32Array() }) => [plus, minus]);
    const precisions = [...new Set(steps)].map((step) =>
      rowsWhere(steps.length, (cell) => steps[cell] === step),
    );
    const { cells: atoms, ofSet } = atomsAmong([...sides, ...precisions], steps.length);
    this.atoms = atoms;
    this.equations = ties.map((tie, k) => ({ ...tie, plus: ofSet[2 * k], minus: ofSet[2 * k + 1] }));
    this.rounded = raked(
      cells,
      innerFirst.map((k) => ties[k]),
    );
    this.unknowns = atoms.map((own, atom) => {
      this.round(own, (atom * GOLDEN) % 1);
      const [least, most] = [low, high].map((limits) => sumOfLimits(gather(limits, own)));
      const units = gather(this.rounded, own);
      return {
        low: least,
        high: most,
        step: BigInt(steps[own[0]]),
        start: sumUnits(units),
        // What rounding leaves goes to fine columns and large atoms, and last to zeros.
        cost: (units.some(Boolean) ? 1 + 1 / own.length : 100) * (1 + Math.log10(steps[own[0]])),
      };
    });
    this.totals = this.unknowns.map(({ start }) => start);
    this.mend(innerFirst);
  }

  get isMet(): boolean {
    return this.equations.every((equation) => this.lackOf(equation) === 0n);
  }

  /** Meets every tie, or returns the indexes of some that cannot hold together. */
  async search(): Promise<number[] | null> {
    const answer = (await loadIntegerSolver())(this.unknowns, this.equations);
    if ("clashing" in answer) return answer.clashing;
    this.totals = answer.values;
    return null;
  }

  /** The nearest to its own that the other ties leave to one; null if they clash without it. */
  async nearest(index: number): Promise<bigint | null> {
    const [solver, { plus, low }] = [await loadIntegerSolver(), this.equations[index]];
    const others = this.equations.filter((_, k) => k !== index);
    if ("clashing" in solver(this.unknowns, others)) return null;
    return nearestSum(solver, this.unknowns, others, plus, low ?? 0n);
  }

  get values(): Float64Array {
    const values = this.rounded.slice();
    this.atoms.forEach((own, atom) => {
      const { start, step = 1n } = this.unknowns[atom];
      const amount = (this.totals[atom] - start) / step;
      if (amount === 0n) return;
      const inSteps = (all: Float64Array): Float64Array =>
        gather(all, own).map((units) => units / Number(step));
      const counts = inSteps(values);
      shareOut(amount, counts, inSteps(amount > 0n ? this.cells.high : this.cells.low));
      for (const [i, cell] of own.entries()) values[cell] = counts[i] * Number(step);
    });
    return values;
  }

  /** Each cell passes its error to the next. Atoms start at other phases, so that no series always rounds up. */
  private round(cells: Int32Array, phase: number): void {
    const { rounded } = this;
    let carried = phase;
    for (const cell of cells) {
      const step = this.cells.steps[cell];
      const below = Math.floor(rounded[cell] / step);
      carried += rounded[cell] / step - below;
      const up = carried >= 1 && rounded[cell] > below * step ? 1 : 0;
      [rounded[cell], carried] = [(below + up) * step, carried - up];
    }
  }

  /** Each tie takes what it lacks from atoms that no tie before it has fixed. That is enough where ties nest. */
  private mend(order: readonly number[]): void {
    const { unknowns, totals } = this;
    const isFixed = new Uint8Array(totals.length);

    // A total column follows last, once its parts are settled.
    const follows = (k: number): number => Number((this.equations[k].minus?.length ?? 0) > 0);
    for (const k of order.toSorted((a, b) => follows(a) - follows(b))) {
      const equation = this.equations[k];
      let lack = this.lackOf(equation);
      for (const [side, sign] of [
        [equation.minus ?? [], -1n],
        [equation.plus, 1n],
      ] as const) {
        const open = lack === 0n ? [] : [...side].filter((atom) => !isFixed[atom]);
        for (const atom of open.sort((a, b) => unknowns[a].cost - unknowns[b].cost)) {
          const { step = 1n } = unknowns[atom];
          const wanted = totals[atom] + ((sign * lack) / step) * step;
          const moved = within(wanted, unknowns[atom]);
          lack -= sign * (moved - totals[atom]);
          totals[atom] = moved;
        }
        for (const atom of side) isFixed[atom] ||= Number(equation.low === equation.high);
      }
    }
  }

  private lackOf(equation: Tie): bigint {
    return lackOf(equation, comesTo(equation, this.totals));
  }
}
