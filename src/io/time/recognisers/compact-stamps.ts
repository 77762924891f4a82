import { mentionsDate, namesTime } from "../../layout/vocabulary.ts";
import type { ReadOptions } from "../../table.ts";
import { type Column, sampleTexts } from "../../text/column.ts";
import { readDateColumn } from "../date-column.ts";
import type { TimeColumns } from "../split-time.ts";
import { looksLikeDate } from "../stamp.ts";

const YEAR = String.raw`(?:19|20)\d\d`;
/** Each with how it is written in full, and whether a measurement could look the same. */
const FORMS: readonly (readonly [pattern: RegExp, full: string, needsName: boolean])[] = [
  [new RegExp(String.raw`^(${YEAR}\d{4})[-:](\d\d):?(\d\d)$`), "$1 $2:$3", false],
  [new RegExp(String.raw`^(${YEAR}\d{4})[-:](\d\d):?(\d\d):?(\d\d)$`), "$1 $2:$3:$4", false],
  [new RegExp(String.raw`^(${YEAR}(?:\d{4}|-\d\d-\d\d))[-:](\d\d)$`), "$1 $2:00", false],
  [new RegExp(String.raw`^(${YEAR}\d{4})(\d\d:\d\d(?::\d\d)?)$`), "$1 $2", false],
  [new RegExp(String.raw`^(${YEAR}-\d\d-\d\d)[-.](\d\d)[:.](\d\d)[:.](\d\d)$`), "$1 $2:$3:$4", false],
  [new RegExp(String.raw`^(${YEAR}\d{4})(\d\d)Z$`), "$1 $2:00Z", false],
  [new RegExp(String.raw`^(${YEAR}\d{4})(\d\d)(\d\d)Z$`), "$1 $2:$3Z", false],
  [new RegExp(String.raw`^(${YEAR}\d{4})(\d\d)(\d\d)(\d\dZ)$`), "$1 $2:$3:$4", false],
  [new RegExp(String.raw`^(\d\d?[-/.]\d\d?[-/.]${YEAR}) (\d\d?)$`), "$1 $2:00", false],
  [new RegExp(String.raw`^(\d\d?[-/.]\d\d?[-/.]${YEAR}) (\d\d)(\d\d)$`), "$1 $2:$3", false],
  [new RegExp(String.raw`^(${YEAR})/?(00[1-9]|0[1-9]\d|[12]\d\d|3[0-6]\d)$`), "$1-$2", true],
];

export function isCompactStamp(text: string): boolean {
  return FORMS.some(([pattern]) => pattern.test(text));
}

/** Stamps with few marks or odd ones, such as 20240112:0010, read as if they were written in full. */
export function readCompactStamps(
  columns: readonly Column[],
  options: ReadOptions,
  warnings: string[],
): TimeColumns | null {
  for (const [index, column] of columns.entries()) {
    const isChosen = column.name === options.time;
    const isNamed = isChosen || namesTime(column.heading);
    if (options.time === undefined ? !isNamed && index > 7 : !isChosen) continue;
    const sample = sampleTexts(column, 20);
    const [pattern, full] =
      FORMS.find(([form, written, needsName]) => {
        const fits = (text: string) => form.test(text) && looksLikeDate(text.replace(form, written));
        if (needsName && !(isChosen || mentionsDate(column.heading))) return false;
        return sample.filter(fits).length > 0.9 * sample.length;
      }) ?? [];
    if (!pattern || !full) continue;
    const inFull = { ...column, text: (row: number) => column.text(row).replace(pattern, full) };
    return { ...readDateColumn(inFull, options, warnings), columns: [column] };
  }
  return null;
}
