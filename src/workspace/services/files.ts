import { countAbsentRows } from "../../data/new-rows.ts";
import type { Series } from "../../data/series.ts";
import type { EditList } from "../../edits/registry.ts";

import type { ReadOptions, Table } from "../../io/table.ts";
import { checkBytes } from "../../io/text/size-limits.ts";
import { isZip } from "../../io/xlsx/detect.ts";
import { sha256 } from "../../math/sha256.ts";
import type { Progress } from "../../progress.ts";
import type { Project } from "../../project/project.ts";
import { type Attempt, attempt } from "../failure.ts";
import type { Transfer } from "../services.ts";

/** What the page needs of a table. Its bytes and layout stay in the workers. */
export interface TableFacts extends Omit<Table, "layout" | "workbook"> {
  readonly absentRows: number;
  readonly workbook: { readonly sheet: string; readonly sheets: readonly string[] } | null;
  /** The same for the same bytes. */
  readonly sourceKey: string;
}

/** A larger file is hashed while it is read. */
const LARGEST_READ_AHEAD = 100_000;

// The readers, validation and zip files are loaded on demand, to keep the first screen light.
const archives = () => import("../../project/archive.ts");

/** Reads and writes whole files. Each job gets a worker of its own, which can be ended at once and leaves no garbage. */
export class FileService {
  constructor(
    private readonly transfer: Transfer,
    /** Gives a table that was read ahead, by the hash of its bytes. */
    private readonly readAhead?: (bytes: Uint8Array, key: string) => Promise<Table | null>,
  ) {}

  /** Also posts the whole table to each of `ports`. The last gets this worker's own copy. */
  async read(
    source: Blob,
    options: ReadOptions,
    onProgress: (share: number) => void,
    ...ports: MessagePort[]
  ): Promise<Attempt<TableFacts>> {
    const outcome = await attempt(async (): Promise<TableFacts> => {
      const bytes = await bytesOf(source);
      const sourceKey = sha256(bytes);
      const mayBeKnown = bytes.length < LARGEST_READ_AHEAD && Object.keys(options).length === 0;
      const table =
        (mayBeKnown && (await this.readAhead?.(bytes, await sourceKey))) ||
        (await readerFor(bytes))(bytes, options, (share) => void onProgress(share));
      const { layout, workbook, series, ...rest } = table;
      const facts = {
        ...rest,
        series: series.map((one) => ({ ...one, values: one.values.slice() })),
        absentRows: countAbsentRows(table),
        workbook: workbook ? { sheet: workbook.sheet, sheets: workbook.sheets } : null,
      };
      for (const port of ports) {
        port.postMessage(
          table,
          port === ports.at(-1) ? [layout.bytes.buffer as ArrayBuffer, ...buffersOf(series)] : [],
        );
      }
      return { ...facts, sourceKey: await sourceKey };
    });
    return this.transfer(outcome, buffersOf(outcome.value?.series ?? []));
  }

  /** Null if the file is no project. */
  readProject(file: Blob): Promise<Attempt<{ project: Project; source: Blob } | null>> {
    return attempt(async () => {
      const [bytes, { isProject, readProject }] = await Promise.all([bytesOf(file), archives()]);
      if (!isProject(bytes)) return null;
      const { project, source } = readProject(bytes);
      return { project, source: new Blob([source as Uint8Array<ArrayBuffer>]) };
    });
  }

  writeProject(project: Project, source: Blob): Promise<Attempt<Blob>> {
    return attempt(async () => new Blob([(await archives()).writeProject(project, await bytesOf(source))]));
  }

  /** A project from the browser's store, which another release may have written. */
  checkProject(stored: unknown): Promise<Attempt<Project>> {
    return attempt(async () => (await import("../../project/check.ts")).checkProject(stored));
  }

  /** From an edit list's own file, or from the scenario that a project was showing. */
  readEdits(file: Blob): Promise<Attempt<EditList>> {
    return attempt(async () => {
      const [bytes, { readEditList }] = await Promise.all([bytesOf(file), import("../../project/edits.ts")]);
      return readEditList(bytes);
    });
  }
}

async function readerFor(
  bytes: Uint8Array,
): Promise<(bytes: Uint8Array, options: ReadOptions, onProgress: Progress) => Table> {
  return isZip(bytes)
    ? (await import("../../io/xlsx/read/read.ts")).readWorkbook
    : (await import("../../io/read-delimited.ts")).readDelimited;
}

async function bytesOf(file: Blob): Promise<Uint8Array<ArrayBuffer>> {
  checkBytes(file.size);
  return new Uint8Array(await file.arrayBuffer());
}

function buffersOf(series: readonly Series[]): ArrayBuffer[] {
  return series.map(({ values }) => values.buffer as ArrayBuffer);
}
