import { AmbiguityError, InputError } from "../../../errors.ts";
import { MEANT } from "../../numbers/missing.ts";
import { readDelimited } from "../../read-delimited.ts";
import type { ReadOptions, Table } from "../../table.ts";
import { type SpelledSheet, sheetText } from "./spell-sheet.ts";

/** Ever less sightly ways to write 1.204, all with three places. The last reads the same under either mark. */
const SPELLINGS: readonly ((digits: string) => string)[] = [
  (digits) => digits,
  (digits) => digits + MEANT,
  (digits) => `${digits.replace(".", "")}e-3`,
];

/** Reads a sheet by way of its text, so that no real number is open to a guess. */
export function readSheet(sheet: SpelledSheet, options: ReadOptions): Table {
  const separator = sheet.columns.length > 1 ? "comma" : "none";
  for (let attempt = 0; ; attempt++) {
    const isLast = attempt === SPELLINGS.length - 1 || sheet.doubtful.rows.size === 0;
    try {
      const table = readDelimited(sheetText(sheet, SPELLINGS[attempt]), {
        ...options,
        encoding: "utf-8",
        separator,
      });
      const doubted = attempt === 0 && table.warnings.some((warning) => warning.includes("decimal"));
      if (isLast || !(doubted || groupsThousands(table, sheet))) {
        return { ...table, warnings: [...sheet.warnings, ...table.warnings.map(inRows)] };
      }
    } catch (error) {
      if (error instanceof InputError) error.message = inRows(error.message);
      if (isLast || !(error instanceof AmbiguityError) || error.option !== "decimal") throw error;
    }
  }
}

/** A message with the text's lines called what they are in the sheet. Quoted cells stay as they are. */
function inRows(message: string): string {
  return message.replace(
    /"[^"]*"|\b[Ll]ine(?= \d)/g,
    (found) => ({ line: "row", Line: "Row" })[found] ?? found,
  );
}

/** Whether a real 1.204 lies in a column that was read with a decimal comma. */
function groupsThousands({ layout }: Table, { doubtful, columns }: SpelledSheet): boolean {
  return layout.columns.some(({ mark, place }) => {
    if (mark !== ",") return false;
    if ("field" in place) return doubtful.columns.has(columns[place.field]);
    return "record" in place ? doubtful.rows.has(place.record) : doubtful.rows.size > 0;
  });
}
