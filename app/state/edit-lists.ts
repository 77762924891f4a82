import type { EditList } from "../../src/edits/schema.ts";
import { counted } from "../../src/phrases.ts";
import { showColumn, showLanes } from "./columns.ts";
import { change, useDocument } from "./document.ts";
import { relatedColumns } from "./edits.ts";
import { notify, notifyError, notifyFailure } from "./notices.ts";
import { clearSelection } from "./view.ts";
import { previewer, withFiles } from "../browser/workers.ts";

/** Puts the edits of a saved list or project in place of the present ones, as one step of history. */
export async function loadEditList(source: File): Promise<void> {
  const refusal = `${source.name} was not loaded. `;
  const { value, failure } = await withFiles((files) => files.readEdits(source));
  return failure ? notifyFailure(failure, refusal) : replay(value, refusal);
}

/** Applies a list that was made for another file, or for this one. */
export async function replay(given: EditList, refusal: string): Promise<void> {
  const { file } = useDocument.getState();
  if (!file) return notifyError(`${refusal}Open the file that these edits belong to first.`);
  const fitted = await previewer.fit(given);
  if (fitted.failure) return notifyFailure(fitted.failure, refusal);
  const { list, skipped } = fitted.value;
  const load = (): void => {
    if (useDocument.getState().file !== file) return;
    clearSelection();
    const [column] = list.edits.flatMap(
      (edit) => (edit.enabled !== false && "column" in edit && edit.column) || [],
    );
    if (column) showColumn(column);
    showLanes(list.edits.filter(({ enabled }) => enabled !== false).flatMap(relatedColumns));
    change({ seed: 0, ...list });
    notify(null);
  };
  if (skipped.length === 0) return load();
  const others = { label: `Load it with ${counted(skipped.length, "edit")} switched off`, run: load };
  notify({
    tone: "error",
    message: refusal + skipped[0],
    actions: skipped.length < list.edits.length ? [others] : [],
  });
}
