import { create } from "zustand";
import { messageOf } from "../../src/errors.ts";
import type { ExportOptions } from "../../src/export/export.ts";
import { PROJECT_EXTENSION } from "../../src/project/project.ts";
import type { Written } from "../../src/workspace/services/evaluator.ts";
import { chartPicture } from "../chart/picture.ts";
import { markSafe } from "../storage/library.ts";
import { useDocument } from "./document.ts";
import { notify, notifyError, notifyFailure } from "./notices.ts";
import { settled } from "./pipeline.ts";
import { projectOf } from "./project.ts";
import { useResults } from "./results.ts";
import { previewer, withFiles } from "../browser/workers.ts";

/** Long enough for any browser to have started the download. */
const LINK_LIFETIME_MS = 60_000;
const STALE = "The export holds the last result that worked, without the latest change.";

/** Whether tables are exported with columns of original values and flags. */
export const useExportOptions = create(() => ({ flags: false }));

/** The open file's name with a suffix. Without an extension given, it gets the one that suits its text. */
export function derivedName(suffix: string, extension?: string): string {
  const { file, others, name } = useDocument.getState();
  const [, stem, own] = /^(.*?)(\.[^.]*)?$/s.exec(file?.name ?? "") ?? [];
  const scenario = others.length > 0 && suffix ? `-${name.replace(/[^\p{L}\d]+/gu, "-")}` : "";
  return `${stem}${scenario}${suffix && `-${suffix}`}${extension ?? (file?.table.workbook ? ".csv" : (own ?? ".csv"))}`;
}

export function saveAs(name: string, content: BlobPart): void {
  const url = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), LINK_LIFETIME_MS);
}

/** What the chart shows, once that is final; null, with the reason shown, if it cannot be written. */
async function exported(format: ExportOptions["format"]): Promise<Written | null> {
  await settled();
  const { shown, failure } = useResults.getState();
  const result = { series: shown.edited, report: shown.report };
  const written = await previewer.export(shown.list, result, { format, ...useExportOptions.getState() });
  if (written.failure) notifyFailure(written.failure, "Nothing was exported. ");
  const remarks = written.value ? [...(failure ? [STALE] : []), ...written.value.warnings] : [];
  if (remarks.length > 0) notify({ tone: "info", message: remarks.join(" ") });
  return written.value ?? null;
}

export async function exportAs(format: "text" | "xlsx" | "log"): Promise<void> {
  await settled();
  // Named before it is written, since another file or scenario may be showing by then.
  const extension = { text: undefined, xlsx: ".xlsx", log: ".csv" }[format];
  const name = derivedName(format === "log" ? "changes" : "edited", extension);
  const written = await exported(format);
  // Excel refuses a workbook with macros under any other name.
  if (written) saveAs(written.macros ? name.replace(/xlsx$/, "xlsm") : name, written.bytes);
}

export async function copyCells(): Promise<void> {
  const written = await exported("cells");
  if (!written) return;
  try {
    await navigator.clipboard.writeText(new TextDecoder().decode(written.bytes));
    notify({ tone: "info", message: "Copied. Paste the cells into any spreadsheet.", passing: true });
  } catch (error) {
    notifyError(`The browser would not copy the cells (${messageOf(error)}). Export a file instead.`);
  }
}

export async function exportPicture(): Promise<void> {
  await settled();
  const picture = await chartPicture();
  if (picture) saveAs(derivedName("chart", ".png"), picture);
}

export function saveEditList(): void {
  saveAs(derivedName("edits", ".json"), `${JSON.stringify(useDocument.getState().list, null, 2)}\n`);
}

export async function saveProject(): Promise<void> {
  await settled();
  const state = useDocument.getState();
  const { file } = state;
  if (!file) return;
  const name = derivedName("", PROJECT_EXTENSION);
  const { value, failure } = await withFiles((files) =>
    files.writeProject(projectOf(state, file), file.bytes),
  );
  if (failure) return notifyFailure(failure, "The project was not saved. ");
  saveAs(name, value);
  markSafe(state.id);
}
