import { format, parse } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { withoutModel } from "../apply.ts";
import { fitToFile } from "../edits/replay.ts";
import type { EditList } from "../edits/schema.ts";
import { Editor } from "../engine/editor.ts";
import type { Result } from "../engine/engine.ts";
import { warningsIn } from "../engine/report.ts";
import { variantLists } from "../engine/takes.ts";
import { InputError } from "../errors.ts";
import { exportResult } from "../files/export.ts";
import { writeProject } from "../project/archive.ts";
import { readEditList, scenarioOf } from "../project/edits.ts";
import { FIRST_SCENARIO, PROJECT_FORMAT } from "../project/project.ts";
import { packResult, unpackResult } from "../project/result.ts";
import { shippedNetworks } from "../runtime/node.ts";
import { textEncoderFor } from "../runtime/text-model.ts";
import type { ReadOptions } from "../table/table.ts";
import { asMacroEnabled } from "../workbook/macros.ts";
import { checkDestinations, isSamePath } from "./destinations.ts";
import { type Document, openDocument } from "./document.ts";
import { type Output, readInput, writeOutputs } from "./files.ts";
import { kindOfOutput, kindOfSource } from "./output-kind.ts";
import { printable } from "./printable.ts";
import { downloadProgress } from "./progress.ts";

export interface ApplyOptions extends ReadOptions {
  edits?: string;
  scenario?: string;
  output?: string;
  report?: string;
  log?: string;
  project?: string;
  flags?: boolean;
  skipUnplaced?: boolean;
  seed?: number;
  variants?: number;
  textModel?: string;
}

export async function applyCommand(file: string, options: ApplyOptions): Promise<void> {
  const { output, report, log, project, flags, variants } = options;
  if (variants && !output) throw new InputError("--variants writes several files. Name them with -o.");
  const document = openDocument(file, await readInput(file), options);
  const { table } = document;
  const pathFor = (path: string, index: number): string => (variants ? numbered(path, index + 1) : path);
  const source = kindOfSource(table);
  const kind = kindOfOutput(output, source);
  const named = Object.entries({
    "-o": output,
    "--report": report,
    "--log": log,
    "--project": project,
  }).flatMap(([flag, path]) =>
    path ? Array.from({ length: variants ?? 1 }, (_, index) => ({ flag, path: pathFor(path, index) })) : [],
  );
  // The shell may have sent standard output to one of the files.
  await checkDestinations(output ? named : [{ flag: "Standard output", path: "/dev/stdout" }, ...named], {
    file,
    edits: options.edits,
    inPlace: !variants && !document.project && kind === source,
  });

  const warnings = new Set(table.warnings);
  const text = await textEncoderFor({ textModel: options.textModel, onDownload: downloadProgress() });
  const editor = new Editor(table, { ...shippedNetworks, text }, (error) =>
    warnings.add(withoutModel(error)),
  );
  const { list, saved } = await listFor(document, editor, options, warnings);
  const outputs: Output[] = [];
  let printed: Uint8Array | undefined;
  for (const [index, variant] of (variants ? variantLists(list, variants) : [list]).entries()) {
    const result = (index === 0 && saved) || (await editor.apply(variant));
    const add = (path: string | undefined, content: () => Output["content"]): void => {
      if (path) outputs.push({ path: pathFor(path, index), content: content() });
    };
    const written = exportResult(editor, variant, result, {
      format: kind === "text" ? "text" : "xlsx",
      flags,
    });
    if (written.valuesOnly && output && isSamePath(output, file)) {
      throw new InputError(
        `The new rows or columns do not fit into the workbook, and writing its values alone over ${file} would lose its formulas and other sheets. Choose another path.`,
      );
    }
    const bytes = kind === "xlsm" ? asMacroEnabled(written.bytes) : written.bytes;
    for (const warning of [...warningsIn(result.report), ...written.warnings]) warnings.add(warning);
    add(report, () => `${JSON.stringify(result.report, null, 2)}\n`);
    add(log, () => exportResult(editor, variant, result, { format: "log" }).bytes);
    add(project, () => projectOf(document, editor, variant, result));
    add(output, () => bytes);
    if (!output) printed = bytes;
  }
  await writeOutputs(outputs);
  if (printed) process.stdout.write(printed);
  for (const warning of warnings) console.error(printable(`Warning: ${warning}`));
}

/** The list to apply, with the result that a project saved for it, if it is run just as it was saved. */
async function listFor(
  { project, options }: Document,
  editor: Editor,
  { edits, scenario, seed, skipUnplaced }: ApplyOptions,
  warnings: Set<string>,
): Promise<{ list: EditList; saved: Result | null }> {
  const own = project && edits === undefined ? scenarioOf(project, scenario) : null;
  const given = edits === undefined ? own?.list : readEditList(await readInput(edits), scenario);
  if (!given) throw new InputError("There are no edits to apply. Name their file with --edits.");
  const seeded = { ...given, seed: seed ?? given.seed };
  const { list, skipped } = skipUnplaced ? fitToFile(seeded, editor) : { list: seeded, skipped: [] };
  for (const message of skipped) warnings.add(`Skipped. ${message}`);
  // Another reading can move the times and leave the values, which are all that a saved result checks.
  const isAsSaved = (list.seed ?? 0) === (given.seed ?? 0) && isDeepStrictEqual(options, project?.options);
  if (!own?.result || !isAsSaved || skipped.length > 0) return { list, saved: null };
  const { series } = editor.tableFor(list);
  try {
    const saved = unpackResult(own.result, series, list.edits.length);
    editor.adopt(list, saved.memory);
    return { list, saved };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.add(`${error.message} The edits were applied afresh.`);
    return { list, saved: null };
  }
}

function projectOf(
  { name, options, source }: Document,
  editor: Editor,
  list: EditList,
  result: Result,
): Uint8Array {
  const packed = packResult(result, editor.memoryFor(list), editor.tableFor(list).series);
  const scenarios = [{ name: FIRST_SCENARIO, list, result: packed }];
  return writeProject({ ...PROJECT_FORMAT, name, options, scenarios, active: 0 }, source);
}

function numbered(path: string, number: number): string {
  const { dir, name, ext } = parse(path);
  return format({ dir, name: `${name}-${number}`, ext });
}
