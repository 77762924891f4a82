import { extname, format, join, parse } from "node:path";
import { InputError } from "../errors.ts";
import type { Table } from "../io/table.ts";
import { allowsMacros } from "../io/xlsx/macros.ts";
import { PROJECT_EXTENSION } from "../project/project.ts";
import type { Destination } from "./destinations.ts";
import type { Document } from "./document.ts";
import { STANDARD } from "./files.ts";

const NAME = "{name}";
const FLAGS = { output: "-o", report: "--report", log: "--log", project: "--project" } as const;

/** Where one take of one file goes. Without `output`, the table goes to standard output. */
type Paths = Partial<Record<keyof typeof FLAGS, string>>;

export interface PathOptions extends Paths {
  outDir?: string;
  variants?: number;
}

type OutputKind = "text" | "xlsx" | "xlsm";

const TEXT = [".csv", ".tsv", ".txt", ".dat"];
const UNWRITTEN = [".xls", ".xlsb", ".ods", ".numbers"];

/** Refuses flags that would send several results to one place. */
export function checkPathOptions(options: PathOptions, fileCount: number): void {
  const isPrinted = !options.outDir && (!options.output || options.output === STANDARD);
  if (options.variants && isPrinted)
    throw new InputError("--variants writes several files. Name them with -o.");
  if (fileCount === 1) return;
  if (isPrinted)
    throw new InputError("Several files need a folder for their results. Name it with --out-dir.");
  const shared = destinationsIn(options).find(({ path }) => !path.includes(NAME));
  if (shared) {
    const orFolder = shared.flag === "-o" ? ", or use --out-dir" : "";
    throw new InputError(`${shared.flag} names one file for several results. Put ${NAME} in it${orFolder}.`);
  }
}

/** One set of paths for each take. */
export function pathsFor(file: string, document: Document, options: PathOptions): Paths[] {
  const { outDir, variants } = options;
  const kind = kindOfSource(document.table);
  const { name, ext } = parse(file === STANDARD ? document.name : file);
  const ownExtension = kind === "text" ? ".csv" : `.${kind}`;
  const extension = document.project || file === STANDARD ? ownExtension : ext;
  return Array.from({ length: variants ?? 1 }, (_, take) => {
    const numbered = (path: string): string => {
      const { dir, name, ext } = parse(path);
      return variants ? format({ dir, name: `${name}-${take + 1}`, ext }) : path;
    };
    const fill = (path?: string): string | undefined => path && numbered(path.replaceAll(NAME, () => name));
    const output = options.output === STANDARD ? undefined : fill(options.output);
    return {
      output: outDir ? numbered(join(outDir, name + extension)) : output,
      report: fill(options.report),
      log: fill(options.log),
      project: fill(options.project),
    };
  });
}

export function destinationsIn(paths: Paths): Destination[] {
  return (Object.keys(FLAGS) as (keyof Paths)[]).flatMap((key) =>
    paths[key] ? { flag: FLAGS[key], path: paths[key] } : [],
  );
}

export function kindOfSource({ workbook }: Table): OutputKind {
  if (!workbook) return "text";
  return allowsMacros(workbook.bytes) ? "xlsm" : "xlsx";
}

/** The output's extension decides; without a telling one, the file stays what it was. */
export function kindOfOutput(path: string | undefined, source: OutputKind): OutputKind {
  const extension = extname(path ?? "").toLowerCase();
  if (UNWRITTEN.includes(extension)) {
    throw new InputError(
      `Reweave does not write ${extension} files. End the output's name in .xlsx or .csv.`,
    );
  }
  if (extension === PROJECT_EXTENSION) {
    throw new InputError("-o writes the edited table. Save a project with --project.");
  }
  if (extension === ".xlsx" && source === "xlsm") {
    throw new InputError(
      "The workbook may hold macros, so Excel would not open it as .xlsx. Name the output .xlsm.",
    );
  }
  if (extension === ".xlsx") return "xlsx";
  if (extension === ".xlsm") return "xlsm";
  return TEXT.includes(extension) ? "text" : source;
}
