import type { EditList } from "../edits/registry.ts";
import { kindOf } from "../edits/registry.ts";
import { versionOf } from "../edits/terms.ts";
import type { Result } from "./evaluator.ts";
import type { Amendment } from "./offers.ts";
import { amended, amendmentFor } from "./offers.ts";

/** Each round passes one earlier target or one limit. */
const MOST_ROUNDS = 6;

export interface Dragged extends Result {
  /** What had to be set on the dragged edit for it to hold. The result is that of the list with them. */
  readonly changes: readonly Amendment[];
  /** The index of the limit, or else the link, that keeps it from following the pointer. */
  readonly stoppedBy?: number;
}

/** Works out a list in which one edit is being dragged. That wins over earlier targets, and stops at a limit. */
export async function evaluateDragged(
  evaluate: (list: EditList) => Promise<Result>,
  list: EditList,
  dragged: number,
): Promise<Dragged> {
  const changes: Amendment[] = [];
  let stoppedBy: number | undefined;
  for (let round = 0; ; round++) {
    const tried = amended(list, changes);
    const result = await evaluate(tried);
    const refusal = result.refusals.find(({ edit }) => edit === dragged);
    if (!refusal) return { ...result, changes, stoppedBy: stoppedBy ?? result.report.edits[dragged]?.heldBy };
    const edit = tried.edits[dragged];
    const mend = refusal.mends.find((one) => one.edit === dragged);
    const mayWin =
      refusal.targets.length > 0 && !("override" in edit) && kindOf(edit).overrides && versionOf(edit) > 1;
    const change = mayWin ? { edit: dragged, set: { override: true } } : mend && amendmentFor(tried, mend);
    if (!change || round === MOST_ROUNDS) return { ...(await evaluate(list)), changes: [] };
    if (!mayWin) stoppedBy ??= [...refusal.limits, ...refusal.clashing].find((index) => index !== dragged);
    changes.push(change);
  }
}
