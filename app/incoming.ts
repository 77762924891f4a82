import { openChosenFile, openPastedCells } from "./state/opening.ts";

/** Opens whatever is dropped on the page, or pasted outside a field. */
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
    if (target instanceof Element && target.matches("textarea, input:not([type=file], [type=checkbox])"))
      return;
    const text = clipboardData?.getData("text/plain") ?? "";
    const [file] = clipboardData?.files ?? [];
    // A spreadsheet also offers a picture of the cells, so their text comes first.
    if (/\S[\t\r\n]+\S/.test(text)) void openPastedCells(text);
    else if (file) void openChosenFile(file);
  });
}
