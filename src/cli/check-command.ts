import { FAULT_KINDS } from "../check/finding.ts";
import { formatSpan } from "../data/format.ts";
import type { ReadOptions, Table } from "../io/table.ts";
import { checkTable } from "../library/check.ts";
import { groupBy } from "../math/vector.ts";
import { counted, formatList } from "../phrases.ts";
import { readEditList, scenarioOf } from "../project/edits.ts";
import { openDocument } from "./document.ts";
import { checkStandardInput, print, readInput } from "./files.ts";
import { eraseProgressBar, printable, progressBar, say } from "./progress.ts";

export async function checkCommand(
  file: string,
  options: ReadOptions & { json?: boolean; sensitivity?: number; holidays?: string; edits?: string },
): Promise<void> {
  checkStandardInput([file, options.edits ?? ""]);
  const { table, name, project } = openDocument(file, await readInput(file), options);
  for (const warning of table.warnings) say(`Warning: ${warning}`);
  const list =
    options.edits === undefined
      ? project && scenarioOf(project).list
      : readEditList(await readInput(options.edits));
  const checked = await checkTable(table, {
    calendar: { ...list?.calendar, holidays: options.holidays ?? list?.calendar?.holidays },
    sensitivity: options.sensitivity,
    onProgress: progressBar(name),
  });
  eraseProgressBar();
  const text = options.json
    ? JSON.stringify(checked, null, 2)
    : linesOf(table, checked).map(printable).join("\n");
  print(`${text}\n`);
}

function linesOf(table: Table, { findings }: Awaited<ReturnType<typeof checkTable>>): string[] {
  const columns = counted(table.series.length, "column");
  if (findings.length === 0) return [`No spikes, stuck values, jumps or gaps found in ${columns}.`];
  const byColumn = groupBy(findings, ({ column }) => column);
  const lines = table.series.flatMap((series) => {
    const own = byColumn.get(series.name) ?? [];
    const listed = own.map((one) => `  ${one.kind.padEnd(5)}  ${formatSpan(series, one)}: ${one.why}`);
    return own.length > 0 ? [series.name, ...listed] : [];
  });
  const byKind = groupBy(findings, ({ kind }) => kind);
  const counts = FAULT_KINDS.filter((kind) => byKind.has(kind)).map((kind) =>
    counted(byKind.get(kind)?.length ?? 0, kind === "flat" ? "flat run" : kind),
  );
  return [...lines, `${formatList(counts)} in ${byColumn.size} of ${columns}.`];
}
