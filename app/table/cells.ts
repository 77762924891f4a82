import type { Series } from "../../src/data/series.ts";
import type { Span } from "../../src/data/spans.ts";
import { rowsOf } from "../../src/data/spans.ts";
import { madeTogether } from "../../src/edits/list.ts";
import { InputError } from "../../src/errors.ts";
import { LIMITS } from "../../src/limits.ts";
import { counted } from "../../src/phrases.ts";
import { valuesOf } from "../../src/workspace/scenario.ts";
import { refusalOf } from "../controls/fields.tsx";
import { asTypedNumber, pastedNumbers } from "../controls/typing.ts";
import { useView } from "../view.ts";
import { currentEdits, workspace } from "../workspace.ts";
import type { Grouping } from "./lines.ts";
import { editForLine, linesOf } from "./lines.ts";

/** Puts copied cells on the lines from `first`, as one step of history. A blank leaves its line alone. */
export function pasteOnLines(
  series: Series,
  grouping: Grouping,
  text: string,
  first: number,
  last = Infinity,
): void {
  const [lines, cells] = [linesOf(series, grouping), pastedNumbers(text)];
  const room = Math.min(last + 1, lines.count) - first;
  const all = workspace.getState().list.edits;
  const added = cells
    .slice(0, room)
    .flatMap((value, i) =>
      value === null ? [] : editForLine(series, lines.spanOf(first + i), grouping, value),
    );
  if (all.length + added.length > LIMITS.edits)
    throw new InputError(
      `Nothing was pasted, as a document holds ${counted(LIMITS.edits, "edit")} at most. Remove an earlier paste, or export and open the result.`,
    );
  useView.setState({ selected: null });
  workspace.changeShown([...currentEdits(), ...(added.length > 1 ? madeTogether(added, all) : added)]);
  const left = cells.slice(room).filter((value) => value !== null).length;
  const end = last < lines.count - 1 ? "selection" : "series";
  if (left > 0)
    workspace.notify({
      tone: "info",
      message: `The last ${counted(left, "value")} found no room, as the ${end} ends at ${lines.labelOf(first + room - 1)}.`,
      untilChanged: true,
    });
}

/** Pastes onto the selected rows. Text that is no column of numbers can be opened as a document instead. */
export function pasteOnSelection(series: Series, { first, last }: Span, text: string): void {
  try {
    pasteOnLines(series, "row", text, first, last);
  } catch (error) {
    const actions = [{ label: "Open it as a new document", run: () => void workspace.openPastedCells(text) }];
    workspace.notify({ tone: "error", message: refusalOf(error), actions });
  }
}

/** The selected rows' values, one on each line. */
export function copiedCells(series: Series, span: Span): string {
  const values = rowsOf(valuesOf(workspace.getState().result, series), span);
  return Array.from(values, (value) => (Number.isNaN(value) ? "" : asTypedNumber(value))).join("\n");
}
