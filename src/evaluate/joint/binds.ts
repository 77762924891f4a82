// What the edits and the file's rules ask of several series at once, as ties between cells.
import type { Series } from "../../data/series.ts";
import { rowsIn } from "../../data/spans.ts";
import type { Draft } from "../../edits/draft.ts";
import { extent, gather } from "../../math/vector.ts";
import type { Rule } from "../../model/link/rules.ts";
import { membersOf, slipsAt } from "../../model/link/rules.ts";
import { limitsOf } from "../../solve/bounds.ts";
import type { Constraint } from "../../solve/constraints.ts";
import { withRole } from "../../solve/constraints.ts";
import type { Tie } from "../../solve/joint/ties.ts";
import { totalOf } from "../../solve/joint/ties.ts";
import type { Board } from "./board.ts";
import type { GroupDraft } from "./sharing.ts";
import { cellsByRow } from "./sharing.ts";

/** A tie that an edit asks for, of a series or of a group. */
export interface Asked extends Tie {
  readonly series: Series;
  readonly constraint: Constraint;
  /** Whether it is a point or a sum, which a later one may take the place of. */
  readonly isSum?: boolean;
}

/** A tie that keeps one of the file's rules on a row. */
export interface Ruled extends Tie {
  readonly rule: Rule;
  readonly row: number;
}

export type Bind = Asked | Ruled;

/** A rule of linked columns, or a total that keeps whatever it had beyond its parts. */
export type KeptRule = Rule & { readonly keepsExcess?: boolean };

export function bindsOfSeries(draft: Draft, board: Board): Asked[] {
  const { series } = draft;
  return draft.targets().flatMap(({ part, rows, values }) => {
    if (part.role === "peak" || part.metered) return [];
    const total = board.precision.total(gather(values, rows));
    const plus = rows.map((row) => board.cellAt(series, row));
    return { series, constraint: part, isSum: true, plus, low: total, high: total };
  });
}

/** `start` has the cells as the step found them. */
export function bindsOfGroup(group: GroupDraft, board: Board, start: Float64Array): Asked[] {
  const { draft, series, members } = group;
  const { precision } = board;
  const cells = cellsByRow(group, board);
  const onRows = (constraint: Constraint, rows: Int32Array, range: readonly number[]): Asked[] => {
    const [low, high] = range.map((limit) =>
      Number.isFinite(limit) ? BigInt(precision.toUnits(limit)) : null,
    );
    return [...rows]
      .filter((row) => cells[row].length > 0)
      .map((row) => ({ series, constraint, plus: Int32Array.from(cells[row]), low, high }));
  };
  const limits = withRole(draft.parts, "bounds").flatMap((bounds) =>
    onRows(bounds, rowsIn(bounds), limitsOf(bounds, precision.decimals)),
  );
  const targets = draft.targets().flatMap(({ part, rows, values, summed }): Asked[] => {
    if (part.role === "peak") {
      const [, most] = extent(gather(values, rows));
      const top = rows.filter((row) => values[row] === most).subarray(0, 1);
      return [...onRows(part, rows, [-Infinity, most]), ...onRows(part, top, [most, most])];
    }
    const plus = Int32Array.from(
      summed?.flatMap((own, i) => Array.from(own, (row) => board.cellAt(members[i], row))) ??
        [...rows].flatMap((row) => cells[row]),
    ).sort();
    const total = summed ? totalOf({ plus }, start) : precision.total(gather(values, rows));
    return [{ series, constraint: part, isSum: true, plus, low: total, high: total }];
  });
  return [...limits, ...targets];
}

/** A rule's ties on the rows where any of its cells is `active`. */
export function bindsOfRule(rule: KeptRule, board: Board, start: Float64Array, active: Uint8Array): Ruled[] {
  const members = membersOf(rule);
  const drafts = members.map((series) => board.placeOf(board.cellAt(series, 0)).draft);
  const [minus, plus] = rule.kind === "sum" ? [[rule.total], rule.parts] : [[rule.upper], [rule.lower]];
  const slack = rule.kind === "sum" ? BigInt(Math.floor(rule.tolerance * board.precision.scale)) : 0n;
  const binds: Ruled[] = [];
  for (let row = 0; row < members[0].values.length; row++) {
    if (!members.some((series) => active[board.cellAt(series, row)])) continue;
    if (drafts.some(({ solved }) => Number.isNaN(solved[row])) || (!rule.keepsExcess && slipsAt(rule, row)))
      continue;
    const cellsOf = (some: readonly Series[]): Int32Array =>
      Int32Array.from(some, (series) => board.cellAt(series, row));
    const tie = { plus: cellsOf(plus), minus: cellsOf(minus) };
    const isKnown = members.every(({ values }) => !Number.isNaN(values[row]));
    const excess = rule.keepsExcess && isKnown ? totalOf(tie, start) : 0n;
    binds.push({ ...tie, rule, row, low: rule.kind === "sum" ? excess - slack : null, high: excess + slack });
  }
  return binds;
}
