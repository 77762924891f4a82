import { type Inspection, inspectTable } from "../io/inspect.ts";
import type { ReadOptions } from "../io/table.ts";
import { counted } from "../phrases.ts";
import { openDocument } from "./document.ts";
import { forEachFile } from "./failure.ts";
import { checkStandardInput, print, readInput } from "./files.ts";
import { printable } from "./progress.ts";

export async function inspectCommand(
  files: string[],
  options: ReadOptions & { json?: boolean },
): Promise<void> {
  checkStandardInput(files);
  const several = files.length > 1;
  const listed: object[] = [];
  await forEachFile(files, async (file) => {
    const inspection = inspectTable(openDocument(file, await readInput(file), options).table);
    if (!options.json)
      printLine([...(several ? [`${file}:`] : []), ...linesOf(inspection)].map(printable).join("\n"));
    else if (several) listed.push({ file, ...inspection });
    else printLine(JSON.stringify(inspection, null, 2));
  });
  if (options.json && several) printLine(JSON.stringify(listed, null, 2));
}

function linesOf({ rows, first, last, columns, warnings, summary }: Inspection): string[] {
  return [
    counted(rows, "row") + (first ? `, from ${first} to ${last}` : ""),
    summary,
    ...Object.entries(columns).map(
      ([name, { count, sum, kind }]) => `  ${name}: ${counted(count, "value")}, total ${sum} (${kind})`,
    ),
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
}

function printLine(text: string): void {
  print(`${text}\n`);
}
