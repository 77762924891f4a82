import { LIMITS } from "../../src/limits.ts";
import type { Incoming } from "../../src/workspace/opening.ts";
import { copySpan, pasteIfCopiedHere } from "../edits/copies.ts";
import { pasteOnSelection } from "../table/cells.ts";
import { useView } from "../view.ts";
import { currentSeries, workspace } from "../workspace.ts";
import type { Sample } from "./samples.ts";

const KEEPS_ITS_PASTES = "dialog, textarea, input:not([type=file], [type=checkbox])";

export function incomingSample({ name, credit, url }: Sample): Incoming {
  return { name, credit, options: {}, fetch: () => fetchBytes(url) };
}

/** The file that the command line's server was given, if any. */
export function servedFile(): Incoming | null {
  const note = document.querySelector<HTMLMetaElement>('meta[name="reweave-file"]');
  return note && { ...JSON.parse(decodeURIComponent(note.content)), fetch: () => fetchBytes("file") };
}

async function fetchBytes(url: string): Promise<Blob> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`The server answered with status ${response.status}.`);
  return response.blob();
}

/** Opens a table or a project, or loads an edit list onto the open table. */
export async function openChosenFile(file: File): Promise<void> {
  if (/\.json$/i.test(file.name)) return workspace.loadEditList(file);
  // A copy, because a File stops being readable once it changes on disk.
  const copy = async (): Promise<Blob> =>
    file.size > LIMITS.bytes ? file : new Response(file.stream()).blob();
  await workspace.openFile({ name: file.name, options: {}, fetch: copy });
}

const ONLY_UNBROKEN = "Copying and pasting need an unbroken span. Choose “At all times” first.";

/** Opens whatever is dropped on the page, or pasted outside a field or dialog. A selection takes and gives cells. */
export function acceptDropsAndPastes(): void {
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    const [file] = event.dataTransfer?.files ?? [];
    if (!file) return;
    event.preventDefault();
    void openChosenFile(file);
  });
  addEventListener("copy", (event) => {
    const [series, { span }] = [currentSeries(), useView.getState()];
    if (
      !series ||
      !span ||
      document.activeElement?.closest(KEEPS_ITS_PASTES) ||
      getSelection()?.isCollapsed === false
    )
      return;
    event.preventDefault();
    if (span.when) workspace.notifyError(ONLY_UNBROKEN);
    else event.clipboardData?.setData("text/plain", copySpan(series, span));
  });
  addEventListener("paste", ({ clipboardData, target }) => {
    if (target instanceof Element && target.closest(KEEPS_ITS_PASTES)) return;
    const text = clipboardData?.getData("text/plain") ?? "";
    const [file] = clipboardData?.files ?? [];
    const [series, { span }] = [currentSeries(), useView.getState()];
    if (span?.when && text.trim()) return workspace.notifyError(ONLY_UNBROKEN);
    if (pasteIfCopiedHere(text)) return;
    // A spreadsheet also offers a picture of the cells, so their text comes first.
    if (series && span && text.trim()) pasteOnSelection(series, span, text);
    else if (/\S[\t\r\n]+\S/.test(text)) void workspace.openPastedCells(text);
    else if (file) void openChosenFile(file);
  });
}
