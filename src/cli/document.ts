import { basename } from "node:path";
import { readTable } from "../io/read.ts";
import type { ReadOptions, Table } from "../io/table.ts";
import { isZip } from "../io/xlsx/detect.ts";
import { isProject, readProject } from "../project/archive.ts";
import { type Project, showingSheet } from "../project/project.ts";
import { STANDARD } from "./files.ts";

/** What a FILE argument names: a table, perhaps inside a project. */
export interface Document {
  readonly name: string;
  readonly source: Uint8Array;
  readonly options: ReadOptions;
  readonly table: Table;
  readonly project: Project | null;
}

/** In the order in which they enter a served file's `origin`, by which the page finds earlier work. */
const READ_OPTIONS = [
  "dates",
  "decimal",
  "time",
  "sheet",
  "encoding",
  "separator",
  "header",
  "missing",
  "edition",
  "ids",
  "stamps",
  "years",
  "yearStart",
  "headings",
] as const;

/** The read options that were given, without the command's others. */
export function readOptionsIn(flags: ReadOptions): ReadOptions {
  const given = READ_OPTIONS.filter((name) => flags[name] !== undefined);
  return Object.fromEntries(given.map((name) => [name, flags[name]]));
}

export function fileNameOf(path: string, bytes: Uint8Array): string {
  if (path !== STANDARD) return basename(path);
  return isZip(bytes) ? "stdin.xlsx" : "stdin.csv";
}

export function openDocument(path: string, bytes: Uint8Array, flags: ReadOptions): Document {
  const { project: saved, source } = isProject(bytes) ? readProject(bytes) : { project: null, source: bytes };
  const project = saved && showingSheet(saved, flags.sheet);
  const options = { ...project?.options, ...readOptionsIn(flags) };
  const name = project?.name ?? fileNameOf(path, bytes);
  return { name, source, options, table: readTable(source, options), project };
}
