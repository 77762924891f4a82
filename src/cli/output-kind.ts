import { extname } from "node:path";
import { InputError } from "../errors.ts";
import type { Table } from "../io/table.ts";
import { allowsMacros } from "../io/xlsx/macros.ts";
import { PROJECT_EXTENSION } from "../project/project.ts";

type OutputKind = "text" | "xlsx" | "xlsm";

const TEXT = [".csv", ".tsv", ".txt", ".dat"];
const UNWRITTEN = [".xls", ".xlsb", ".ods", ".numbers"];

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
