import { counted } from "../../phrases.ts";
import type { Records } from "../text/records.ts";

/** How the first cell of a line of originals or flags ends: its role, and from the second export on a number. */
export const FLAG_LINE = /\((original|flag)(?: (\d+))?\)$/;

/** The records above the pairs of originals and flags that an export puts below a table with time across the page. */
export function withoutFlagLines(records: Records, warnings: string[]): Records {
  let end = records.count;
  while (end > 0 && records.texts(end - 1).every((text) => text === "")) end--;
  const roleOf = (record: number) => FLAG_LINE.exec(records.text(record, 0))?.[1];
  let start = end;
  while (start > 3 && roleOf(start - 1) === "flag" && roleOf(start - 2) === "original") start -= 2;
  if (start === end) return records;
  warnings.push(`Passed over ${counted(end - start, "line")} of originals and flags below the table.`);
  return records.between(0, start);
}
