// The last stage of a step. Each series holds its own constraints by now; here those across series come to hold too.
import type { Series } from "../../data/series.ts";
import type { Draft } from "../../edits/draft.ts";
import { isTarget } from "../../edits/standing.ts";
import { cellsOfTie, lackOf, totalOf } from "../../solve/joint/ties.ts";
import type { Bind, KeptRule } from "./binds.ts";
import { bindsOfGroup, bindsOfRule, bindsOfSeries } from "./binds.ts";
import { Board } from "./board.ts";
import { checkRoom, clashAmong } from "./joint-clash.ts";
import type { GroupDraft } from "./sharing.ts";

/** Series that groups or rules join, directly or through one another. */
export interface Joined {
  readonly drafts: readonly Draft[];
  readonly groups: readonly GroupDraft[];
  readonly rules: readonly KeptRule[];
  /** The series that must not give way, and the indexes of the links whose rules these are. */
  readonly held: ReadonlySet<Series>;
  readonly links: readonly number[];
}

/** Moves as few cells as will do, pro rata. Throws Clash if no values of any would. */
export async function holdJointly({ drafts, groups, rules, held, links }: Joined): Promise<void> {
  const board = new Board(
    drafts,
    groups.map(({ draft }) => draft),
    held,
  );
  const start = board.inUnits(({ series }) => series.values);
  const asked = [
    ...drafts.flatMap((draft) => bindsOfSeries(draft, board)),
    ...groups.flatMap((group) => bindsOfGroup(group, board, start)),
  ];
  const changedNow = (): Uint8Array =>
    Uint8Array.from(start, (units, cell) => Number(units !== board.units[cell]));
  // A total that moved alone hands its change down, from the outermost in.
  for (const rule of rules.filter(({ keepsExcess }) => keepsExcess).reverse()) {
    const moved = changedNow();
    const binds = bindsOfRule(rule, board, start, moved).filter(
      ({ plus }) => !plus.some((cell) => moved[cell]),
    );
    const parts = new Uint8Array(board.size);
    for (const { plus } of binds) for (const cell of plus) parts[cell] = 1;
    if (binds.length > 0) board.problem(binds, parts).take();
  }
  const changed = changedNow();
  const isBroken = (bind: Bind): boolean => lackOf(bind, totalOf(bind, board.units)) !== 0n;
  const broken = [...asked, ...rules.flatMap((rule) => bindsOfRule(rule, board, start, changed))].filter(
    isBroken,
  );

  const free = new Uint8Array(board.size);
  /** Returns whether any of their cells was not yet free. */
  const release = (binds: readonly Bind[], only?: Uint8Array): boolean => {
    let grew = false;
    for (const bind of binds) {
      for (const cell of cellsOfTie(bind)) {
        if (free[cell] || board.low[cell] === board.high[cell] || (only && !only[cell])) continue;
        [free[cell], grew] = [1, true];
      }
    }
    return grew;
  };
  const ruled = (): Bind[] => {
    const active = free.map((isFree, cell) => isFree | changed[cell]);
    return rules.flatMap((rule) => bindsOfRule(rule, board, start, active));
  };
  // A change or a draw stays within what stands, whereas for a target the others make room.
  const asks = [...drafts, ...groups.map(({ draft }) => draft)].some(({ own }) =>
    own.some((part) => isTarget(part) || part.role === "bounds"),
  );
  const own = asked.filter(({ constraint }) => !constraint.kept && isTarget(constraint));
  release([...broken, ...own], asks ? undefined : changed);
  if (asks) release(ruled().filter((bind) => cellsOfTie(bind).some((cell) => free[cell])));

  while (broken.length > 0) {
    const binds = [...asked, ...ruled()].filter(
      (bind) => cellsOfTie(bind).some((cell) => free[cell]) || isBroken(bind),
    );
    const { problem, fixed, take } = board.problem(binds, free);
    if (!problem.isMet) checkRoom(own, asked, board);
    const clashing = problem.isMet ? null : await problem.search();
    if (!clashing) {
      take();
      break;
    }
    if (release(clashing.map((k) => binds[k])) || release(binds)) continue;
    const nearest = async (bind: Bind): Promise<bigint | null> => {
      const index = binds.indexOf(bind);
      const total = await problem.nearest(index);
      return total === null ? null : total + fixed[index];
    };
    throw await clashAmong(
      clashing.map((k) => binds[k]),
      board,
      links,
      nearest,
    );
  }
  for (const [draft, values] of board.moved()) draft.receive(values);
}
