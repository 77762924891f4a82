import { InputError } from "../../../errors.ts";

import { cellName } from "../format/reference.ts";
import { storeNumber } from "../format/stored-number.ts";
import { escapeXml } from "../format/xml.ts";

/** What to store in a cell. `stored` is empty for a cell that keeps only its style. */
export interface Content {
  readonly type: "number" | "text" | "error";
  readonly stored: string;
  readonly style: number;
}

const LONGEST_TEXT = 32_767;

export function valueContent(value: number, isPercent: boolean, style: number): Content {
  return { type: "number", stored: storeNumber(value, isPercent), style };
}

/** `prefix` is that of the sheet's namespace. Text is always a string, so it is never run as a formula. */
export function cellXml(row: number, column: number, { type, stored, style }: Content, prefix = ""): string {
  const open = `<${prefix}c r="${cellName(row, column)}"${style > 0 ? ` s="${style}"` : ""}`;
  if (stored === "") return `${open}/>`;
  if (type !== "text") {
    return `${open}${type === "error" ? ' t="e"' : ""}><${prefix}v>${stored}</${prefix}v></${prefix}c>`;
  }
  if (stored.length > LONGEST_TEXT) {
    throw new InputError(
      `Cell ${cellName(row, column)} has more than the ${LONGEST_TEXT} characters that a workbook allows. Export as CSV.`,
    );
  }
  const text = escapeXml(stored).replace(
    /[^\P{Cc}\t\n]|[\ufffe\uffff]|_(?=x[\da-fA-F]{4}_)/gu,
    (sign) => `_x${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
  );
  return `${open} t="inlineStr"><${prefix}is><${prefix}t>${text}</${prefix}t></${prefix}is></${prefix}c>`;
}
