import { messageOf } from "../errors.ts";
import type { Context } from "./context.ts";
import type { Entry, Recent } from "./services.ts";

/** Of documents without edits, only the latest few are worth their space. */
const UNEDITED_KEPT = 5;

export function newId(): string {
  return crypto.getRandomValues(new BigUint64Array(2)).join("-");
}

/** The recent documents: those in the store, and those that would not go in. */
export function createRecents({ services: { store }, get, set }: Context) {
  /** What is not in the store yet. It is `safe` once the person has saved it as a project file. */
  const unwritten = new Map<string, { entry: Entry; safe: boolean }>();
  const revisions = new Map<string, number>();
  /** Where a document's writes go, since another tab wrote to its own place. */
  const moved = new Map<string, string>();
  let writing: Promise<void> = Promise.resolve();

  const placeOf = (id: string): string => moved.get(id) ?? id;

  /** Takes a stored document for this tab's own. False if another tab has it. */
  async function claim({ id, revision }: Recent): Promise<boolean> {
    if (!(await store.claim(id))) return false;
    moved.delete(id);
    revisions.set(id, revision);
    return true;
  }

  /** Resolves once the entry is written, or has failed to be. */
  function save(entry: Entry): Promise<void> {
    unwritten.set(entry.recent.id, { entry, safe: false });
    return flush();
  }

  function flush(): Promise<void> {
    const turn = writing.then(async () => {
      let saveError: string | null = null;
      for (const [id, waiting] of [...unwritten]) {
        try {
          await write(waiting.entry);
          if (unwritten.get(id) === waiting) unwritten.delete(id);
        } catch (error) {
          const full = error instanceof DOMException && error.name === "QuotaExceededError";
          saveError = full
            ? "This browser's storage is full"
            : `This browser will not store it (${messageOf(error)})`;
        }
      }
      set({ saving: writing !== turn, saveError });
    });
    writing = turn;
    set({ saving: true });
    return turn;
  }

  async function write(entry: Entry): Promise<void> {
    const id = placeOf(entry.recent.id);
    const revision = (revisions.get(id) ?? 0) + 1;
    if (await store.write({ ...entry, recent: { ...entry.recent, id, revision } })) {
      revisions.set(id, revision);
      if (revision === 1) await pruneUnedited(entry.recent);
    } else {
      moved.set(entry.recent.id, newId());
      await write(entry);
    }
  }

  async function pruneUnedited({ id, sourceKey }: Recent): Promise<void> {
    const unedited = newestFirst(await store.list()).filter(
      (one) => one.edits === 0 && one.id !== id && !one.hasHistory,
    );
    for (const [index, one] of unedited.entries()) {
      if (index >= UNEDITED_KEPT || one.sourceKey === sourceKey) await store.remove(one);
    }
  }

  async function list(): Promise<Recent[]> {
    await writing;
    const stored = await store.list().catch(() => []);
    const waiting = [...unwritten.values()].map(({ entry }) => entry.recent);
    return newestFirst([...waiting, ...stored.filter(({ id }) => !unwritten.has(id))]);
  }

  async function load(id: string): Promise<Entry> {
    await writing;
    const entry = unwritten.get(id)?.entry;
    return entry
      ? { ...entry, recent: { ...entry.recent, revision: revisions.get(id) ?? 0 } }
      : store.read(id);
  }

  /** False if another tab has it open. Also tries again whatever did not fit before. */
  async function remove(recent: Recent): Promise<boolean> {
    const isFree = await store.claim(recent.id);
    store.keepOnly(get().id);
    if (!isFree) return false;
    unwritten.delete(recent.id);
    await writing;
    await store.remove(recent).catch(() => undefined);
    await flush();
    return true;
  }

  function markSafe(id: string): void {
    const waiting = unwritten.get(id);
    if (waiting) waiting.safe = true;
  }

  /** Whether closing the tab now would lose edits. */
  function hasUnsavedWork(): boolean {
    return [...unwritten.values()].some(({ entry, safe }) => entry.recent.edits > 0 && !safe);
  }

  return { placeOf, claim, save, list, load, remove, markSafe, hasUnsavedWork };
}

export type Recents = ReturnType<typeof createRecents>;

function newestFirst(recents: Recent[]): Recent[] {
  return recents.sort((a, b) => b.savedAt - a.savedAt);
}
