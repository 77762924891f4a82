import { withValues } from "../data/dataset.ts";
import { withKind } from "../data/kinds/kind.ts";
import type { Period } from "../data/periods.ts";
import type { Series } from "../data/series.ts";
import { unmetIn } from "../edits/remarks.ts";
import { guessesIn, warningsIn } from "../edits/report.ts";
import { labelsAmong, measureOf, measuresAmong } from "../edits/several.ts";
import { Evaluator } from "../evaluate/evaluator.ts";
import { summaryOf } from "../export/summary.ts";
import type { ReadOptions } from "../io/table.ts";
import { openWarnings } from "../io/time/open-warnings.ts";
import { groupBy } from "../math/vector.ts";
import { shippedNetworks } from "../model/onnx/node.ts";
import { formatList, quoted } from "../phrases.ts";
import { readEditList, scenarioOf } from "../project/edits.ts";
import { unpackResult } from "../project/result.ts";
import type { Document } from "./document.ts";
import { openDocument } from "./document.ts";
import { checkStandardInput, print, readInput } from "./files.ts";
import { eraseProgressBar, progressBar, say } from "./progress.ts";

interface SummaryFlags extends ReadOptions {
  by?: string[];
  period?: Period;
  mean?: boolean;
  edits?: string;
  scenario?: string;
}

export async function summaryCommand(file: string, flags: SummaryFlags): Promise<void> {
  checkStandardInput([file, flags.edits ?? ""]);
  const document = openDocument(file, await readInput(file), flags);
  const series = await editedSeries(document, flags);
  const known = labelsAmong(series);
  const by = (flags.by ?? []).flatMap((names) =>
    known.has(names) ? names : names.split(",").map((name) => name.trim()),
  );
  const levels = [...groupBy(measuresAmong(series), measureOf)]
    .filter(([, own]) => own.every(({ kind }) => kind !== "amount" && kind !== "cumulative"))
    .map(([name]) => quoted(name));
  const text = summaryOf(series, { ...flags, by });
  if (levels.length > 0 && flags.period && !flags.mean)
    say(
      `Warning: These are sums, though ${formatList(levels)} may not add up over time. --mean gives means.`,
    );
  print(text);
}

/** A project has the values that it was saved with. */
async function editedSeries(
  { table, project, name }: Document,
  { edits, scenario }: SummaryFlags,
): Promise<readonly Series[]> {
  const saved = project && edits === undefined ? scenarioOf(project, scenario) : undefined;
  const list = edits === undefined ? saved?.list : readEditList(await readInput(edits), scenario);
  for (const warning of openWarnings(table.warnings, list?.calendar)) say(`Warning: ${warning}`);
  if (!list) return table.series;
  const evaluator = new Evaluator(table, shippedNetworks);
  const result = saved?.result
    ? await unpackResult(saved.result, list, table)
    : await evaluator.evaluate(list, { onProgress: progressBar(name) });
  eraseProgressBar();
  for (const warning of [
    ...warningsIn(result.report),
    ...unmetIn(list, result.report),
    ...guessesIn(result.report),
  ])
    say(`Warning: ${warning}`);
  return withValues(await evaluator.datasetFor(list), result.series).series.map((one) =>
    withKind(one, list.kinds),
  );
}
