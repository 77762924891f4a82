import { format, join, parse } from "node:path";
import { InputError } from "../errors.ts";
import type { Destination } from "./destinations.ts";
import type { Document } from "./document.ts";
import { STANDARD } from "./files.ts";
import { kindOfSource } from "./output-kind.ts";

const NAME = "{name}";
const FLAGS = { output: "-o", report: "--report", log: "--log", project: "--project" } as const;

/** Where one take of one file goes. Without `output`, the table goes to standard output. */
type Paths = Partial<Record<keyof typeof FLAGS, string>>;

export interface PathOptions extends Paths {
  outDir?: string;
  variants?: number;
}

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
