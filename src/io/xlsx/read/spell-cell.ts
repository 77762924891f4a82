import { quoted } from "../../../phrases.ts";
import { cellKindOf, opensComment } from "../../layout/cell-kind.ts";
import { isMissingMarker } from "../../numbers/missing.ts";
import { inert, quoteField } from "../../text/fields.ts";
import type { Book } from "../format/book.ts";
import { type Format, GENERAL, isTemporal } from "../format/formats.ts";
import { spellSerial } from "../format/serial.ts";
import type { Cell } from "../format/sheet-rows.ts";
import { spellStored } from "../format/stored-number.ts";
import { damaged } from "../format/xml.ts";

const SHORTEST = /^-?(?:[1-9]\d*|(?:0|[1-9]\d*)\.\d*[1-9])$/;

export function formatAt(style: number, { formats }: Book): Format {
  return formats[style] ?? GENERAL;
}

export function holdsNumber({ type, value }: Cell): boolean {
  return type === "n" && value !== undefined && value.trim() !== "";
}

/** A cell as a field of comma-separated text. */
export function spellCell(cell: Cell, book: Book): string {
  const { type, value = "" } = cell;
  if (value.trim() === "") return "";
  switch (type) {
    case "n":
      return spellNumber(value, formatAt(cell.style, book), book);
    case "s": {
      const text: string | undefined = book.strings[Number(value)];
      if (text === undefined) throw damaged("a cell's text is absent");
      return spellText(text);
    }
    case "b":
      return /1|true/i.test(value) ? "TRUE" : "FALSE";
    case "e":
      return isMissingMarker(value) && !opensComment(value) ? value : "#N/A";
    case "d": {
      const isDay = formatAt(cell.style, book).kind === "date";
      return spellText((isDay ? value.replace(/T00:00:00(?:\.0+)?Z?$/, "") : value).replace("T", " "));
    }
    case "str":
    case "inlineStr":
      return spellText(value);
    default:
      throw damaged(`a cell has the unknown type ${quoted(type)}`);
  }
}

function spellNumber(stored: string, format: Format, { system }: Book): string {
  if (format.kind === "number" && stored.length <= 15 && SHORTEST.test(stored)) return stored;
  const value = Number(stored);
  if (!Number.isFinite(value)) {
    if (/^[-+]?(?:nan|inf|infinity)$/i.test(stored)) return "#NUM!";
    throw damaged(`${quoted(stored)} is stored as a number`);
  }
  const time = isTemporal(format) ? spellSerial(value, format, system) : null;
  return time ?? spellStored(stored, format.kind === "percent");
}

function spellText(stored: string): string {
  // Without line breaks, a line of the text is a row of the sheet.
  const text = stored.replace(/\p{Cc}+/gu, " ").trim();
  // The text may be exported as CSV, where a spreadsheet would run what was only a string.
  if (inert(text) !== text && cellKindOf(text) === "text") return quoteField(inert(text), ",");
  // Bare apostrophes would be taken for quotes.
  return quoteField(text, ",", text.startsWith("'"));
}
