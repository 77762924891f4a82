import { AmbiguityError } from "../../errors.ts";
import { quoted } from "../../phrases.ts";
import { isCurrent } from "../edition.ts";
import { cellKindOf, opensComment } from "../layout/cell-kind.ts";
import { SEPARATORS, type SeparatorName } from "../options.ts";
import type { ReadOptions } from "../table.ts";
import { mayBeOddStamp } from "../time/odd-stamp.ts";
import type { Source } from "./encoding.ts";
import { Records, type Separator } from "./records.ts";

const SAMPLE_LINES = 1000;
const SCORED_LINES = 100;
const SCORED_FIELDS = 50;
export const SEPARATOR_MARKS = ["\t", ";", "|", ","] as const;
const NAMED: Record<SeparatorName, Separator> = {
  comma: ",",
  semicolon: ";",
  tab: "\t",
  bar: "|",
  space: " ",
  none: "",
};

export function nameOfSeparator(separator: Separator): SeparatorName {
  return SEPARATORS.find((name) => NAMED[name] === separator) ?? "none";
}

/** The separator under which most of the text falls into numbers and dates. */
export function detectSeparator(source: Source, options: ReadOptions): Separator {
  if (options.separator) return NAMED[options.separator];
  const declared = /^"?sep=(.)/i.exec(source.units.slice(source.start, source.start + 6))?.[1];
  const obeyed = SEPARATOR_MARKS.find((mark) => mark === declared);
  if (obeyed) return obeyed;

  const scores = SEPARATOR_MARKS.map((mark) => valueCharacters(source, mark, options));
  const score = Math.max(...scores);
  const best = SEPARATOR_MARKS[scores.indexOf(score)];
  if (score > 0 && best !== ",") return best;

  const unsplit = valueCharacters(source, "", options);
  const spaced = valueCharacters(source, " ", options);
  if (Math.max(score, unsplit) < 0.8 * spaced) return " ";
  if (unsplit < score) return ",";
  return score > 0 && commasSeparate(source, options) ? "," : "";
}

/** Whether a line was split inside quotes that another separator opens, as in a cell of JSON. */
function tearsQuotes(records: Records, record: number): boolean {
  const fields = Array.from({ length: records.width(record) }, (_, field) => records.spelling(record, field));
  const unclosed = fields.filter((field) => field.includes('"') && field.split('"').length % 2 === 0);
  return unclosed.length > 1 && /^"|[,;\t|]"/.test(unclosed[0]);
}

function sampleCells(records: Records, wholeOnly = false): string[][] {
  const lines: string[][] = [];
  for (let record = 0; record < records.count; record++) {
    if (opensComment(records.text(record, 0)) || (wholeOnly && tearsQuotes(records, record))) continue;
    const width = Math.min(records.width(record), SCORED_FIELDS);
    const texts = Array.from({ length: width }, (_, field) => records.text(record, field));
    if (texts.some((text) => text !== "")) lines.push(texts);
  }
  return lines;
}

function valueCharacters(source: Source, separator: Separator, options: ReadOptions): number {
  let characters = 0;
  // The end of the sample is the part least likely to be titles.
  const lines = sampleCells(new Records(source, separator, SAMPLE_LINES), isCurrent(options));
  for (const texts of lines
    .filter((line) => line.some((text) => /[\d０-９]/.test(text)))
    .slice(-SCORED_LINES)) {
    if (texts.length < 2 && separator !== "") continue;
    for (const text of texts) {
      const isStamp = () => isCurrent(options) && !/[,;|\t]/.test(text) && mayBeOddStamp(text);
      if (cellKindOf(text) !== "text" || isStamp()) characters += text.replace(/[\s,]/g, "").length;
    }
  }
  return characters;
}

/** Lines such as 12,5 are either two columns or one with a decimal comma. */
function commasSeparate(source: Source, options: ReadOptions): boolean {
  const lines = sampleCells(new Records(source, ",", SAMPLE_LINES));
  const first = lines.findIndex((texts) => texts.every((text) => cellKindOf(text) !== "text"));
  if (first < 0) return true;
  if (options.decimal === "comma") return false;
  if (first > 0) return lines[first - 1].length > 1;
  const counts = lines.length > 2 && lines.every((texts, row) => +texts[0] === +lines[0][0] + row);
  if (counts || options.decimal === "point") return lines.every((texts) => texts.length > 1);
  if (lines.some((texts) => texts.length === 1)) return false;
  throw new AmbiguityError(
    `The file has no header, and ${quoted(lines[0].join(","))} could be one number with a decimal comma or separate columns.`,
    "decimal",
    [
      { value: "comma", label: "One column with a decimal comma" },
      { value: "point", label: "Separate columns" },
    ],
  );
}
