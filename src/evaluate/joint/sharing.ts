// A group's edit is first made on its curve. Here each row's change passes to the members, in proportion to their size.

import type { Group } from "../../data/groups.ts";
import { onMember } from "../../data/groups.ts";
import { sumUnits } from "../../data/precision.ts";
import { changedRows } from "../../data/spans.ts";
import type { Draft } from "../../edits/draft.ts";
import { isChange } from "../../edits/standing.ts";
import { clamp, gather, sum } from "../../math/vector.ts";
import type { Tie } from "../../solve/joint/ties.ts";
import { Board } from "./board.ts";

/** A group in a step, with the drafts of its curve and of its members. */
export interface GroupDraft extends Group {
  readonly draft: Draft;
  readonly drafts: readonly Draft[];
}

/** For each of the group's rows, its members' cells that have a value. */
export function cellsByRow({ series, drafts, places }: GroupDraft, board: Board): number[][] {
  const rows = Array.from(series.values, (): number[] => []);
  drafts.forEach((member, i) => {
    member.solved.forEach((value, row) => {
      if (!Number.isNaN(value)) rows[places[i][row]].push(board.cellAt(member.series, row));
    });
  });
  return rows;
}

/** Goes from the sum `before` to the curve, as nearly as the members' limits allow. `others` are the step's groups. */
export function shareAmongMembers(
  group: GroupDraft,
  before: Float64Array,
  others: readonly GroupDraft[],
): void {
  const { draft, drafts, places } = group;
  const { reaches } = draft;
  for (const [i, member] of drafts.entries())
    member.expect(
      reaches.map((one) => ({ ...one, ...onMember(one, places[i]) })).filter((one) => one.first <= one.last),
    );
  const board = new Board(drafts, [draft]);
  const rows = cellsByRow(group, board);
  const pinned = draft.own.some(isChange) ? new Uint8Array(board.size) : pinnedWithin(group, others, board);
  const free = new Uint8Array(board.size);
  const ties = Array.from(changedRows(before, draft.solved), (row): Tie => {
    const plus = Int32Array.from(rows[row]);
    const movable = plus.filter((cell) => board.low[cell] < board.high[cell]);
    const open = movable.filter((cell) => !pinned[cell]);
    const moving = open.length > 0 ? open : movable;
    for (const cell of moving) free[cell] = 1;
    const rest = Number(sumUnits(gather(board.units, plus)) - sumUnits(gather(board.units, moving)));
    const [least, most] = [board.low, board.high].map((limits) => rest + sum(gather(limits, moving)));
    const total = BigInt(clamp(board.precision.toUnits(draft.solved[row]) || 0, least, most));
    return { plus, low: total, high: total };
  });
  board.problem(ties, free).take();
  for (const [member, values] of board.moved()) member.receive(values);
}

/** The cells under a target of a member, or of a smaller group within this one. They would only have to move back. */
function pinnedWithin(group: GroupDraft, others: readonly GroupDraft[], board: Board): Uint8Array {
  const pinned = new Uint8Array(board.size);
  for (const member of group.drafts)
    for (const { part, rows } of member.targets())
      if (part.role !== "peak") for (const row of rows) pinned[board.cellAt(member.series, row)] = 1;
  const members = new Set(group.members);
  for (const inner of others) {
    if (inner === group || !inner.members.every((one) => members.has(one))) continue;
    const cells = cellsByRow(inner, board);
    for (const { part, rows } of inner.draft.targets())
      if (part.role !== "peak") for (const row of rows) for (const cell of cells[row]) pinned[cell] = 1;
  }
  return pinned;
}
