import { isDeepStrictEqual } from "node:util";
import type { Dataset } from "../data/dataset.ts";
import { storedReport } from "../edits/list.ts";
import type { EditList } from "../edits/registry.ts";
import { unmetIn } from "../edits/remarks.ts";
import { fitToFile } from "../edits/replay.ts";
import { guessesIn, warningsIn } from "../edits/report.ts";
import { InputError } from "../errors.ts";
import { withCalendar } from "../evaluate/calendar.ts";
import type { Result } from "../evaluate/evaluator.ts";
import { Evaluator } from "../evaluate/evaluator.ts";
import { variantLists } from "../evaluate/takes.ts";
import { exportResult } from "../export/export.ts";
import type { ReadOptions } from "../io/table.ts";
import { openWarnings } from "../io/time/open-warnings.ts";
import { asMacroEnabled } from "../io/xlsx/macros.ts";
import type { Networks } from "../model/networks/networks.ts";
import { withoutModel } from "../model/onnx/models.ts";
import type { Pool } from "../model/pool.ts";
import { writeProject } from "../project/archive.ts";
import { scenarioOf } from "../project/edits.ts";
import { FIRST_SCENARIO, PROJECT_FORMAT } from "../project/project.ts";
import { packResult, unpackResult } from "../project/result.ts";
import { editedSheets, inScenario, type OtherSheets, remarksOnSheets } from "../project/sheets.ts";
import { type DestinationGuard, isSamePath } from "./destinations.ts";
import { type Document, openDocument } from "./document.ts";
import { type NoteSources, withEvidence } from "./evidence.ts";
import { makeFolder, type Output, print, readInput, writeOutputs } from "./files.ts";
import { destinationsIn, kindOfOutput, kindOfSource, type PathOptions, pathsFor } from "./output-paths.ts";
import { eraseProgressBar, progressBar, say } from "./progress.ts";

export interface ApplyFlags extends ReadOptions, PathOptions {
  edits?: string;
  scenario?: string;
  flags?: boolean;
  valuesOnly?: boolean;
  skipUnplaced?: boolean;
  seed?: number;
  workers?: number;
  model?: string;
  textModel?: string;
  notes?: string;
  notesColumn?: string;
}

/** What the files of one call share. */
interface Call {
  readonly flags: ApplyFlags;
  /** Null where each file is a project that brings its own. */
  readonly list: EditList | null;
  readonly evidence: NoteSources;
  readonly networks: Networks;
  readonly pool?: Pool;
  readonly guard: DestinationGuard;
}

/** Writes all of one file's results, or none. */
export async function applyToFile(file: string, prefix: string, call: Call): Promise<void> {
  const { flags, networks, pool, guard } = call;
  const document = openDocument(file, await readInput(file), flags);
  const takes = pathsFor(file, document, flags);
  const source = kindOfSource(document.table);
  const kind = kindOfOutput(takes[0].output, source);
  const destinations = takes.flatMap(destinationsIn);
  // The shell may have sent standard output to one of the files.
  if (!takes[0].output) destinations.unshift({ flag: "Standard output", path: "/dev/stdout" });
  const inPlace = !flags.variants && !flags.outDir && !document.project && kind === source;
  await guard.check(destinations, inPlace ? file : undefined);

  const warnings = new Set<string>();
  const evaluator = new Evaluator(document.table, networks, {
    pool,
    onModelLost: (error) => warnings.add(withoutModel(error)),
  });
  const { list, saved } = await listFor(document, evaluator, call, warnings);
  const others = otherSheetsOf(document, call);
  const edited = await editedSheets(document.source, others, networks);
  for (const warning of edited.warnings) warnings.add(warning);
  const showProgress = progressBar(document.name);
  const outputs: Output[] = [];
  let printed: Uint8Array | undefined;
  let previous: Result | undefined;
  for (const [take, variant] of takesOf(list, flags.variants).entries()) {
    const { output, report, log, project } = takes[take];
    const onProgress = (share: number): void => showProgress((take + (share || 0)) / takes.length);
    onProgress(0);
    const result = (take === 0 && saved) || (await evaluator.evaluate(variant, { onProgress }));
    if (isDeepStrictEqual(result.series, previous?.series))
      warnings.add("Some variants are the same, because the edits leave nothing to chance.");
    previous = result;
    const dataset = await evaluator.datasetFor(variant);
    const written = exportResult(
      document.table,
      dataset,
      variant,
      result,
      {
        format: kind === "text" ? "text" : "xlsx",
        flags: flags.flags,
      },
      edited.sheets,
    );
    if (written.valuesOnly && output && isSamePath(output, file)) {
      throw new InputError(
        `The new rows or columns do not fit into the workbook, and writing its values alone over ${file} would lose its formulas and other sheets. Choose another path.`,
      );
    }
    // Lists of version 1 were promised the values with a warning.
    if (written.valuesOnly && variant.version > 1 && !flags.valuesOnly)
      throw new InputError(
        `${written.valuesOnly} Give --values-only for a workbook of this sheet's values alone, or write CSV.`,
      );
    const bytes = kind === "xlsm" ? asMacroEnabled(written.bytes) : written.bytes;
    for (const warning of [
      ...warningsIn(result.report),
      ...unmetIn(variant, result.report),
      ...guessesIn(result.report),
      ...remarksOnSheets(
        others,
        document.table,
        (kind !== "text" || source === "text") && !written.valuesOnly,
      ),
      ...written.warnings,
    ])
      warnings.add(warning);
    const add = (path: string | undefined, content: () => Output["content"]): void => {
      if (path) outputs.push({ path, content: content() });
    };
    add(report, () => `${JSON.stringify(storedReport(variant, result.report), null, 2)}\n`);
    add(log, () => exportResult(document.table, dataset, variant, result, { format: "log" }).bytes);
    add(project, () => projectOf(document, evaluator, dataset, variant, result, others));
    add(output, () => bytes);
    if (!output) printed = bytes;
  }
  eraseProgressBar();
  if (flags.outDir) await makeFolder(flags.outDir);
  await writeOutputs(outputs);
  await guard.recordWritten(destinations, file);
  if (printed) print(printed);
  for (const warning of new Set([...openWarnings(document.table.warnings, list.calendar), ...warnings]))
    say(`${prefix}Warning: ${warning}`);
}

function otherSheetsOf({ project }: Document, { list, flags }: Call): OtherSheets {
  if (!project) return { sheets: [], scenario: FIRST_SCENARIO };
  // Beside --edits, --scenario picks from that file.
  return {
    sheets: project.otherSheets ?? [],
    scenario: scenarioOf(project, list ? undefined : flags.scenario).name,
  };
}

function takesOf(list: EditList, variants: number | undefined): EditList[] {
  if (!variants) return [list];
  if ((list.seed ?? 0) > Number.MAX_SAFE_INTEGER - (variants - 1))
    throw new InputError(
      "Variants count up from the seed, and this one is too large. Give a smaller --seed.",
    );
  return variantLists(list, variants);
}

/** The list to apply, with the result that a project saved for it, if it is run just as it was saved. */
async function listFor(
  { project, options, table }: Document,
  evaluator: Evaluator,
  call: Call,
  warnings: Set<string>,
): Promise<{ list: EditList; saved: Result | null }> {
  const { scenario, seed, skipUnplaced, model } = call.flags;
  const own = project && !call.list ? scenarioOf(project, scenario) : null;
  const given = call.list ?? own?.list;
  if (!given) throw new InputError("There are no edits to apply. Name their file with --edits.");
  const seeded = { ...given, seed: seed ?? given.seed };
  const { list: fitted, skipped } = skipUnplaced
    ? await fitToFile(seeded, await withCalendar(evaluator.dataset, seeded.calendar))
    : { list: seeded, skipped: [] };
  for (const message of skipped) warnings.add(`Skipped. ${message}`);
  const list = withEvidence(fitted, table, call.evidence, warnings);
  // Another reading can move the times and leave the values, which are all that a saved result checks.
  const isAsSaved = (list.seed ?? 0) === (given.seed ?? 0) && isDeepStrictEqual(options, project?.options);
  if (!own?.result || !isAsSaved || model !== undefined || skipped.length > 0 || list !== fitted)
    return { list, saved: null };

  try {
    const saved = await unpackResult(own.result, list, evaluator.dataset);
    evaluator.cache.pieces = saved.pieces;
    return { list, saved };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.add(`${error.message} The edits were applied afresh.`);
    return { list, saved: null };
  }
}

function projectOf(
  { name, options, source }: Document,
  evaluator: Evaluator,
  dataset: Dataset,
  list: EditList,
  result: Result,
  others: OtherSheets,
): Uint8Array {
  const packed = packResult(result, evaluator.cache.pieces, dataset.series);
  const scenarios = [{ name: FIRST_SCENARIO, list, result: packed }];
  const otherSheets = inScenario(others).map((sheet) => ({
    ...sheet,
    scenarios: [{ ...sheet.scenarios[0], name: FIRST_SCENARIO }],
  }));
  return writeProject({ ...PROJECT_FORMAT, name, options, scenarios, active: 0, otherSheets }, source);
}
