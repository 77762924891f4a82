// Exact sums over rows that need not lie side by side.
import { sumOfLimits, sumUnits } from "../../data/precision.ts";
import type { Span, Subset } from "../../data/spans.ts";
import { rowsIn } from "../../data/spans.ts";
import { gather } from "../../math/vector.ts";
import type { Atoms } from "./atoms.ts";
import { atomsAmong } from "./atoms.ts";
import type { Equation, IntegerSolver, Unknown } from "./integer-program.ts";
import { loadIntegerSolver, nearestSum, Undecided } from "./integer-program.ts";
import type { Correction, ExactSystem, SumRange } from "./sum-system.ts";
import { SumSystem } from "./sum-system.ts";

/** Subsets that nest or lie apart are spans once the rows are reordered. Only those that cross need HiGHS. */
export async function subsetSystem(
  subsets: readonly Subset[],
  low: Float64Array,
  high: Float64Array,
): Promise<ExactSystem> {
  const atoms = atomsAmong(subsets.map(rowsIn), low.length);
  const masks = [...new Set(subsets.map(({ only }) => only))];
  const keyOf = ({ first, last, only }: Subset): string => `${first} ${last} ${masks.indexOf(only)}`;
  const byKey = new Map(subsets.map((subset, i) => [keyOf(subset), atoms.ofSet[i]]));
  const atomsOf = (subset: Subset): Int32Array => byKey.get(keyOf(subset)) as Int32Array;
  return atoms.ofSet.every((own) => own[own.length - 1] - own[0] === own.length - 1)
    ? reordered(atoms, atomsOf)(low, high)
    : crossing(atoms, atomsOf, await loadIntegerSolver())(low, high);
}

function reordered({ cells, ofSet }: Atoms, atomsOf: (subset: Subset) => Int32Array): ExactSystem["under"] {
  const starts = [0];
  for (const { length } of cells) starts.push(starts[starts.length - 1] + length);
  const order = new Int32Array(starts[cells.length]);
  for (const [atom, rows] of cells.entries()) order.set(rows, starts[atom]);
  const spanOf = (own: Int32Array): Span => ({
    first: starts[own[0]],
    last: starts[own[own.length - 1] + 1] - 1,
  });
  const moved = (range: SumRange): SumRange => ({
    ...spanOf(atomsOf(range)),
    low: range.low,
    high: range.high,
  });
  const under: ExactSystem["under"] = (low, high) => {
    const system = new SumSystem(ofSet.map(spanOf), gather(low, order), gather(high, order));
    return {
      under,
      findClash(ranges) {
        const spans = ranges.map(moved);
        const clashing = system.findClash(spans);
        return clashing && ranges.filter((_, i) => clashing.includes(spans[i]));
      },
      nearest: (ranges, subset, wanted) => system.nearest(ranges.map(moved), spanOf(atomsOf(subset)), wanted),
      corrections: (ranges, units) =>
        system
          .corrections(ranges.map(moved), gather(units, order))
          .map(({ rows, amount }) => ({ rows: rows.map((row) => order[row]), amount })),
    };
  };
  return under;
}

function crossing(
  { cells }: Atoms,
  atomsOf: (subset: Subset) => Int32Array,
  solver: IntegerSolver,
): ExactSystem["under"] {
  const equationOf = (range: SumRange): Equation => ({
    plus: atomsOf(range),
    low: range.low,
    high: range.high,
  });
  const under: ExactSystem["under"] = (low, high) => {
    const unknowns = cells.map((rows): Unknown => {
      const [least, most] = [low, high].map((limits) => sumOfLimits(gather(limits, rows)));
      return { low: least, high: most, start: 0n, cost: 1 + 1 / rows.length };
    });
    return {
      under,
      findClash(ranges) {
        const answer = solver(unknowns, ranges.map(equationOf));
        return "clashing" in answer ? answer.clashing.map((k) => ranges[k]) : null;
      },
      nearest: (ranges, subset, wanted) =>
        nearestSum(solver, unknowns, ranges.map(equationOf), atomsOf(subset), wanted),
      corrections(ranges, units): Correction[] {
        const started = unknowns.map((one, atom) => {
          const own = gather(units, cells[atom]);
          // Zeros stay so for as long as other rows can take what rounding has left.
          return { ...one, start: sumUnits(own), cost: own.some(Boolean) ? one.cost : 100 };
        });
        const answer = solver(started, ranges.map(equationOf));
        if ("clashing" in answer) throw new Undecided();
        return cells.map((rows, atom) => ({ rows, amount: answer.values[atom] - started[atom].start }));
      },
    };
  };
  return under;
}
