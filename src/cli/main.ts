#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { AmbiguityError, ConflictError, InputError, messageOf } from "../errors.ts";
import { ENCODINGS, SEPARATORS } from "../table/read-options.ts";
import { applyCommand } from "./apply-command.ts";
import { inspectCommand } from "./inspect-command.ts";
import { printable } from "./printable.ts";
import { serveCommand } from "./serve-command.ts";

const EXIT = { fault: 1, badInput: 2, conflict: 3 };

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^-?\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

function codes(text: string): number[] {
  const numbers = text === "none" ? [] : text.split(",").map((code) => (code.trim() ? Number(code) : NaN));
  if (numbers.every(Number.isFinite)) return numbers;
  throw new InvalidArgumentError('Give numbers with commas between them, or "none".');
}

/** Runs `action` with the read options merged in, wherever on the line they stood. */
function withAllOptions<File, Options extends object>(
  action: (file: File, options: Options) => Promise<void>,
) {
  return (file: File, _: unknown, command: Command): Promise<void> =>
    action(file, command.optsWithGlobals() as Options);
}

const program = new Command("reweave")
  .description("Edit a time series. Without a command, serves the editor with FILE open.")
  .exitOverride()
  .configureHelp({ showGlobalOptions: true })
  .argument("[FILE]", "a CSV or other delimited text, an .xlsx workbook, or a project")
  .option("--port <N>", "the editor's port; 0 takes any free one", wholeNumber(0, 65_535))
  .option("--no-open", "print the editor's address without starting a browser")
  .addOption(
    new Option("--dates <order>", "day or month first, where the file leaves it open").choices([
      "dmy",
      "mdy",
    ]),
  )
  .addOption(new Option("--decimal <mark>", "the decimal mark").choices(["comma", "point"]))
  .option("--time <COLUMN>", "the column that holds the time")
  .option("--sheet <NAME>", "the sheet of a workbook")
  .addOption(new Option("--encoding <name>", "overrides the guess").choices(ENCODINGS))
  .addOption(new Option("--separator <name>", "overrides the guess").choices(SEPARATORS))
  .option("--header <LINE>", "the line that names the columns; 0 for none", wholeNumber(0, 1e6))
  .option(
    "--missing <CODES>",
    'the numbers that stand for missing values, such as "-9999,999", or "none"',
    codes,
  )
  .action(withAllOptions(serveCommand));

program
  .command("inspect")
  .description("say how a file is read")
  .argument("<FILE>")
  .option("--json", "print JSON")
  .action(withAllOptions(inspectCommand));

program
  .command("apply")
  .description("apply an edit list to a file")
  .argument("<FILE>")
  .option(
    "--edits <EDITS.json>",
    "the edit list, or a project that holds it; needed unless FILE is a project",
  )
  .option("--scenario <NAME>", "which of a project's scenarios; by default the one that was showing")
  .option("--skip-unplaced", "pass over edits whose times or columns FILE lacks, with a warning")
  .option(
    "-o, --output <OUT>",
    "where to write the result, as a workbook if it ends in .xlsx or .xlsm; standard output by default",
  )
  .option("--report <REPORT.json>", "where to write each edit's target and achieved value")
  .option("--flags", "add columns with the original values and a flag for each changed cell")
  .option("--log <LOG.csv>", "where to write a line for each changed cell")
  .option("--project <FILE.reweave>", "where to save source, edits and result together")
  .option(
    "--seed <N>",
    "overrides the list's seed",
    wholeNumber(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
  )
  .option("--variants <N>", "write N takes, numbered OUT-1 to OUT-N", wholeNumber(1, 1000))
  .option("--text-model <DIR>", "a copy of the text encoder that reads notes, which is otherwise fetched")
  .action(withAllOptions(applyCommand));

function reportFailure(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.badInput;
  if (error instanceof AmbiguityError) {
    const flags = error.choices.map(
      ({ value }) => `--${error.option} ${/^[\w.-]+$/.test(value) ? value : JSON.stringify(value)}`,
    );
    console.error(printable(`${error.message} Pass ${flags.join(" or ")}.`));
    return EXIT.badInput;
  }
  if (error instanceof InputError || error instanceof ConflictError) {
    console.error(printable(error.message));
    return error instanceof InputError ? EXIT.badInput : EXIT.conflict;
  }
  console.error(`Reweave failed through a fault of its own (${messageOf(error)}). Please report it.`);
  return EXIT.fault;
}

// A reader such as `head` may stop early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.exitCode = reportFailure(error);
});
await program.parseAsync().catch((error) => {
  process.exitCode = reportFailure(error);
});
