import { labelOf } from "../../data/positions.ts";
import type { Series } from "../../data/series.ts";
import { holds } from "../../data/spans.ts";
import { groupBy, sum } from "../../math/vector.ts";
import { describeRule, membersOf } from "../../model/link/rules.ts";
import type { Remedy } from "../../solve/clash.ts";
import { Clash, clashIn } from "../../solve/clash.ts";
import type { Constraint } from "../../solve/constraints.ts";
import { withRole } from "../../solve/constraints.ts";
import { combinationOf } from "../../solve/exact/atoms.ts";
import { cellsOfTie, lackOf, totalOf } from "../../solve/joint/ties.ts";
import type { Asked, Bind } from "./binds.ts";
import type { Board } from "./board.ts";

/** Throws a Clash with the earlier targets that give way, if they wholly decide one of the step's `own` otherwise. */
export function checkRoom(own: readonly Asked[], all: readonly Asked[], board: Board): void {
  const sums = all.filter(({ isSum }) => isSum);
  const cells = new Map(
    sums.map((bind) => [bind, bind.plus.filter((cell) => board.low[cell] < board.high[cell])]),
  );
  const holders = new Uint16Array(board.size);
  for (const some of cells.values()) for (const cell of some) holders[cell]++;
  // Only sums all of whose cells are in others too can make up another.
  const shared = sums.filter((bind) => cells.get(bind)?.every((cell) => holders[cell] > 1));
  const gapOf = (bind: Asked): number => Number(lackOf(bind, totalOf(bind, board.units)));
  for (const bind of own.filter((one) => shared.includes(one))) {
    const others = shared.filter((one) => one !== bind);
    const [mine, ...theirs] = [bind, ...others].map((one) => cells.get(one) as Int32Array);
    const weights = [...(combinationOf(mine, theirs, board.size) ?? [])];
    if (Math.abs(gapOf(bind) - sum(weights.map(([k, weight]) => weight * gapOf(others[k])))) < 0.5) continue;
    const earlier = weights.map(([k]) => others[k]).filter(({ constraint }) => constraint.kept);
    if (earlier.length === 0) continue;
    // A state gives way to its last region, and the other regions stay.
    const within = new Set(bind.plus);
    const beyond = earlier.filter(({ plus }) => plus.some((cell) => !within.has(cell)));
    const around = beyond.filter(({ plus }) => plus.some((cell) => within.has(cell)));
    const [oldest] = (around.length > 0 ? around : beyond).sort(
      (a, b) => a.constraint.edit - b.constraint.edit,
    );
    throw Object.assign(clashOf(oldest ? [oldest] : earlier, []), { winner: bind.constraint.edit });
  }
}

/** `nearest` gives the total that the others leave to a bind, or null if they clash without it. */
export async function clashAmong(
  binds: readonly Bind[],
  board: Board,
  links: readonly number[],
  nearest: (bind: Bind) => Promise<bigint | null>,
): Promise<Clash> {
  const asked = binds.filter((bind) => "constraint" in bind);
  const places = [...new Set(binds.flatMap((bind) => [...cellsOfTie(bind)]))].map((cell) =>
    board.placeOf(cell),
  );
  const limits = [...groupBy(places, ({ draft }) => draft)].flatMap(([draft, own]) =>
    [
      ...withRole(draft.parts, "lock", "bounds"),
      ...withRole(
        draft.targets().map(({ part }) => part),
        "peak",
      ),
    ]
      .filter((limit) => own.some(({ row }) => holds(limit, row)))
      .map((constraint) => ({ series: draft.series, constraint })),
  );
  const [latest] = asked.filter(({ isSum }) => isSum).sort((a, b) => b.constraint.edit - a.constraint.edit);
  const total = latest ? await nearest(latest) : null;
  const mends = total === null ? [] : [remedyFor(latest, total, board)];
  const ruled = binds.find((bind) => "rule" in bind);
  const isFloored = !ruled && limits.length === 0 && total !== null && total > (latest.low ?? 0n);
  const clash = clashOf([...asked, ...limits], mends, isFloored);
  if (!ruled) return clash;
  const edits = [...new Set([...links, ...clash.edits, ...movers(board, places)])].sort((a, b) => a - b);
  const { rule, row } = ruled;
  const worded: Clash["worded"] = (numberOf) =>
    `These edits cannot all hold: ${edits.map((edit) => `edit ${numberOf(edit)}`).join(", ")}. The ${links.length > 0 ? "linked " : ""}columns keep ` +
    `the rule ${describeRule(rule)}, and at ${labelOf(membersOf(rule)[0], row)} none of them can give way. ` +
    `Free one of them there${links.length > 0 ? ", or remove the link" : ""}.`;
  return new Clash(worded, edits, clash.mends, clash.columnOf, clash.constraints);
}

function movers(board: Board, places: readonly { row: number }[]): number[] {
  const own = board.drafts.flatMap((draft) => draft.own);
  return own.filter((part) => places.some(({ row }) => holds(part, row))).map(({ edit }) => edit);
}

function clashOf(
  named: readonly { series: Series; constraint: Constraint }[],
  mends: readonly Remedy[],
  isFloored = false,
): Clash {
  const owners = new Map(named.map(({ constraint, series }) => [constraint, series]));
  const diagnosis = {
    constraints: [...owners.keys()],
    mends,
    because: isFloored ? ("neverNegative" as const) : undefined,
  };
  return clashIn((constraint) => owners.get(constraint) as Series, diagnosis);
}

function remedyFor({ constraint, series }: Asked, units: bigint, { precision }: Board): Remedy {
  const total = precision.fromUnits(units);
  if (constraint.role !== "sum" || !constraint.mean) return { constraint, field: "value", value: total };
  const rows = series.values.filter((value, row) => holds(constraint, row) && !Number.isNaN(value)).length;
  return { constraint, field: "value", value: Number((total / rows).toPrecision(15)) };
}
