import { type DBSchema, type IDBPDatabase, openDB } from "idb";
import type { Entry, Recent, StoredDocument } from "../../src/workspace/services.ts";
import { quietly } from "./quietly.ts";

interface Schema extends DBSchema {
  recents: { key: string; value: Recent };
  documents: { key: string; value: StoredDocument };
  /** By the hash of their bytes, so that documents share them and each is written once. */
  sources: { key: string; value: Blob | ArrayBuffer };
}

const STORES = ["recents", "documents", "sources"] as const;

let connection: Promise<IDBPDatabase<Schema>> | null = null;

function database(): Promise<IDBPDatabase<Schema>> {
  const forget = (): void => {
    connection = null;
  };
  connection ??= openDB<Schema>("reweave", 1, {
    upgrade: (created) => {
      for (const store of STORES) created.createObjectStore(store);
    },
    // A newer release in another tab cannot upgrade the store while this one holds it open.
    blocking: (_, __, event) => {
      (event.target as IDBDatabase).close();
      forget();
    },
    terminated: forget,
  });
  connection.catch(forget);
  return connection;
}

export async function list(): Promise<Recent[]> {
  return (await database()).getAll("recents");
}

/** Waits for `work` and its transaction, which takes effect whole or not at all. */
async function whole<Value>(
  transaction: { readonly done: Promise<void>; abort(): void },
  work: () => Promise<Value>,
): Promise<Value> {
  const working = work().catch((error) => {
    // A request that fails ends the transaction by itself. One that throws would let the earlier ones commit.
    quietly(() => transaction.abort());
    throw error;
  });
  // A full disk may only show when the transaction commits.
  return (await Promise.all([working, transaction.done]))[0];
}

export async function read(id: string): Promise<Entry> {
  const transaction = (await database()).transaction(STORES);
  return whole(transaction, async () => {
    const recent = await transaction.objectStore("recents").get(id);
    const document = await transaction.objectStore("documents").get(id);
    const source = recent && (await transaction.objectStore("sources").get(recent.sourceKey));
    if (!recent || !document || !source) throw new Error("It is no longer in this browser's store.");
    return { recent, document, source: new Blob([source]) };
  });
}

export async function write(entry: Entry): Promise<boolean> {
  if (entry.recent.edits > 0) askToPersist();
  return writeWith(entry, entry.source).catch(async (error) => {
    if (error instanceof DOMException && error.name === "QuotaExceededError") throw error;
    // Safari's private windows take no Blob.
    return writeWith(entry, await entry.source.arrayBuffer());
  });
}

let asked = false;

/** Otherwise a browser may clear the store, as Safari does after a week unused. Firefox asks, so this waits for an edit. */
function askToPersist(): void {
  if (!asked) navigator.storage?.persist?.().catch(() => undefined);
  asked = true;
}

async function writeWith({ recent, document }: Entry, source: Blob | ArrayBuffer): Promise<boolean> {
  const transaction = (await database()).transaction(STORES, "readwrite", { durability: "strict" });
  return whole(transaction, async () => {
    const stored = await transaction.objectStore("recents").get(recent.id);
    if (stored && stored.revision !== recent.revision - 1) return false;
    const sources = transaction.objectStore("sources");
    if (!(await sources.getKey(recent.sourceKey))) await sources.put(source, recent.sourceKey);
    await transaction.objectStore("documents").put(document, recent.id);
    await transaction.objectStore("recents").put(recent, recent.id);
    return true;
  });
}

export async function remove({ id, sourceKey }: Recent): Promise<void> {
  const transaction = (await database()).transaction(STORES, "readwrite");
  await whole(transaction, async () => {
    await transaction.objectStore("recents").delete(id);
    await transaction.objectStore("documents").delete(id);
    const left = await transaction.objectStore("recents").getAll();
    if (!left.some((other) => other.sourceKey === sourceKey))
      await transaction.objectStore("sources").delete(sourceKey);
  });
}
