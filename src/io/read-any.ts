import { InputError } from "../errors.ts";
import type { Progress } from "../progress.ts";
import { readTable } from "./read.ts";
import type { ReadOptions, Table } from "./table.ts";
import { isZip } from "./xlsx/detect.ts";
import { readWorkbook } from "./xlsx/read.ts";

/** Reads delimited text or an .xlsx workbook. Throws InputError, or AmbiguityError where an option must settle it. */
export function readAnyTable(bytes: Uint8Array, options: ReadOptions = {}, onProgress?: Progress): Table {
  if (!ArrayBuffer.isView(bytes))
    throw new InputError("The file must be given as a Uint8Array of its bytes.");
  return (isZip(bytes) ? readWorkbook : readTable)(bytes, options, onProgress);
}
