import { readFileSync } from "node:fs";
import { Command, Option } from "commander";
import { PERIODS } from "../data/periods.ts";
import { LIMITS } from "../limits.ts";
import { packageFile } from "../model/onnx/package-root.ts";
import { applyCommand } from "./apply-command.ts";
import { checkCommand } from "./check-command.ts";
import { holidaysCommand } from "./holidays-command.ts";
import { inspectCommand } from "./inspect-command.ts";
import { share, wholeNumber, withReadOptions } from "./options.ts";
import { serveCommand } from "./serve-command.ts";
import { summaryCommand } from "./summary-command.ts";

/** Runs `action` with the read options merged in, wherever on the line they stood. */
function withAllOptions<File, Options extends object>(
  action: (file: File, options: Options) => Promise<void>,
) {
  return (file: File, _: unknown, command: Command): Promise<void> =>
    action(file, command.optsWithGlobals() as Options);
}

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

const STATUSES = `
Exit status: 0 done; 1 a fault of ours; 2 unreadable or ambiguous input, or a bad
edit list; 3 edits that cannot all hold.`;

const { version }: { version: string } = JSON.parse(readFileSync(packageFile("package.json"), "utf8"));

export const program = withReadOptions(new Command("reweave"))
  .version(version)
  .description("Edit a time series. Without a command, serves the editor with FILE open.")
  .exitOverride()
  .configureOutput({
    outputError: (text, write) =>
      write(`${text.trimEnd().replace(/(?<![.)])$/, ".")} See "reweave --help".\n`),
  })
  .configureHelp({ showGlobalOptions: true })
  .argument(
    "[FILE]",
    "a CSV or other delimited text, an .xlsx workbook, or a project; - reads standard input",
  )
  .option("--port <N>", "the editor's port; 0 takes any free one", wholeNumber(0, 65_535))
  .option("--no-open", "print the editor's address without starting a browser")
  .addHelpText(
    "after",
    examples(
      "reweave sales.csv",
      "reweave inspect sales.csv",
      "reweave apply sales.csv --edits edits.json -o edited.csv",
      "reweave apply --help",
    ),
  )
  .addHelpText("afterAll", STATUSES)
  .action(withAllOptions(serveCommand));

program
  .command("inspect")
  .description("say how files are read")
  .argument("<FILE...>", "one or more files; - reads standard input")
  .option("--json", "print JSON; for several files, a list")
  .addHelpText(
    "after",
    examples("reweave inspect sales.csv --dates dmy", "reweave inspect north.csv south.csv --json"),
  )
  .action(withAllOptions(inspectCommand));

program
  .command("check")
  .description("find spikes, stuck values, jumps and gaps")
  .argument("<FILE>", "a file; - reads standard input")
  .option("--json", "print JSON")
  .option("--sensitivity <SHARE>", "from 0 to 1, and 0.5 by default; higher finds more", share)
  .option("--holidays <PLACE>", "a country or region, such as DE or AU-VIC, whose holidays are no faults")
  .option("--edits <EDITS.json>", "a list or project whose calendar counts; its edits are not applied")
  .addHelpText(
    "after",
    examples("reweave check sales.csv", "reweave check sales.csv --sensitivity 0.8 --json"),
  )
  .action(withAllOptions(checkCommand));

program
  .command("holidays")
  .description("suggest the country whose holidays explain a file, and columns that mark them")
  .argument("<FILE>", "a file; - reads standard input")
  .option("--json", "print JSON")
  .addHelpText("after", examples("reweave holidays sales.csv"))
  .action(withAllOptions(holidaysCommand));

program
  .command("summary")
  .description("add series up by their labels and by period, as CSV")
  .argument("<FILE>", "a file or a project; - reads standard input")
  .option(
    "--by <LABEL>",
    "a text column to group by; repeat it, or put commas between several",
    (label, earlier: string[] = []) => [...earlier, label],
  )
  .addOption(
    new Option("--period <PERIOD>", "what to add the rows up by; each row by default").choices(PERIODS),
  )
  .option("--mean", "give the mean over each period's rows, in place of their sum")
  .option("--edits <EDITS.json>", "a list or project whose edits are applied first")
  .option("--scenario <NAME>", "which of a project's scenarios; by default the one that was showing")
  .addHelpText("after", examples("reweave summary trips.csv --by State --period year"))
  .action(withAllOptions(summaryCommand));

program
  .command("apply")
  .description("apply an edit list to files")
  .argument("<FILE...>", "one or more files; - reads standard input")
  .option(
    "--edits <EDITS.json>",
    "the edit list, or a project that holds it; needed unless FILE is a project",
  )
  .option("--scenario <NAME>", "which of a project's scenarios; by default the one that was showing")
  .option("--skip-unplaced", "pass over edits whose times or columns FILE lacks, with a warning")
  .option("--values-only", "accept one sheet of values where new rows cannot go into a workbook")
  .option(
    "-o, --output <OUT>",
    "where to write the result, as a workbook if it ends in .xlsx or .xlsm; standard output by default",
  )
  .addOption(
    new Option("--out-dir <DIR>", "a folder for the results, each under its file's name").conflicts("output"),
  )
  .option("--report <REPORT.json>", "where to write each edit's target and achieved value")
  .option("--flags", "add columns with the original values and a flag for each changed cell")
  .option("--log <LOG.csv>", "where to write a line for each changed cell")
  .option("--project <FILE.reweave>", "where to save source, edits and result together")
  .option(
    "--workers <N>",
    "threads for many series; by default one for each core, up to six",
    wholeNumber(1, LIMITS.workers),
  )
  .option(
    "--seed <N>",
    "overrides the list's seed",
    wholeNumber(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
  )
  .option("--variants <N>", "write N takes, numbered OUT-1 to OUT-N", wholeNumber(1, 1000))
  .option("--notes <NOTES.csv>", "a table of dates and texts that inform the fills")
  .option("--notes-column <NAME>", "a text column of FILE that informs the fills")
  .option("--model <MODEL.onnx>", "your own denoiser, in place of the shipped one")
  .option("--text-model <DIR>", "a copy of the text encoder that reads notes, which is otherwise fetched")
  .addHelpText("after", "\nIn a path to write to, {name} stands for FILE's name without its extension.")
  .addHelpText(
    "after",
    examples(
      `echo '{"version":2,"edits":[{"type":"fill"}]}' > fill.json`,
      "reweave apply sales.csv --edits fill.json -o filled.csv --report report.json",
      "cat sales.csv | reweave apply - --edits fill.json > piped.csv",
      "reweave apply north.csv south.csv --edits fill.json --out-dir filled",
    ),
  )
  .action(withAllOptions(applyCommand));
