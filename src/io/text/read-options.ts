/** The values that the `encoding` and `separator` options take. No imports, so that a page can list them. */

export const ENCODINGS = [
  "utf-8",
  "utf-16le",
  "utf-16be",
  "windows-1250",
  "windows-1251",
  "windows-1252",
  "windows-1253",
  "windows-1254",
  "shift_jis",
  "gbk",
  "big5",
  "euc-kr",
] as const;

export const SEPARATORS = ["comma", "semicolon", "tab", "bar", "space", "none"] as const;

export type Encoding = (typeof ENCODINGS)[number];
export type SeparatorName = (typeof SEPARATORS)[number];
