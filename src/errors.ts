/** A file, an option or an edit list that cannot be used. The message names the cause and the way out. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

/** The file reads in more than one way, and only its owner knows which is meant. */
export class AmbiguityError extends InputError {
  override readonly name = "AmbiguityError";

  constructor(
    message: string,
    /** The read option, and command-line flag, that settles it. */
    readonly option: "dates" | "decimal" | "time" | "ids" | "sheet" | "headings",
    readonly choices: readonly { value: string; label: string }[],
  ) {
    super(message);
  }
}

/** Edits that cannot all hold. */
export class ConflictError extends Error {
  override readonly name = "ConflictError";

  constructor(
    message: string,
    /** Indexes into the edit list of the edits that clash. */
    readonly edits: readonly number[],
    /** Alternatives, each the least change to one edit that ends the clash. */
    readonly nearest: readonly { edit: number; field: "value" | "min" | "max"; value: number }[],
    /** Every way out that was found to work. `inner` is an edit's place within a `together`. */
    readonly offers: readonly {
      text: string;
      changes: readonly { edit: number; inner?: number; set: Readonly<Record<string, unknown>> }[];
    }[] = [],
  ) {
    super(message);
  }
}

/** The model could not be loaded or run. Editing can go on without it. */
export class ModelError extends Error {
  override readonly name = "ModelError";

  constructor(
    cause: unknown,
    /** Which network it was. */
    readonly network = "denoiser",
  ) {
    super(
      cause instanceof ModelError
        ? cause.message
        : `The model could not be used (${messageOf(cause).trim()}).`,
    );
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** What `work` returns, or null where it refuses its input. */
export function unlessRefused<Value>(work: () => Value): Value | null {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}
