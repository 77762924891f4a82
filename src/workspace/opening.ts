import type { StoredList } from "../edits/list.ts";
import { openedList, upgraded } from "../edits/list.ts";
import { messageOf } from "../errors.ts";
import { parseTypedNumber } from "../io/numbers/number.ts";
import type { ReadOptions } from "../io/table.ts";
import { isZip } from "../io/xlsx/detect.ts";
import type { Project, SavedSheet } from "../project/project.ts";
import type { Context } from "./context.ts";

import type { History } from "./history.ts";
import { readSource } from "./reading.ts";
import { newId, type Recents } from "./recents.ts";
import { blankScenario, type Revision, revisionOf, type Scenario, showing } from "./scenario.ts";
import type { Recent, StoredDocument } from "./services.ts";
import type { Notice, OpenFile, Source } from "./state.ts";

/** A table or a project whose bytes have yet to be fetched. */
export interface Incoming extends Omit<Source, "bytes"> {
  fetch(): Promise<Blob>;
}

/** What a document starts with, besides its source. */
interface Start extends Partial<Pick<StoredDocument, "histories" | "view" | "otherSheets">> {
  readonly id?: string;
  readonly borrowedFrom?: string;
  readonly project?: Project;
}

const BORROWED: Notice = {
  tone: "info",
  message: "This document is open in another tab. Changes made here go to a copy.",
  passing: true,
};

/** The commands that open a document. Each says whether it did. */
export function createOpening(context: Context, { commit }: History, recents: Recents) {
  const { get, set, services, notify, notifyError, notifyFailure } = context;
  let current = new AbortController();

  function cancelOpening(): void {
    current.abort();
    set({ opening: null });
  }

  /** Shows that a file is being opened for as long as `work` takes. Of two in quick succession, the later one stays. */
  function whileOpening<Value>(name: string, work: (signal: AbortSignal) => Promise<Value>): Promise<Value> {
    current.abort();
    current = new AbortController();
    const { signal } = current;
    set({ opening: { name, share: 0 } });
    return context.background(work(signal).finally(() => signal.aborted || set({ opening: null })));
  }

  /** Goes on where the person left off: in this tab, or with a file that has an origin, or anywhere. */
  async function resume(first: Incoming): Promise<void> {
    const own = services.store.lastInTab();
    const all = await whileOpening(first.origin ? first.name : "your work", recents.list);
    const somethingElse = (): boolean => get().opening !== null || get().file !== null;
    const recent =
      all.find(({ id }) => id === own) ?? all.find(({ origin }) => !first.origin || origin === first.origin);
    if (somethingElse() || (recent && (await openRecent(recent))) || somethingElse()) return;
    // If the stored work could not be opened, the reason must outlast what opens in its place.
    const { notice } = get();
    await openFile(first);
    if (notice) notify(notice);
  }

  function openFile({ fetch, ...about }: Incoming): Promise<boolean> {
    return whileOpening(about.name, async (signal) => {
      const refusal = `${about.name} was not opened. `;
      const bytes = await fetch().catch((error) => notifyError(refusal + messageOf(error)));
      if (!bytes) return false;
      const zipped = isZip(new Uint8Array(await bytes.slice(0, 64).arrayBuffer()));
      const { value, failure } = zipped
        ? await context.withFiles((files) => files.readProject(bytes), signal)
        : {};
      if (failure) notifyFailure(failure, refusal);
      if (!value) return !failure && open({ ...about, bytes }, signal, {});
      const { project, source } = value;
      return open({ ...about, name: project.name, options: project.options, bytes: source }, signal, {
        project,
      });
    });
  }

  function openPastedCells(text: string): Promise<boolean> {
    const name = text.includes("\t") ? "pasted.tsv" : "pasted.csv";
    // In a single column of cells, any commas belong to the numbers.
    const lines = text.split("\n", 1000).slice(1);
    const column =
      !text.includes("\t") &&
      lines.every((line) => !line.includes(",") || !Number.isNaN(parseTypedNumber(line))) &&
      lines.some((line) => line.includes(","));
    return openFile({
      name,
      options: column ? { separator: "none" } : {},
      fetch: async () => new Blob([text]),
    });
  }

  /** If another tab has the document open, changes made here go to a copy. */
  function openRecent({ id, name }: Recent): Promise<boolean> {
    return whileOpening(name, async (signal) => {
      const refusal = `${name} was not opened. `;
      const stored = await recents.load(id).catch((error) => notifyError(refusal + messageOf(error)));
      if (!stored) return false;
      const { document, source, recent } = stored;
      const { value: project, failure } = await context.withFiles(
        (files) => files.checkProject(document.project),
        signal,
      );
      if (failure) notifyFailure(failure, refusal);
      if (!project) return false;
      const start = {
        ...document,
        project,
        ...((await recents.claim(recent)) ? { id } : { borrowedFrom: id }),
      };
      const { credit, origin } = recent;
      return open({ name, bytes: source, options: project.options, credit, origin }, signal, start);
    });
  }

  /** Its code is fetched when it is first needed, which most documents never do. */
  function reread(options: ReadOptions): Promise<boolean> {
    return context.background(
      import("./correcting.ts").then(({ createReread }) =>
        createReread(context, { commit }, whileOpening)(options),
      ),
    );
  }

  /** Starts or ends correcting by hand how the open file is read. */
  function setCorrecting(correcting: boolean): void {
    const { file } = get();
    set({ correcting: correcting && file ? { source: file, retry: reread } : null });
  }

  function open(source: Source, signal: AbortSignal, start: Start): Promise<boolean> {
    return readSource(context, source, signal, {
      show: (file) => showDocument(file, start),
      retry: (options) => whileOpening(source.name, (next) => open({ ...source, options }, next, start)),
    });
  }

  function showDocument(
    file: OpenFile,
    { id = newId(), borrowedFrom, project, histories, view, otherSheets: kept }: Start,
  ): void {
    commit();
    const previousId = get().id;
    const scenarios = project
      ? scenariosIn(project, file.table.series, histories)
      : [blankScenario(file.table.series)];
    const shown = showing(scenarios, project?.active ?? 0);
    const otherSheets = (project?.otherSheets ?? []).map((sheet, index) => ({
      ...sheet,
      scenarios: scenariosIn(sheet, [], kept?.[index]?.histories),
      view: kept?.[index]?.view,
    }));
    services.view.onOpen(file, shown.list, view);
    set({ id, borrowedFrom, file, ...shown, otherSheets, overlaid: false, overlays: [] });
    notify(borrowedFrom ? BORROWED : null);
    if (!project) void context.background(pointToEarlierWork(file, previousId));
  }

  /** Says where the edits went that were made to this file before, or else to the one that was just closed. */
  async function pointToEarlierWork(file: OpenFile, previousId: string): Promise<void> {
    const worked = (await recents.list()).filter(({ edits }) => edits > 0);
    const same = worked.find(({ sourceKey }) => sourceKey === file.table.sourceKey);
    const recent = same ?? worked.find(({ id }) => id === previousId);
    if (!recent || get().file !== file || get().list.edits.length > 0) return;
    notify({
      tone: "info",
      message: same
        ? "You have edited this file before."
        : `Your edits to ${recent.name} are kept under Recent documents.`,
      actions: [
        { label: same ? "Go on with those edits" : "Go back to them", run: () => openRecent(recent) },
      ],
      passing: true,
    });
  }

  return { resume, openFile, openPastedCells, openRecent, reread, setCorrecting, cancelOpening };
}

function scenariosIn(
  sheet: SavedSheet,
  series: OpenFile["table"]["series"],
  histories: Start["histories"] = [],
): Scenario[] {
  const opened = (list: StoredList): Revision => revisionOf(upgraded(openedList(list)));
  return sheet.scenarios.map(({ name, list, result }, index) => ({
    ...blankScenario(series),
    name,
    list: upgraded(list),
    stored: result === null ? null : { packed: result, refusals: [], opened: true },
    past: histories[index]?.past.map(opened) ?? [],
    future: histories[index]?.future.map(opened) ?? [],
  }));
}
