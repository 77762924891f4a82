import { messageOf } from "../../src/errors.ts";
import { parseTypedNumber } from "../../src/io/numbers/number.ts";
import type { ReadOptions } from "../../src/io/table.ts";
import { isZip } from "../../src/io/xlsx/detect.ts";
import { LIMITS } from "../../src/limits.ts";
import type { Project } from "../../src/project/project.ts";
import { positionsOf } from "../chart/axis.ts";
import type { Sample } from "../samples.ts";
import { claim, newId } from "../browser/claims.ts";
import type { Recent, StoredDocument } from "../browser/database.ts";
import { listDocuments, loadDocument, rememberLoaded } from "../storage/library.ts";
import { BLANK, commit, type OpenFile, type Source, scenariosOf, showing, useDocument } from "./document.ts";
import { loadEditList } from "./edit-lists.ts";
import { type Notice, notify, notifyError, notifyFailure } from "./notices.ts";
import { scenariosIn } from "./project.ts";
import { explainRefusal, readSource, whileOpening } from "./reading.ts";
import { renameBetween, renamedIn } from "./renaming.ts";
import { NOTHING_SELECTED, useView } from "./view.ts";
import { withFiles } from "../browser/workers.ts";

/** What a document starts with, besides its source. */
interface Start extends Partial<Pick<StoredDocument, "histories" | "view">> {
  readonly id?: string;
  readonly borrowedFrom?: string;
  readonly project?: Project;
  readonly sample?: Sample;
}

const BORROWED: Notice = {
  tone: "info",
  message: "This document is open in another tab. Changes made here go to a copy.",
  passing: true,
};

export function openSample(sample: Sample): Promise<boolean> {
  return openFile({ name: sample.name, options: {}, credit: sample.credit }, () => download(sample.url), {
    sample,
  });
}

export function openServedFile(served: Omit<Source, "bytes">): Promise<boolean> {
  return openFile(served, () => download("file"));
}

/** Opens a table or a project, or loads an edit list onto the open table. */
export async function openChosenFile(file: File): Promise<void> {
  if (/\.json$/i.test(file.name)) return loadEditList(file);
  // A copy, because a File stops being readable once it changes on disk.
  const copy = async (): Promise<Blob> =>
    file.size > LIMITS.bytes ? file : new Response(file.stream()).blob();
  await openFile({ name: file.name, options: {} }, copy);
}

export function openPastedCells(text: string): Promise<boolean> {
  const name = text.includes("\t") ? "pasted.tsv" : "pasted.csv";
  // In a single column of cells, any commas belong to the numbers.
  const lines = text.split("\n", 1000).slice(1);
  const column =
    !text.includes("\t") &&
    lines.every((line) => !line.includes(",") || !Number.isNaN(parseTypedNumber(line))) &&
    lines.some((line) => line.includes(","));
  return openFile({ name, options: column ? { separator: "none" } : {} }, async () => new Blob([text]));
}

/** Opens a document from the browser's store. If another tab has it open, changes made here go to a copy. */
export function openRecent({ id, name }: Recent): Promise<boolean> {
  return whileOpening(name, async (signal) => {
    const stored = await loadDocument(id).catch((error) =>
      notifyError(`${name} was not opened. ${messageOf(error)}`),
    );
    if (!stored) return false;
    const { document, source, recent } = stored;
    const { value: project, failure } = await withFiles(
      (files) => files.checkProject(document.project),
      signal,
    );
    if (failure) notifyFailure(failure, `${name} was not opened. `);
    if (!project) return false;
    const owned = await claim(id);
    if (owned) rememberLoaded(recent);
    const { credit, origin } = recent;
    return open({ name, bytes: source, options: project.options, credit, origin }, signal, {
      ...document,
      project,
      ...(owned ? { id } : { borrowedFrom: id }),
    });
  });
}

/** Reads the open file again under other options, keeping its edits. Another sheet is another document. */
export function reread(options: ReadOptions): Promise<boolean> {
  const { file } = useDocument.getState();
  if (!file) return Promise.resolve(false);
  const source = { ...file, options };
  return whileOpening(file.name, async (signal) => {
    if (options.sheet !== undefined && options.sheet !== file.table.workbook?.sheet)
      return open(source, signal, {});
    const { failure } = await readSource(source, signal, (read) => {
      const rename = renameBetween(file.table.series, read.table.series);
      useView.setState(({ column, lanes }) => ({
        ...NOTHING_SELECTED,
        range: null,
        column: rename(column),
        lanes: lanes.map(rename),
      }));
      // The lists are new ones, so no result of the old reading is taken for theirs.
      useDocument.setState((state) => ({
        file: read,
        ...showing(
          scenariosOf(state).map((scenario) => renamedIn(scenario, rename)),
          state.active,
        ),
      }));
      notify(null);
    });
    if (failure) explainRefusal(source, failure, reread);
    return !failure;
  });
}

async function download(url: string): Promise<Blob> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`The server answered with status ${response.status}.`);
  return response.blob();
}

function openFile(
  about: Omit<Source, "bytes">,
  fetchBytes: () => Promise<Blob>,
  start: Start = {},
): Promise<boolean> {
  return whileOpening(about.name, async (signal) => {
    const refusal = `${about.name} was not opened. `;
    const bytes = await fetchBytes().catch((error) => notifyError(refusal + messageOf(error)));
    if (!bytes) return false;
    const zipped = isZip(new Uint8Array(await bytes.slice(0, 64).arrayBuffer()));
    const { value, failure } = zipped ? await withFiles((files) => files.readProject(bytes), signal) : {};
    if (failure) {
      notifyFailure(failure, refusal);
      return false;
    }
    if (!value) return open({ ...about, bytes }, signal, start);
    const { project, source } = value;
    return open({ ...about, name: project.name, options: project.options, bytes: source }, signal, {
      project,
    });
  });
}

async function open(source: Source, signal: AbortSignal, start: Start): Promise<boolean> {
  const { failure } = await readSource(source, signal, (file) => show(file, start));
  const retry = (options: ReadOptions): void =>
    void whileOpening(source.name, (next) => open({ ...source, options }, next, start));
  if (failure) explainRefusal(source, failure, retry);
  return !failure;
}

function show(file: OpenFile, { id = newId(), borrowedFrom, project, histories, view, sample }: Start): void {
  commit();
  const previous = useDocument.getState();
  const scenarios = project ? scenariosIn(project, histories) : [BLANK];
  const active = project?.active ?? 0;
  const edited = scenarios[active].list.edits.flatMap((edit) => ("column" in edit && edit.column) || []);
  const series =
    file.table.series.find(({ name }) => name === (sample?.column ?? edited[0])) ?? file.table.series[0];
  const xs = positionsOf(series);
  const range =
    sample && sample.rows < xs.length ? ([xs[xs.length - sample.rows], xs[xs.length - 1]] as const) : null;
  useView.setState({
    ...NOTHING_SELECTED,
    column: series.name,
    lanes: [],
    range,
    snap: null,
    overlaid: false,
    ...view,
  });
  useDocument.setState({ id, borrowedFrom, file, ...showing(scenarios, active) });
  notify(borrowedFrom ? BORROWED : null);
  if (!project) void pointToEarlierWork(file, previous.id);
}

/** Says where the edits went that were made to this file before, or else to the one that was just closed. */
async function pointToEarlierWork(file: OpenFile, previousId: string): Promise<void> {
  const worked = (await listDocuments()).filter(({ edits }) => edits > 0);
  const same = worked.find(({ sourceKey }) => sourceKey === file.table.sourceKey);
  const recent = same ?? worked.find(({ id }) => id === previousId);
  const now = useDocument.getState();
  if (!recent || now.file !== file || now.list.edits.length > 0) return;
  const notice: Notice = {
    tone: "info",
    message: same
      ? "You have edited this file before."
      : `Your edits to ${recent.name} are kept under Recent documents.`,
    actions: [
      { label: same ? "Go on with those edits" : "Go back to them", run: () => void openRecent(recent) },
    ],
    passing: true,
  };
  notify(notice);
}
