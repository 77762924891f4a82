import { create } from "zustand";
import { messageOf } from "../../src/errors.ts";
import { newId } from "../browser/claims.ts";
import { deleteEntry, type Entry, type Recent, readEntry, readRecents, writeEntry } from "../browser/database.ts";

/** Of documents without edits, only the latest few are worth their space. */
const UNEDITED_KEPT = 5;

interface StoreState {
  readonly saving: boolean;
  /** Why the last write failed, until one succeeds. */
  readonly trouble: string | null;
}

export const useStore = create<StoreState>(() => ({ saving: false, trouble: null }));

/** What is not in the browser's store yet, or would not go in. It lasts as long as the tab. */
const unwritten = new Map<string, Entry>();
/** Unwritten entries that the person has saved as a project file. */
const safe = new WeakSet<Entry>();
const revisions = new Map<string, number>();
/** Where a document's writes go, since another tab wrote to its own place. */
const moved = new Map<string, string>();
let writing: Promise<void> = Promise.resolve();

export function placeOf(id: string): string {
  return moved.get(id) ?? id;
}

export function rememberLoaded({ id, revision }: Recent): void {
  moved.delete(id);
  revisions.set(id, revision);
}

/** Resolves once the entry is written, or has failed to be. */
export function storeDocument(entry: Entry): Promise<void> {
  unwritten.set(entry.recent.id, entry);
  return flush();
}

function flush(): Promise<void> {
  useStore.setState({ saving: true });
  const turn = writing.then(async () => {
    let trouble: string | null = null;
    for (const [id, entry] of [...unwritten]) {
      try {
        await write(entry);
        if (unwritten.get(id) === entry) unwritten.delete(id);
      } catch (error) {
        const full = error instanceof DOMException && error.name === "QuotaExceededError";
        trouble = full
          ? "This browser's storage is full"
          : `This browser will not store it (${messageOf(error)})`;
      }
    }
    useStore.setState({ saving: writing !== turn, trouble });
  });
  writing = turn;
  return turn;
}

async function write(entry: Entry): Promise<void> {
  const id = placeOf(entry.recent.id);
  const revision = (revisions.get(id) ?? 0) + 1;
  if (await writeEntry({ ...entry, recent: { ...entry.recent, id, revision } })) {
    revisions.set(id, revision);
    if (revision === 1) await pruneUnedited(entry.recent);
  } else {
    moved.set(entry.recent.id, newId());
    await write(entry);
  }
}

async function pruneUnedited({ id, sourceKey }: Recent): Promise<void> {
  const unedited = newestFirst(await readRecents()).filter(
    (one) => one.edits === 0 && one.id !== id && !one.hasHistory,
  );
  for (const [index, one] of unedited.entries()) {
    if (index >= UNEDITED_KEPT || one.sourceKey === sourceKey) await deleteEntry(one);
  }
}

function newestFirst(recents: Recent[]): Recent[] {
  return recents.sort((a, b) => b.savedAt - a.savedAt);
}

export async function listDocuments(): Promise<Recent[]> {
  await writing;
  const stored = await readRecents().catch(() => []);
  const pending = [...unwritten.values()].map(({ recent }) => recent);
  return newestFirst([...pending, ...stored.filter(({ id }) => !unwritten.has(id))]);
}

export async function loadDocument(id: string): Promise<Entry> {
  await writing;
  const entry = unwritten.get(id);
  return entry ? { ...entry, recent: { ...entry.recent, revision: revisions.get(id) ?? 0 } } : readEntry(id);
}

/** Also tries again whatever did not fit before. */
export async function deleteDocument(recent: Recent): Promise<void> {
  unwritten.delete(recent.id);
  await writing;
  await deleteEntry(recent).catch(() => undefined);
  await flush();
}

export function markSafe(id: string): void {
  const entry = unwritten.get(id);
  if (entry) safe.add(entry);
}

/** Whether closing the tab now would lose edits. */
export function hasUnsavedWork(): boolean {
  return [...unwritten.values()].some((entry) => entry.recent.edits > 0 && !safe.has(entry));
}
