import { basename } from "node:path";
import { readTable } from "../io/read.ts";
import type { ReadOptions, Table } from "../io/table.ts";
import { isZip } from "../io/xlsx/detect.ts";
import { isProject, readProject } from "../project/archive.ts";
import type { Project } from "../project/project.ts";
import { STANDARD } from "./files.ts";

/** What a FILE argument names: a table, perhaps inside a project. */
export interface Document {
  readonly name: string;
  readonly source: Uint8Array;
  readonly options: ReadOptions;
  readonly table: Table;
  readonly project: Project | null;
}

/** The read options that were given, without the command's others. */
export function readOptionsIn({
  dates,
  decimal,
  time,
  sheet,
  encoding,
  separator,
  header,
  missing,
}: ReadOptions): ReadOptions {
  const all = { dates, decimal, time, sheet, encoding, separator, header, missing };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

export function fileNameOf(path: string, bytes: Uint8Array): string {
  if (path !== STANDARD) return basename(path);
  return isZip(bytes) ? "stdin.xlsx" : "stdin.csv";
}

export function openDocument(path: string, bytes: Uint8Array, flags: ReadOptions): Document {
  const { project, source } = isProject(bytes) ? readProject(bytes) : { project: null, source: bytes };
  const options = { ...project?.options, ...readOptionsIn(flags) };
  return {
    name: project?.name ?? fileNameOf(path, bytes),
    source,
    options,
    table: readTable(source, options),
    project,
  };
}
