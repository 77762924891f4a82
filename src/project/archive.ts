import { strFromU8, strToU8, zipSync } from "fflate";
import { isZip } from "../workbook/detect.ts";
import { unzip } from "../workbook/zip.ts";
import { checkProject, damaged } from "./check.ts";
import type { Project } from "./project.ts";

const MANIFEST = "project.json";
const SOURCE = "source";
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

export function writeProject(project: Project, source: Uint8Array): Uint8Array<ArrayBuffer> {
  const results: Record<string, Uint8Array> = {};
  const scenarios = project.scenarios.map(({ result, ...scenario }, index) => {
    const entry = `results/${index + 1}.json`;
    if (result !== null) results[entry] = strToU8(result);
    return { ...scenario, result: result && entry };
  });
  const manifest = strToU8(`${JSON.stringify({ ...project, scenarios }, null, 2)}\n`);
  return zipSync(
    { [MANIFEST]: manifest, [SOURCE]: source, ...results },
    { level: 3, mtime: DATE },
  ) as Uint8Array<ArrayBuffer>;
}

/** Throws InputError for a damaged project, or one from a newer release. */
export function readProject(bytes: Uint8Array): { project: Project; source: Uint8Array } {
  const entries = unzip(bytes);
  const entry = (name: string): Uint8Array => {
    if (Object.hasOwn(entries, name)) return entries[name];
    throw damaged(`it lacks "${name}"`);
  };
  const manifest = strFromU8(entry(MANIFEST));
  let data: unknown;
  try {
    data = JSON.parse(manifest);
  } catch {
    throw damaged(`"${MANIFEST}" is not JSON`);
  }
  const project = checkProject(data);
  const scenarios = project.scenarios.map((scenario) => ({
    ...scenario,
    result: scenario.result && strFromU8(entry(scenario.result)),
  }));
  return { project: { ...project, scenarios }, source: entry(SOURCE) };
}
