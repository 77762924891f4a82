import { formatValue } from "../data/format.ts";
import type { Numbering } from "./list.ts";
import { numberingOf } from "./list.ts";
import type { Edit, EditList } from "./registry.ts";
import { kindOf } from "./registry.ts";
import type { EditReport, Report } from "./report.ts";
import { nameOf, severalOf } from "./terms.ts";

/** Why an edit is overridden, unmet or without effect, in words; nothing if it did what it says. */
export function remarkOn(
  edits: readonly Edit[],
  index: number,
  report: EditReport,
  numberOf: Numbering,
): string | undefined {
  const edit = edits[index];
  if (edit.enabled === false) return undefined;
  const { overriddenBy, heldBy, met, changed, floored, target, achieved } = report;
  const named = (other: number): string => `edit ${numberOf(other)} (${nameOf(edits[other]).toLowerCase()})`;
  if (overriddenBy !== undefined) {
    const partly =
      Array.isArray(target) && (kindOf(edit).split || severalOf(edit).each)
        ? "Wholly or partly overridden"
        : "Overridden";
    return `${partly} by ${named(overriddenBy)}.`;
  }
  const held = heldBy === undefined ? undefined : `${named(heldBy)} holds its rows.`;
  const cause =
    held ?? (floored ? "the series never goes below zero. A floor below zero allows that." : undefined);
  if (!met) {
    const figures = typeof target === "number" && typeof achieved === "number";
    const missed = figures
      ? `it aimed at ${formatValue(target, 6)} and got ${formatValue(achieved, 6)}.`
      : undefined;
    return `Not met: ${cause ?? report.warning ?? missed ?? "other edits on its rows, or missing values, leave it no room."}`;
  }
  const { idle } = kindOf(report.proposal?.at(-1) ?? edit);
  return changed === 0 && idle ? `No effect: ${cause ?? idle}` : undefined;
}

/** A line for each edit that is not met. */
export function unmetIn({ edits }: EditList, report: Report): string[] {
  const numberOf = numberingOf(edits);
  return report.edits.flatMap((entry, index) => {
    const remark = !entry.met && remarkOn(edits, index, entry, numberOf);
    return remark ? `Edit ${numberOf(index)} (${entry.type}): ${remark}` : [];
  });
}
