import { inspectTable } from "../table/inspect.ts";
import { counted } from "../table/phrases.ts";
import type { ReadOptions } from "../table/table.ts";
import { openDocument } from "./document.ts";
import { readInput } from "./files.ts";
import { printable } from "./printable.ts";

export async function inspectCommand(file: string, options: ReadOptions & { json?: boolean }): Promise<void> {
  const inspection = inspectTable(openDocument(file, await readInput(file), options).table);
  if (options.json) {
    console.log(JSON.stringify(inspection, null, 2));
    return;
  }
  const { rows, first, last, columns, warnings, summary } = inspection;
  const lines = [
    counted(rows, "row") + (first ? `, from ${first} to ${last}` : ""),
    summary,
    ...Object.entries(columns).map(
      ([name, { count, sum }]) => `  ${name}: ${counted(count, "value")}, total ${sum}`,
    ),
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
  console.log(lines.map(printable).join("\n"));
}
