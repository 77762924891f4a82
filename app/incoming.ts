import { openChosenFile, openPastedCells } from "./state/opening.ts";

const KEEPS_ITS_PASTES = "dialog, textarea, input:not([type=file], [type=checkbox])";

/** Opens whatever is dropped on the page, or pasted outside a field or dialog. */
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
  addEventListener("paste", ({ clipboardData, target }) => {
    if (target instanceof Element && target.closest(KEEPS_ITS_PASTES)) return;
    const text = clipboardData?.getData("text/plain") ?? "";
    const [file] = clipboardData?.files ?? [];
    // A spreadsheet also offers a picture of the cells, so their text comes first.
    if (/\S[\t\r\n]+\S/.test(text)) void openPastedCells(text);
    else if (file) void openChosenFile(file);
  });
}
