import { decodeXml, encodeXml } from "./format/xml.ts";
import { unzip, zip } from "./zip.ts";

const TYPES = "[Content_Types].xml";
const PLAIN = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml";
const MACRO_ENABLED = "application/vnd.ms-excel.sheet.macroEnabled.main+xml";

/** Whether a workbook says that it is an .xlsm file. Excel refuses one whose name says otherwise. */
export function allowsMacros(bytes: Uint8Array): boolean {
  const types = unzip(bytes, (name) => name === TYPES)[TYPES];
  return types !== undefined && decodeXml(types).includes(MACRO_ENABLED);
}

/** The same workbook, fit to be named .xlsm. */
export function asMacroEnabled(bytes: Uint8Array): Uint8Array {
  if (allowsMacros(bytes)) return bytes;
  const parts = unzip(bytes);
  if (TYPES in parts) parts[TYPES] = encodeXml(decodeXml(parts[TYPES]).replace(PLAIN, MACRO_ENABLED));
  return zip(parts);
}
