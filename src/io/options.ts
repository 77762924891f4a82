import { InputError } from "../errors.ts";
import { EDITION } from "./edition.ts";
import type { ReadOptions } from "./table.ts";
import { LABELS } from "./table.ts";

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

type Rule = readonly [wanted: string, accepts: (value: unknown) => boolean];

const oneOf = (values: readonly unknown[]): Rule => [
  `one of ${values.join(", ")}`,
  (value) => values.includes(value),
];
const isText = (value: unknown) => typeof value === "string";

const RULES: Record<keyof ReadOptions & string, Rule> = {
  encoding: oneOf(ENCODINGS),
  separator: oneOf(SEPARATORS),
  header: ["a line number, or 0 for none", (value) => Number.isInteger(value) && Number(value) >= 0],
  dates: oneOf(["dmy", "mdy"]),
  decimal: oneOf(["comma", "point"]),
  time: ["a column's name, or empty for none", isText],
  ids: ["names of columns, with commas between them, or empty for none", isText],
  stamps: oneOf(["start", "end"]),
  years: oneOf(["actual", "typical"]),
  yearStart: [
    "a month from 1 to 12",
    (value) => Number.isInteger(value) && Number(value) >= 1 && Number(value) <= 12,
  ],
  missing: ["a list of numbers", (value) => Array.isArray(value) && [...value].every(Number.isFinite)],
  headings: oneOf(["time", "series"]),
  sheet: ["a sheet's name", isText],
  edition: [
    `a whole number from 1 to ${EDITION}. A later one needs a newer Reweave`,
    (value) => Number.isInteger(value) && Number(value) >= 1 && Number(value) <= EDITION,
  ],
};

/** A copy of the options that are set. Null counts as unset, as it does in a table's `reading`. */
export function checkOptions(options: ReadOptions): ReadOptions {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new InputError('The read options must be an object, such as { "dates": "dmy" }.');
  }
  const checked: Record<string, unknown> = {};
  for (const [name, [wanted, accepts]] of Object.entries(RULES)) {
    const value: unknown = Reflect.get(options, name);
    if (value === undefined || value === null) continue;
    if (!accepts(value)) throw new InputError(`The option "${name}" must be ${wanted}.`);
    checked[name] = Array.isArray(value) ? [...value] : value;
  }
  return options[LABELS] ? { ...checked, [LABELS]: options[LABELS] } : checked;
}
