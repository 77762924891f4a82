import type { StoredList } from "../edits/list.ts";
import { storedReport } from "../edits/list.ts";
import { checkEditList } from "../edits/parse.ts";
import { unmetIn } from "../edits/remarks.ts";
import type { Report } from "../edits/report.ts";
import { warningsIn } from "../edits/report.ts";
import { InputError } from "../errors.ts";
import type { RunOptions, Values } from "../evaluate/evaluator.ts";
import { Evaluator } from "../evaluate/evaluator.ts";
import { exportResult } from "../export/export.ts";
import type { Table } from "../io/table.ts";
import type { Networks } from "../model/networks/networks.ts";
import type { Host } from "../model/onnx/host.ts";
import { type ModelOptions, withNetworks, withoutModel } from "../model/onnx/models.ts";
import type { Pool } from "../model/pool.ts";

const LONGEST_BUSY_MS = 50;

export interface ApplyOptions extends RunOptions, ModelOptions {
  /** Accepts one sheet of values where new rows cannot go into a workbook. */
  readonly valuesOnly?: boolean;
  /** In Node, the threads that work on many series; by default one for each core, up to six. The result is the same. */
  readonly workers?: number;
}

export interface Applied {
  /** Only the series that the edits address. */
  readonly series: readonly Values[];
  readonly report: Report;
  /** The edited file, as text or as a workbook, whichever it was. */
  readonly bytes: Uint8Array;
  readonly warnings: readonly string[];
}

/** The library's `applyEdits`, in Node or in a page. */
export async function applyOn(
  host: Host,
  table: Table,
  edits: StoredList,
  options: ApplyOptions,
  pool?: Pool,
): Promise<Applied> {
  const { signal, onProgress } = options;
  signal?.throwIfAborted();
  if (!table?.layout) throw new InputError("The first argument must be a table from readTable.");
  const list = checkEditList(edits);
  const pause = pauser(signal);
  const warnings: string[] = [];
  return withNetworks(host, options, async (networks) => {
    const evaluator = new Evaluator(table, pausing(networks, pause), {
      pool,
      onModelLost: (error) => warnings.push(withoutModel(error)),
    });
    let reached = 0;
    const result = await evaluator.evaluate(list, {
      signal,
      onProgress: async (share, partial) => {
        // The engine starts again if it loses a network.
        reached = Math.max(reached, share || 0);
        await onProgress?.(reached, partial);
        await pause();
      },
    });
    const written = exportResult(table, await evaluator.datasetFor(list), list, result, {
      format: table.workbook ? "xlsx" : "text",
    });
    // Lists of version 1 were promised the values with a warning.
    if (written.valuesOnly && list.version > 1 && !options.valuesOnly)
      throw new InputError(
        `${written.valuesOnly} Set valuesOnly for a workbook of this sheet's values alone.`,
      );
    if (reached < 1) await onProgress?.(1);
    signal?.throwIfAborted();
    return {
      // Copies, since a series that no edit moved shares its array with the table.
      series: result.series.map(({ name, values }) => ({ name, values: values.slice() })),
      report: storedReport(list, result.report),
      bytes: written.bytes,
      warnings: [
        ...warnings,
        ...warningsIn(result.report),
        ...(list.version > 1 ? unmetIn(list, result.report) : []),
        ...written.warnings,
      ],
    };
  });
}

/** The engine never waits for anything but itself, so without pauses no timer or click could abort it. */
function pauser(signal?: AbortSignal): () => Promise<void> {
  let resumed = performance.now();
  return async () => {
    if (performance.now() - resumed > LONGEST_BUSY_MS) {
      await new Promise((resume) => setTimeout(resume));
      resumed = performance.now();
    }
    signal?.throwIfAborted();
  };
}

function pausing(networks: Networks, pause: () => Promise<void>): Networks {
  return Object.fromEntries(
    Object.entries(networks).map(([name, network]: [string, (input: unknown) => Promise<Float32Array>]) => [
      name,
      (input: unknown) => pause().then(() => network(input)),
    ]),
  );
}
