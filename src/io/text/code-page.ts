import { TextDecoder as StandardDecoder } from "@exodus/bytes/encoding-browser.js";
import { isCurrent } from "../edition.ts";
import type { Encoding } from "../options.ts";
import type { ReadOptions } from "../table.ts";

/** How many of the bytes behind a piece of text make sense in one code page. */
type Judge = (text: string, bytes: Uint8Array) => number;

const SAMPLE_PIECES = 300;
const WORD_OR_SIGN = /[^\P{L}µºª]+|\P{ASCII}/gu;
/** A capital beyond ASCII inside a word. */
const ODD_CASE = /\p{Ll}[^\P{Lu}A-Z]|[^\P{Lu}A-Z]{2}\p{Ll}/u;
const USUAL_SIGN = /[€£¥¢°ºªµ§©®™±×·‰№«»–—‘’“”„…\u00a0]|[²³](?!\p{L})|(?<!\p{L})[¿¡½¼¾]/uy;
/** The same bytes are often good Korean and good Chinese, but not these words for dates and amounts. */
const HEADING_WORD = /[日期时時间間年月量数數度价價值额額温溫날짜일시간월량수온도가격액]/g;

/** The earlier page wins a tie. */
const PAGES: readonly (readonly [page: Encoding, judge: Judge])[] = [
  ["windows-1252", latin("àáâãäåæçèéêëìíîïñòóôõöøùúûüÿßœšž")],
  ["windows-1254", latin("âçğıİîöşûü")],
  ["windows-1252", latin("áæðéíóöúýþ")],
  ["windows-1250", latin("áâäăąćčďđéęěíîĺľłńňóôöőŕřśşšţťúüůűýźżž")],
  ["windows-1251", alphabet(/^(?=.*[аеёиоуыэюяіїєъ]|.{1,3}$)\p{sc=Cyrillic}+$/iu)],
  ["windows-1253", alphabet(/^\p{sc=Greek}+$/u)],
  ["euc-kr", doubleByte((lead, trail) => (lead === 0xa1 || (lead >= 0xb0 && lead <= 0xc8)) && trail > 0xa0)],
  ["gbk", doubleByte((lead, trail) => lead >= 0xa1 && lead <= 0xd7 && trail > 0xa0)],
  ["shift_jis", doubleByte((lead) => lead <= 0x98)],
  ["big5", doubleByte((lead) => lead >= 0xa1 && lead <= 0xc6)],
];

/** The Windows code page in which a file's text looks most like words. Numbers read alike in all of them. */
export function guessCodePage(bytes: Uint8Array, options: ReadOptions): Encoding {
  const pieces = samplePieces(bytes);
  const scores = PAGES.map(([page, judge]) => {
    const decode = decoderOf(page, options);
    return pieces.reduce((sum, piece) => sum + judge(decode(piece), piece), 0);
  });
  return PAGES[scores.indexOf(Math.max(...scores))][0];
}

/** Node's own decoders lack characters that every browser's have. The first edition used them, and so keeps its names. */
export function decoderOf(encoding: Encoding, options: ReadOptions = {}): (bytes: Uint8Array) => string {
  const decoder = new (isCurrent(options) ? StandardDecoder : TextDecoder)(encoding, { ignoreBOM: true });
  // Node 20 decodes Windows-1252 as Latin-1, losing the euro sign, unless it is asked to stream.
  return (bytes) => decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Runs of letters that hold more than ASCII. No two-byte character has a byte below 0x40. */
function samplePieces(bytes: Uint8Array): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  for (let start = 0, end = 0; end < bytes.length && pieces.length < SAMPLE_PIECES; start = ++end) {
    let high = false;
    for (; end < bytes.length && bytes[end] >= 0x40; end++) high ||= bytes[end] >= 0x80;
    if (high) pieces.push(bytes.subarray(start, Math.min(end, start + 200)));
  }
  return pieces;
}

/** Accented letters come among plain ones; a run of them is another script in the wrong page. */
function latin(accented: string): Judge {
  return alphabet(new RegExp(`^(?=.*[a-z]|.$)(?!.*[^a-z]{4})[a-z${accented}]+$`, "iu"));
}

function alphabet(word: RegExp): Judge {
  return (text) => {
    let score = 0;
    for (const { 0: token, index } of text.matchAll(WORD_OR_SIGN)) {
      USUAL_SIGN.lastIndex = index;
      if (USUAL_SIGN.test(text) || (word.test(token) && !ODD_CASE.test(token))) {
        score += countHigh(token);
      }
    }
    return score;
  };
}

/** Each standard keeps its everyday characters in one block of lead bytes. */
function doubleByte(isEveryday: (lead: number, trail: number) => boolean): Judge {
  return (text, bytes) => {
    if (text.includes("\ufffd")) return -1;
    let score = 0;
    for (let i = 0; i < bytes.length; i++) {
      if (bytes[i] < 0x80) continue;
      const [lead, trail] = [bytes[i], bytes[++i]];
      if (isEveryday(lead, trail)) score += trail < 0x80 ? 1 : 2;
    }
    return score + (text.match(HEADING_WORD)?.length ?? 0) / 2;
  };
}

function countHigh(text: string): number {
  return [...text].filter((character) => character > "\x7f").length;
}
