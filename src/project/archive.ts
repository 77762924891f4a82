import { strFromU8, strToU8, zipSync } from "fflate";
import { storedList } from "../edits/list.ts";
import { InputError } from "../errors.ts";
import { isZip } from "../io/xlsx/detect.ts";
import { crc32, unzip } from "../io/xlsx/zip.ts";
import { LIMITS } from "../limits.ts";
import { sum } from "../math/vector.ts";
import { quoted } from "../phrases.ts";
import { checkProject, damaged } from "./check.ts";
import { checkListSize } from "./list-size.ts";
import type { Project } from "./project.ts";
import { scenariosIn, withEditions, withScenarios } from "./project.ts";

const MANIFEST = "project.json";
const SOURCE = "source";
const EDITS = "The project's list of edits";
/** A zip entry's name starts at this byte. */
const FIRST_NAME = 30;
/** A fixed local date, so that the same project is the same bytes everywhere. */
const DATE = new Date(2000, 0, 1, 12);

export function isProject(bytes: Uint8Array): boolean {
  if (!isZip(bytes)) return false;
  if (strFromU8(bytes.subarray(FIRST_NAME, FIRST_NAME + MANIFEST.length)) === MANIFEST) return true;
  // Someone may have unpacked it and zipped it again, in another order.
  return MANIFEST in unzip(bytes, (name) => name === MANIFEST);
}

/** Throws InputError rather than return a file that is too large to reopen. */
export function writeProject(project: Project, source: Uint8Array): Uint8Array<ArrayBuffer> {
  const results: Record<string, Uint8Array> = {};
  let count = 0;
  const stored = withScenarios(withEditions(project), ({ name, list: open, result }) => {
    const [list, entry] = [storedList(open), `results/${++count}.json`];
    if (!result) return { name, list, result: null };
    results[entry] = strToU8(result);
    return { name, list, result: entry, listChecksum: checksumOf(list) };
  });
  const manifest = strToU8(`${JSON.stringify(stored, null, 2)}\n`);
  checkListSize(manifest, EDITS);
  const entries = { [MANIFEST]: manifest, [SOURCE]: source, ...results };
  const size = sum(Object.values(entries).map(({ length }) => length));
  const bytes = size <= LIMITS.unzippedBytes && zipSync(entries, { level: 3, mtime: DATE });
  if (bytes && bytes.length <= LIMITS.bytes) return bytes as Uint8Array<ArrayBuffer>;
  throw new InputError(
    `The project would pass ${LIMITS.bytes / 1e6} MB, or ${LIMITS.unzippedBytes / 1e6} MB unzipped, and so would not reopen. Remove some scenarios, or save the edit list alone.`,
  );
}

/** Throws InputError for a damaged project, or one from a newer release. */
export function readProject(bytes: Uint8Array): { project: Project; source: Uint8Array } {
  // The manifest comes first, since a newer release may store the rest in ways that pass for damage.
  const manifest = entryIn(
    unzip(bytes, (name) => name === MANIFEST),
    MANIFEST,
  );
  checkListSize(manifest, EDITS);
  let data: { scenarios: { list: unknown; listChecksum?: unknown }[] };
  try {
    data = JSON.parse(strFromU8(manifest));
  } catch {
    throw damaged(`"${MANIFEST}" is not JSON`);
  }
  const project = checkProject(data);
  const wanted = new Set([SOURCE, ...scenariosIn(project).map(({ result }) => result)]);
  const entries = unzip(bytes, (name) => wanted.has(name));
  const asStored = scenariosIn(data);
  let index = 0;
  const whole = withScenarios(project, ({ name, list, result }) => {
    // Edits that were changed by hand no longer have the result that was saved for them.
    const stored = asStored[index++];
    const isCurrent = result && stored.listChecksum === checksumOf(stored.list);
    if (!isCurrent) return { name, list, result: null };
    const text = strFromU8(entryIn(entries, result));
    // Each entry serves one scenario, so that the limit on the unzipped size also bounds their text.
    delete entries[result];
    return { name, list, result: text };
  });
  return { project: whole, source: entryIn(entries, SOURCE) };
}

function entryIn(entries: Record<string, Uint8Array>, name: string): Uint8Array {
  if (Object.hasOwn(entries, name)) return entries[name];
  throw damaged(`it lacks ${quoted(name)}`);
}

function checksumOf(list: unknown): number {
  return crc32(strToU8(JSON.stringify(list)));
}
