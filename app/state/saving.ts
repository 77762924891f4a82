import { useDocument } from "./document.ts";
import { notify, notifyFailure } from "./notices.ts";
import { settled } from "./pipeline.ts";
import { useResults } from "./results.ts";
import { previewer } from "./workers.ts";

/** Long enough for any browser to have started the download. */
const LINK_LIFETIME_MS = 60_000;

let savedList = useDocument.getState().list;

export function hasUnsavedEdits(): boolean {
  const { list } = useDocument.getState();
  return list.edits.length > 0 && list !== savedList;
}

/** The open file's name with a suffix, and with its own extension unless another is given. */
export function derivedName(suffix: string, extension?: string): string {
  const [, stem, own] = /^(.*?)(\.[^.]*)?$/s.exec(useDocument.getState().file?.name ?? "") ?? [];
  return `${stem}-${suffix}${extension ?? own ?? ".csv"}`;
}

export function saveAs(name: string, content: BlobPart): void {
  const url = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), LINK_LIFETIME_MS);
}

/** Downloads what the chart shows, once that is final. */
export async function exportCsv(): Promise<void> {
  await settled();
  const { shown, failure } = useResults.getState();
  const name = derivedName("edited");
  const written = await previewer.write(shown.list, shown.edited);
  if (written.failure) return notifyFailure(written.failure, "Nothing was exported. ");
  saveAs(name, written.value);
  savedList = shown.list;
  if (failure)
    notify({
      tone: "info",
      message: "The export holds the last result that worked, without the latest change.",
    });
}

export function saveEditList(): void {
  savedList = useDocument.getState().list;
  saveAs(derivedName("edits", ".json"), `${JSON.stringify(savedList, null, 2)}\n`);
}
