// A change of some members releases their group's target. The others can make up for it instead.

import { numberingOf } from "../../edits/list.ts";
import type { Edit } from "../../edits/registry.ts";
import { kindOf } from "../../edits/registry.ts";
import { nameOf, subjectOf } from "../../edits/terms.ts";
import { formatList } from "../../phrases.ts";
import type { RevisionResult } from "../scenario.ts";
import { seriesOfEdit } from "../scenario.ts";
import { bearingOf, isOfSum } from "./bearing.ts";
import type { ShownGroup } from "./curve.ts";
import { groupBehind } from "./curve.ts";
import { addressFor } from "./labels.ts";

export interface Keeping {
  readonly message: string;
  /** To go at the end of the list. */
  readonly edits: readonly Edit[];
}

/** What the edits from `first` on have released of groups' targets, and how to have both. Null if nothing. */
export function keeping(result: RevisionResult, first: number): Keeping | null {
  const { edits } = result.list;
  const numberOf = numberingOf(edits);
  const changes = edits.slice(first).filter((edit) => edit.enabled !== false && edit.type !== "release");
  const released = edits.flatMap((edit, index) => {
    const isReleased = isOfSum(edit) && (result.report.edits[index].overriddenBy ?? -1) >= first;
    const group = isReleased ? groupBehind(seriesOfEdit(result, edit)) : undefined;
    if (!group) return [];
    const changed = group.members.filter((one) => changes.some((change) => bearingOf(change, one)));
    const targets = missedTargets(result, index, group);
    if (targets.length === 0 || changed.length === 0 || changed.length === group.members.length) return [];
    const own = changed.length > 1 ? addressFor(group.among, changed) : { column: changed[0].name };
    // Blanks stay blank without a pin.
    const pins = (changes.every(({ type }) => type === "remove") ? [] : targets).map(
      (target): Edit => ({
        type: "total",
        ...own,
        ...rowsOf(target),
        value: "+0%",
        reason: `Keeps the change of edit ${numberOf(first)}`,
      }),
    );
    return {
      name: `the ${nameOf(edit).toLowerCase()} of ${subjectOf(edit)} (edit ${numberOf(index)})`,
      pins,
      targets,
    };
  });
  if (released.length === 0) return null;
  const pins = new Map(released.flatMap((one) => one.pins.map((pin) => [JSON.stringify(pin), pin])));
  return {
    message: `Edit ${numberOf(first)} released ${formatList(released.map(({ name }) => name))}. The group’s other series can make up for it.`,
    edits: [...pins.values(), ...released.flatMap(({ targets }) => targets)],
  };
}

/** An edit's targets that no longer hold, one by one, at the values that they came to when they were set. */
function missedTargets(
  { list, report }: RevisionResult,
  index: number,
  { series, address }: ShownGroup,
): Edit[] {
  const { together, ...edit } = list.edits[index];
  const singles = kindOf(edit).split?.(edit, series) ?? [edit];
  const { target, achieved } = report.edits[index];
  const [aims, now] = [[target].flat(), [achieved].flat()];
  if (aims.length !== singles.length) return [];
  return singles.flatMap((single, i) => {
    const value = aims[i];
    const isMissed = "value" in single && value !== null && value !== now[i];
    return isMissed ? ({ ...single, ...address, value } as Edit) : [];
  });
}

function rowsOf(edit: Edit): object {
  const { at, from = at, to = at, when } = edit as Record<string, unknown>;
  return { from, to, when };
}
