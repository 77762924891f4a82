// Whose takes are compared, when that is done unasked, and how long a comparison lasts.
import type { EditList } from "../edits/registry.ts";
import { kindOf } from "../edits/registry.ts";
import { isDrawn } from "../edits/terms.ts";
import { isRedrawn, takeOf } from "../evaluate/takes.ts";
import { shownList } from "./scenario.ts";
import type { Comparison, WorkspaceState } from "./state.ts";

/** Up to this many changed cells, a band is cheap enough to work out unasked. A fan has fewer takes. */
const MAX_UNASKED_CELLS = { band: 400, fan: 1000 };
/** The fields that say how freely an edit draws, and not what it asks for. */
const TUNING = ["confidence", "redraw", "reach", "take"];

/** The index of the edit whose own takes are compared; null if they are the whole list's. */
export function fannedEdit({ list, later, subject }: WorkspaceState): number | null {
  return subject !== null && subject < list.edits.length - later && isRedrawn(list.edits[subject])
    ? subject
    : null;
}

/** A redraw of few rows gets its fan unasked. Small fills, and what generally happens, get their bands. */
export function isCheap(state: WorkspaceState): boolean {
  const { list, report } = state.result;
  const of = fannedEdit(state);
  if (of === null)
    return (
      state.later === 0 &&
      list.edits.some(
        (edit, index) =>
          isDrawn(edit) &&
          (kindOf(edit).bandCells?.(report.edits[index], report) ?? Infinity) <= MAX_UNASKED_CELLS.band,
      )
    );
  // Later draws may have to be made again for each take.
  const cells = list.edits.reduce(
    (total, edit, index) => total + (index >= of && isDrawn(edit) ? (report.edits[index].changed ?? 0) : 0),
    0,
  );
  return isRedrawn(list.edits[of]) && cells <= MAX_UNASKED_CELLS.fan;
}

/** Whether the gesture in progress only tunes the edit whose takes are compared. */
export function isTuning(state: WorkspaceState): boolean {
  const [of, { beforeGesture, list }] = [fannedEdit(state), state];
  return of !== null && beforeGesture !== null && tunedFields(beforeGesture.list, list, of) !== null;
}

/** What is left of a comparison once the list has changed. Tuning leaves it in place until its successor comes. */
export function carriedOver(state: WorkspaceState): Comparison | null {
  const [{ comparison }, list] = [state, shownList(state)];
  if (!comparison || comparison.of !== fannedEdit(state)) return null;
  const { of, takes } = comparison;
  if (of === null) return comparison.list.edits === list.edits ? comparison : null;
  const tuned = tunedFields(comparison.list, list, of);
  if (!tuned) return null;
  const holds =
    tuned.every((field) => field === "take") && (tuned.length === 0 || takes.includes(takeOf(list, of)));
  return holds ? comparison : { ...comparison, settled: false };
}

/** The fields in which one edit differs between two lists. Null if they differ by more than its tuning. */
function tunedFields(one: EditList, other: EditList, index: number): string[] | null {
  const restIsSame =
    one.seed === other.seed &&
    one.kinds === other.kinds &&
    one.calendar === other.calendar &&
    one.edits.length === other.edits.length &&
    one.edits.every((edit, at) => at === index || edit === other.edits[at]);
  if (!restIsSame) return null;
  const [a, b] = [one.edits[index], other.edits[index]];
  const fields = Object.keys({ ...a, ...b }).filter(
    (field) => Reflect.get(a, field) !== Reflect.get(b, field),
  );
  return fields.every((field) => TUNING.includes(field)) ? fields : null;
}
