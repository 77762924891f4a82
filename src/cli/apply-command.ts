import { format, parse, resolve } from "node:path";
import { applyEdits } from "../apply.ts";
import { parseEditList } from "../edits/parse.ts";
import { variantLists } from "../engine/takes.ts";
import { InputError } from "../errors.ts";
import { readTable } from "../table/read.ts";
import type { ReadOptions } from "../table/table.ts";
import { isSameFile, type Output, readInput, writeOutputs } from "./files.ts";

export interface ApplyOptions extends ReadOptions {
  edits: string;
  output?: string;
  report?: string;
  seed?: number;
  variants?: number;
}

export async function applyCommand(file: string, options: ApplyOptions): Promise<void> {
  const { output, report, variants } = options;
  await checkDestinations(file, options);
  const table = readTable(await readInput(file), options);
  const parsed = parseEditList(new TextDecoder().decode(await readInput(options.edits)));
  const list = { ...parsed, seed: options.seed ?? parsed.seed };

  const outputs: Output[] = [];
  const warnings = new Set(table.warnings);
  let printed: Uint8Array | undefined;
  for (const [index, variant] of (variants ? variantLists(list, variants) : [list]).entries()) {
    const applied = await applyEdits(table, variant);
    const pathFor = (path: string): string => (variants ? numbered(path, index + 1) : path);
    for (const warning of applied.warnings) warnings.add(warning);
    if (report)
      outputs.push({ path: pathFor(report), content: `${JSON.stringify(applied.report, null, 2)}\n` });
    if (output) outputs.push({ path: pathFor(output), content: applied.bytes });
    else printed = applied.bytes;
  }
  await writeOutputs(outputs);
  if (printed) process.stdout.write(printed);
  for (const warning of warnings) console.error(`Warning: ${warning}`);
}

async function checkDestinations(
  file: string,
  { edits, output, report, variants }: ApplyOptions,
): Promise<void> {
  if (variants && !output) throw new InputError("--variants writes several files. Name them with -o.");
  if (output && report && resolve(output) === resolve(report)) {
    throw new InputError("-o and --report name the same file. Give each its own.");
  }
  // Editing a file in place is a fair request; any other overlap would destroy an input.
  for (const [destination, input] of [
    [report, file],
    [report, edits],
    [output, edits],
  ]) {
    if (destination && input && (await isSameFile(destination, input))) {
      throw new InputError(`Writing to ${destination} would destroy an input. Choose another path.`);
    }
  }
}

function numbered(path: string, number: number): string {
  const { dir, name, ext } = parse(path);
  return format({ dir, name: `${name}-${number}`, ext });
}
