import { InputError } from "../errors.ts";
import type { Progress } from "../progress.ts";
import { readDelimited } from "./read-delimited.ts";
import type { ReadOptions, Table } from "./table.ts";
import { isZip } from "./xlsx/detect.ts";
import { readWorkbook } from "./xlsx/read/read.ts";

/** Reads delimited text or an .xlsx workbook. Throws InputError, or AmbiguityError where an option must settle it. */
export function readTable(bytes: Uint8Array, options: ReadOptions = {}, onProgress?: Progress): Table {
  if (!ArrayBuffer.isView(bytes))
    throw new InputError("The file must be given as a Uint8Array of its bytes.");
  if (isZip(bytes)) return readWorkbook(bytes, options, onProgress);
  const table = readDelimited(bytes, options, onProgress);
  // A copy, so that the caller may reuse or transfer its buffer.
  return { ...table, layout: { ...table.layout, bytes: new Uint8Array(bytes) } };
}
