import { CommanderError } from "commander";
import { AmbiguityError, ConflictError, InputError, messageOf } from "../errors.ts";
import { say } from "./progress.ts";

const EXIT = { fault: 1, badInput: 2, conflict: 3 };

/** Says what went wrong, and returns the exit status. */
export function reportFailure(error: unknown, prefix = ""): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.badInput;
  if (error instanceof AmbiguityError) {
    const flags = error.choices.map(
      ({ value }) => `--${error.option} ${/^[\w.-]+$/.test(value) ? value : JSON.stringify(value)}`,
    );
    say(`${prefix}${error.message} Pass ${flags.join(" or ")}.`);
    return EXIT.badInput;
  }
  if (error instanceof InputError || error instanceof ConflictError) {
    say(prefix + error.message);
    return error instanceof InputError ? EXIT.badInput : EXIT.conflict;
  }
  say(`${prefix}Reweave failed through a fault of its own (${messageOf(error)}). Please report it.`);
  return EXIT.fault;
}

/**
 * Goes on after a file fails, and exits with the lowest status of any failure. Among several files, messages start
 * with `prefix`.
 */
export async function forEachFile(
  files: readonly string[],
  work: (file: string, prefix: string) => Promise<void>,
): Promise<void> {
  const statuses: number[] = [];
  for (const file of files) {
    const prefix = files.length > 1 ? `${file}: ` : "";
    await work(file, prefix).catch((error) => statuses.push(reportFailure(error, prefix)));
  }
  if (statuses.length === 0) return;
  if (files.length > 1) say(`${statuses.length} of ${files.length} files failed.`);
  process.exitCode = statuses.reduce((lowest, status) => Math.min(lowest, status));
}
