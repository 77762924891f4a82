import { checkEditList } from "./edits/parse.ts";
import type { EditList } from "./edits/schema.ts";
import { Editor } from "./engine/editor.ts";
import type { Result, RunOptions } from "./engine/engine.ts";
import { warningsIn } from "./engine/report.ts";
import type { ModelError } from "./errors.ts";
import { exportResult } from "./files/export.ts";
import { shippedNetworks } from "./runtime/node.ts";
import { type TextModelOptions, textEncoderFor } from "./runtime/text-model.ts";
import type { Table } from "./table/table.ts";

export interface Applied extends Result {
  /** The edited file, as text or as a workbook, whichever it was. */
  readonly bytes: Uint8Array;
  readonly warnings: readonly string[];
}

/**
 * Applies an edit list to a table from `readTable`. Throws InputError for a bad list, and ConflictError for
 * edits that cannot all hold. If the model fails, the fitted prior does the work and a warning says so.
 */
export async function applyEdits(
  table: Table,
  edits: EditList,
  options: RunOptions & TextModelOptions = {},
): Promise<Applied> {
  const list = checkEditList(edits);
  const warnings: string[] = [];
  const networks = { ...shippedNetworks, text: await textEncoderFor(options) };
  const editor = new Editor(table, networks, (error) => warnings.push(withoutModel(error)));
  const result = await editor.apply(list, options);
  const written = exportResult(editor, list, result, { format: table.workbook ? "xlsx" : "text" });
  return {
    ...result,
    bytes: written.bytes,
    warnings: [...warnings, ...warningsIn(result.report), ...written.warnings],
  };
}

export function withoutModel({ message, network }: ModelError): string {
  if (network === "text")
    return `${message} Notes that state an amount still work. For the rest, name a folder that holds a copy with --text-model, or textModel in the library.`;
  return `${message} Constraints still hold, but the result comes from the fitted prior alone.`;
}
