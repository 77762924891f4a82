import { numberingOf, storedList } from "../edits/list.ts";
import type { ExportOptions } from "../export/export.ts";
import { formatList, quoted } from "../phrases.ts";
import { PROJECT_EXTENSION } from "../project/project.ts";
import type { Context } from "./context.ts";
import type { History } from "./history.ts";
import type { Recents } from "./recents.ts";
import type { Results } from "./results.ts";
import type { RevisionResult } from "./scenario.ts";
import { appliedList, projectOf } from "./scenario.ts";
import type { Written } from "./services/evaluator.ts";
import type { WorkspaceState } from "./state.ts";

const STALE = "The export holds the last result that worked, without the latest change.";

/** The open file's name with a suffix. Without an extension given, it gets the one that suits its text. */
export function exportName(
  { file, others, name }: WorkspaceState,
  suffix: string,
  extension?: string,
): string {
  const [, stem, own] = /^(.*?)(\.[^.]*)?$/s.exec(file?.name ?? "") ?? [];
  const scenario = others.length > 0 && suffix ? `-${name.replace(/[^\p{L}\d]+/gu, "-")}` : "";
  return `${stem}${scenario}${suffix && `-${suffix}`}${extension ?? (file?.table.workbook ? ".csv" : (own ?? ".csv"))}`;
}

/** Each export takes its name and its values from one state, since another may be showing once it is written. */
export function createExporting(context: Context, { rewind }: History, results: Results, recents: Recents) {
  const { get, set, services, notifyFailure } = context;

  /** What is written is the whole list's result, so the chart goes back to showing that. */
  function settled(): Promise<void> {
    rewind(null);
    return results.settled();
  }

  /** Null, with the reason shown, if the result cannot be written. */
  async function write(state: WorkspaceState, format: ExportOptions["format"]): Promise<Written | null> {
    const { whole, failure, flags, file, name } = state;
    const { edited: series, report, refusals } = whole;
    const sheets = (file && projectOf(state, file).otherSheets) ?? [];
    // A sheet that was left before its result was in needs the networks.
    const isUnfinished = sheets.some(({ scenarios }) =>
      scenarios.some((one) => !one.result && one.list.edits.length > 0),
    );
    const written = await (isUnfinished ? context.settler : context.previewer).export(
      appliedList(whole),
      { series, report, refusals },
      { format, flags },
      { sheets, scenario: name },
    );
    if (written.failure) notifyFailure(written.failure, "Nothing was exported. ");
    const remarks = written.value
      ? [...(failure ? [STALE] : []), ...leftOut(whole), ...leftOutOfSheets(state), ...written.value.warnings]
      : [];
    if (remarks.length > 0) context.notify({ tone: "info", message: remarks.join(" "), untilChanged: true });
    return written.value ?? null;
  }

  /** `valuesOnly` accepts one sheet of values where new rows cannot go into a workbook. */
  async function exportAs(format: "text" | "xlsx" | "log", valuesOnly = false): Promise<void> {
    await settled();
    const extension = { text: undefined, xlsx: ".xlsx", log: ".csv" }[format];
    const name = exportName(get(), format === "log" ? "changes" : "edited", extension);
    const written = await write(get(), format);
    if (!written) return;
    if (written.valuesOnly && !valuesOnly) {
      return context.notify({
        tone: "info",
        message: `Nothing is exported yet. ${written.valuesOnly} Take out the edits that add them, or go without formulas, formatting and other sheets.`,
        actions: [
          { label: "Export this sheet’s values only", run: () => context.background(exportAs(format, true)) },
        ],
      });
    }
    // Excel refuses a workbook with macros under any other name.
    services.download(written.macros ? name.replace(/xlsx$/, "xlsm") : name, new Blob([written.bytes]));
  }

  /** The table as text for the clipboard. */
  async function exportCells(): Promise<string | null> {
    await settled();
    const written = await write(get(), "cells");
    return written && new TextDecoder().decode(written.bytes);
  }

  async function exportPicture(paint: () => Promise<Blob | null>): Promise<void> {
    await settled();
    const name = exportName(get(), "chart", ".png");
    const picture = await paint();
    if (picture) services.download(name, picture);
  }

  /** `figures` gives the CSV, once the result is final. */
  async function exportFigures(suffix: string, figures: () => string): Promise<void> {
    await settled();
    const { whole, failure } = get();
    services.download(exportName(get(), suffix, ".csv"), new Blob([figures()]));
    const remarks = [...(failure ? [STALE] : []), ...leftOut(whole)];
    if (remarks.length > 0) context.notify({ tone: "info", message: remarks.join(" "), untilChanged: true });
  }

  async function saveEditList(): Promise<void> {
    await settled();
    const { list, whole } = get();
    const saved = storedList(whole.list === list ? appliedList(whole) : list);
    services.download(exportName(get(), "edits", ".json"), new Blob([`${JSON.stringify(saved, null, 2)}\n`]));
  }

  async function saveProject(): Promise<void> {
    await settled();
    const state = get();
    const { file } = state;
    if (!file) return;
    const { value, failure } = await context.withFiles((files) =>
      files.writeProject(projectOf(state, file), file.bytes),
    );
    if (failure) return notifyFailure(failure, "The project was not saved. ");
    services.download(exportName(state, "", PROJECT_EXTENSION), value);
    recents.markSafe(state.id);
  }

  const setFlags = (flags: boolean): void => set({ flags });

  return { exportAs, exportCells, exportPicture, exportFigures, saveEditList, saveProject, setFlags };
}

function leftOutOfSheets({ otherSheets, name }: WorkspaceState): string[] {
  return otherSheets.flatMap(({ options, scenarios }) => {
    const own = scenarios.find((one) => one.name === name);
    return own?.stored ? leftOut({ ...own, ...own.stored }, ` of ${quoted(options.sheet ?? "")}`) : [];
  });
}

function leftOut({ list, refusals }: Pick<RevisionResult, "list" | "refusals">, ofSheet = ""): string[] {
  if (refusals.length === 0) return [];
  const numbers = refusals.map(({ edit }) => edit).map(numberingOf(list.edits));
  return [
    `The export is without ${numbers.length > 1 ? "edits" : "edit"} ${formatList(numbers)}${ofSheet}, which cannot be applied.`,
  ];
}
