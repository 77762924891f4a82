import { InputError } from "../../errors.ts";
import type { Encoding } from "../options.ts";
import type { ReadOptions } from "../table.ts";
import { decoderOf, guessCodePage } from "./code-page.ts";
import { checkBytes } from "./size-limits.ts";

/**
 * A file as a string of one character per code unit, still undecoded. Separators and digits are ASCII in
 * every encoding read here, so cells can be found and replaced without decoding the bytes around them.
 */
export interface Source {
  readonly units: string;
  /** Where the text starts, after any byte-order mark. */
  readonly start: number;
  readonly unitBytes: 1 | 2;
  decode(units: string): string;
}

const CHUNK_BYTES = 1 << 18;
/** Few enough to pass as the arguments of one call. */
const UNIT_CHUNK_BYTES = 1 << 14;
const NOT_ASCII = /[\u0080-\uffff]/;
const UTF8_OR_STRAY =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
const SAVE_AS_CSV = "Save the sheet as CSV and open that.";
const UNPACK = "Unpack it and open the CSV file inside.";
const SAVE_AS_UTF8 = "The file is UTF-32 text. Save it as UTF-8 and open that.";
const SIGNATURES: readonly (readonly [start: string, message: string])[] = [
  ["PK\x03\x04", `The file is a spreadsheet workbook or a zip archive, not text. ${SAVE_AS_CSV}`],
  ["\xd0\xcf\x11\xe0", `The file is an Excel workbook, not text. ${SAVE_AS_CSV}`],
  ["\x1f\x8b", `The file is compressed with gzip. ${UNPACK}`],
  ["%PDF-", "The file is a PDF document. Export its table as CSV and open that."],
  ["\xff\xfe\0\0", SAVE_AS_UTF8],
  ["\0\0\xfe\xff", SAVE_AS_UTF8],
];

export function detectEncoding(bytes: Uint8Array, options: ReadOptions): Encoding {
  checkBytes(bytes.length);
  const head = unitString(bytes.subarray(0, 4096));
  const signature = SIGNATURES.find(([start]) => head.startsWith(start));
  if (signature) throw new InputError(signature[1]);
  if (options.encoding) return options.encoding;
  if (head.startsWith("\xff\xfe")) return "utf-16le";
  if (head.startsWith("\xfe\xff")) return "utf-16be";

  // Digits and separators leave every other byte of UTF-16 zero.
  const zeros = [0, 0];
  let controls = 0;
  const length = textEnd(head);
  for (let i = 0; i < length; i++) {
    if (bytes[i] === 0) zeros[i % 2]++;
    if (bytes[i] < 9 || (bytes[i] > 13 && bytes[i] < 26)) controls++;
  }
  if (zeros[1] > length / 4 && zeros[0] < length / 40) return "utf-16le";
  if (zeros[0] > length / 4 && zeros[1] < length / 40) return "utf-16be";
  if (controls > length / 50) {
    throw new InputError("The file is binary, not text. Export the data as CSV and open that.");
  }
  return head.startsWith("\xef\xbb\xbf") || isUtf8(bytes) ? "utf-8" : guessCodePage(bytes, options);
}

export function openSource(bytes: Uint8Array, encoding: Encoding, options?: ReadOptions): Source {
  const decoder = decoderOf(encoding, options);
  if (encoding.startsWith("utf-16")) {
    const text = decoder(bytes.subarray(0, bytes.length - (bytes.length % 2)));
    const start = /^\ufeff*/.exec(text)?.[0].length ?? 0;
    return { units: text.slice(0, textEnd(text)), start, unitBytes: 2, decode: (units) => units };
  }
  const text = unitString(bytes, encoding);
  const western = decoderOf("windows-1252");
  const decode = (units: string) => {
    if (!NOT_ASCII.test(units)) return units;
    const cell = decoder(bytesOf(units));
    if (encoding !== "utf-8" || !cell.includes("\ufffd")) return cell;
    return units.replace(UTF8_OR_STRAY, (one) => (one.length > 1 ? decoder : western)(bytesOf(one)));
  };
  const start = /^(?:\xef\xbb\xbf)*/.exec(text)?.[0].length ?? 0;
  return { units: text.slice(0, textEnd(text)), start, unitBytes: 1, decode };
}

/** Encodes text whose characters are ASCII or came from a file in the same encoding. */
export function createEncoder(encoding: Encoding): (text: string) => ArrayLike<number> {
  if (encoding === "utf-8") {
    const encoder = new TextEncoder();
    return (text) => encoder.encode(text);
  }
  const known = new Map<string, readonly number[]>();
  const encodeUnit = (unit: string) => {
    const code = unit.charCodeAt(0);
    if (encoding === "utf-16le") return [code & 0xff, code >> 8];
    if (encoding === "utf-16be") return [code >> 8, code & 0xff];
    const bytes = code < 0x80 ? [code] : (known.get(unit) ?? searchCodePage(encoding, unit));
    known.set(unit, bytes);
    return bytes;
  };
  return (text) => text.split("").flatMap(encodeUnit);
}

/** The platform decodes code pages but cannot encode them, and a number holds few such characters. */
function searchCodePage(encoding: Encoding, character: string): number[] {
  const decode = decoderOf(encoding);
  for (let code = 0x80; code <= 0xffff; code = code === 0xff ? 0x8140 : code + 1) {
    const bytes = code > 0xff ? [code >> 8, code & 0xff] : [code];
    if (decode(Uint8Array.from(bytes)) === character) return bytes;
  }
  throw new Error(`${encoding} has no character ${character}.`);
}

/** Appending to a file with another program leaves a few stray bytes in what is still UTF-8. */
function isUtf8(bytes: Uint8Array): boolean {
  try {
    const decoder = new TextDecoder("utf-8", { fatal: true });
    for (let start = 0, end = 0; start < bytes.length; start = end) {
      end = start + CHUNK_BYTES;
      // A chunk may not end inside a character.
      while (end < start + CHUNK_BYTES + 3 && bytes[end] >> 6 === 2) end++;
      decoder.decode(bytes.subarray(start, end));
    }
    return true;
  } catch {
    let balance = 0;
    for (const [units] of unitString(bytes.subarray(0, 1e6)).matchAll(UTF8_OR_STRAY)) {
      balance += units.length > 1 ? 1 : -2;
    }
    return balance > 0;
  }
}

function bytesOf(units: string): Uint8Array {
  const bytes = new Uint8Array(units.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = units.charCodeAt(i) & 0xff;
  return bytes;
}

function unitString(bytes: Uint8Array, encoding: Encoding = "utf-8"): string {
  const ascii = new TextDecoder("utf-8", { ignoreBOM: true });
  const isDoubleByte = encoding !== "utf-8" && !encoding.startsWith("windows");
  const hideTrailBytes = isDoubleByte ? trailByteHider(encoding) : null;
  const chunks: string[] = [];
  for (let i = 0; i < bytes.length; i += UNIT_CHUNK_BYTES) {
    const piece = bytes.subarray(i, i + UNIT_CHUNK_BYTES);
    const chunk = hideTrailBytes?.(piece) ?? piece;
    const text = chunk instanceof Uint16Array ? "" : ascii.decode(chunk);
    const isAscii = text.length === chunk.length && !text.includes("\ufffd");
    chunks.push(isAscii ? text : Reflect.apply(String.fromCharCode, null, chunk));
  }
  return chunks.join("");
}

/** The second byte of a two-byte character may be that of | or \, so it is lifted out of ASCII. */
function trailByteHider(encoding: Encoding): (chunk: Uint8Array) => Uint16Array {
  const isLead = (byte: number) =>
    byte > 0x80 && (encoding === "shift_jis" ? byte < 0xa0 || (byte >= 0xe0 && byte <= 0xfc) : byte < 0xff);
  let afterLead = false;
  return (chunk) => {
    const units = new Uint16Array(chunk);
    for (let i = 0; i < chunk.length; i++) {
      const isTrail: boolean = afterLead && chunk[i] >= 0x40 && chunk[i] < 0xff;
      if (isTrail) units[i] += 0x100;
      afterLead = !isTrail && isLead(chunk[i]);
    }
    return units;
  };
}

/** Loggers pad files with zeros, and DOS programs end them with Ctrl-Z. */
function textEnd(text: string): number {
  let end = text.length;
  while (end > 0 && (text[end - 1] === "\0" || text[end - 1] === "\x1a")) end--;
  return end;
}

export function refuseMarkup({ units, start }: Source): void {
  if (/^\s*(?:\{\s*"|\[\s*[[{]|<(?:\?xml|!doctype|html|table))/i.test(units.slice(start, start + 200))) {
    throw new InputError(
      "The file is JSON, XML or a web page, not a table of text. Export the data as CSV and open that.",
    );
  }
}
