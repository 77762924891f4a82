import { type Command, InvalidArgumentError, Option } from "commander";
import { EDITION } from "../io/edition.ts";
import { ENCODINGS, SEPARATORS } from "../io/options.ts";

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^-?\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function share(text: string): number {
  if (text.trim() && Number(text) >= 0 && Number(text) <= 1) return Number(text);
  throw new InvalidArgumentError("Give a number from 0 to 1.");
}

function codes(text: string): number[] {
  const numbers = text === "none" ? [] : text.split(",").map((code) => (code.trim() ? Number(code) : NaN));
  if (numbers.every(Number.isFinite)) return numbers;
  throw new InvalidArgumentError('Give numbers with commas between them, or "none".');
}

/** Adds the flags that settle how a file is read. */
export function withReadOptions(command: Command): Command {
  return command
    .addOption(
      new Option("--dates <order>", "day or month first, where the file leaves it open").choices([
        "dmy",
        "mdy",
      ]),
    )
    .addOption(new Option("--decimal <mark>", "the decimal mark").choices(["comma", "point"]))
    .option("--time <COLUMN>", "the column that holds the time")
    .option("--ids <COLUMNS>", 'the columns that tell series apart, such as "store,item"; "" for none')
    .addOption(
      new Option("--stamps <side>", "which end of its interval a row's time is").choices(["start", "end"]),
    )
    .addOption(
      new Option("--years <kind>", "whether months of different years make one").choices([
        "actual",
        "typical",
      ]),
    )
    .option("--year-start <MONTH>", "the first month of a fiscal year, 1 to 12", wholeNumber(1, 12))
    .option("--sheet <NAME>", "the sheet of a workbook, or one of a file's several tables")
    .addOption(
      new Option("--headings <kind>", "what numbered headings such as d_1 count").choices(["time", "series"]),
    )
    .addOption(new Option("--encoding <name>", "overrides the guess").choices(ENCODINGS))
    .addOption(new Option("--separator <name>", "overrides the guess").choices(SEPARATORS))
    .option("--edition <N>", "read as an earlier release did, as its projects are", wholeNumber(1, EDITION))
    .option("--header <LINE>", "the line that names the columns; 0 for none", wholeNumber(0, 1e6))
    .option(
      "--missing <CODES>",
      'the numbers that stand for missing values, such as "-9999,999", or "none"',
      codes,
    );
}
