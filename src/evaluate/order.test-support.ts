import { readFileSync } from "node:fs";
import type { Dataset } from "../data/dataset.ts";
import { withValues } from "../data/dataset.ts";
import type { Position } from "../data/positions.ts";
import { spanBetween } from "../data/positions.ts";
import { changedRows, rowsOf } from "../data/spans.ts";
import { numberingOf, storedReport } from "../edits/list.ts";
import { checkEditList } from "../edits/parse.ts";
import { indexedAs } from "../edits/placing.ts";
import { remarkOn } from "../edits/remarks.ts";
import { ConflictError } from "../errors.ts";
import { readTable } from "../io/read.ts";
import { sum } from "../math/vector.ts";
import type { Networks } from "../model/networks/networks.ts";
import { shippedNetworks } from "../model/onnx/node.ts";
import { Evaluator } from "./evaluator.ts";

export const faultFile = (name: string) => readTable(readFileSync(`fixtures/faults/${name}.csv`));

/** A stored list of version 2, applied with the real models unless others are given. */
export async function applied(
  dataset: Dataset,
  edits: unknown[],
  networks: Networks = shippedNetworks,
  version = 2,
) {
  const list = checkEditList({ version, edits });
  const evaluator = new Evaluator(dataset, networks);
  const result = await evaluator.evaluate(list);
  const all = withValues(await evaluator.datasetFor(list), result.series).series;
  const named = (column?: string) => all.find(({ name }) => name === column) ?? all[0];
  const cells = (from?: Position, to = from, column?: string) =>
    rowsOf(named(column).values, spanBetween(indexedAs(named(column), 2), from, to));
  return {
    values: all[0].values,
    report: storedReport(list, result.report).edits,
    remarks: list.edits.map((_, index) =>
      remarkOn(list.edits, index, result.report.edits[index], numberingOf(list.edits)),
    ),
    changed: [...changedRows((await evaluator.datasetFor(list)).series[0].values, all[0].values)],
    cells,
    total: (from?: Position, to = from, column?: string) => sum(cells(from, to, column)),
  };
}

export const on = (from: Position, to = from) => ({ from, to });

export async function clashOf(...inputs: Parameters<typeof applied>): Promise<ConflictError> {
  const error = await applied(...inputs).catch((thrown) => thrown);
  if (error instanceof ConflictError) return error;
  throw error instanceof Error ? error : new Error("The edits did not clash.");
}
