import type { StoredList } from "./edits/list.ts";
import { withPool } from "./generate/pool/node-pool.ts";
import type { Table } from "./io/table.ts";
import { type Applied, type ApplyOptions, applyOn } from "./library/apply.ts";
import { nodeHost } from "./model/onnx/node.ts";

export * from "./library/portable.ts";

/**
 * Applies an edit list to a table from `readTable`. Throws InputError for a bad list or model, and ConflictError
 * for edits that cannot all hold. If a shipped model fails, the fitted prior does the work and a warning says so.
 */
export function applyEdits(table: Table, edits: StoredList, options: ApplyOptions = {}): Promise<Applied> {
  return withPool(options, (pool) => applyOn(nodeHost, table, edits, options, pool));
}
