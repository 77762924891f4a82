import { AmbiguityError, ConflictError, InputError, messageOf } from "../errors.ts";

/** An error as plain data, since its class does not survive the trip between threads. */
export type Failure =
  | { kind: "superseded" }
  | { kind: "input" | "fault"; message: string }
  | ({ kind: "ambiguous"; message: string } & Pick<AmbiguityError, "option" | "choices">)
  | ({ kind: "conflict"; message: string } & Pick<ConflictError, "edits" | "nearest">);

export type Attempt<Value> = { value: Value; failure?: undefined } | { value?: undefined; failure: Failure };

export async function attempt<Value>(work: () => Value | Promise<Value>): Promise<Attempt<Value>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { failure: failureOf(error) };
  }
}

export function failureOf(error: unknown): Failure {
  const message = messageOf(error);
  if (error instanceof DOMException && error.name === "AbortError") return { kind: "superseded" };
  if (error instanceof AmbiguityError)
    return { kind: "ambiguous", message, option: error.option, choices: error.choices };
  if (error instanceof ConflictError)
    return { kind: "conflict", message, edits: error.edits, nearest: error.nearest };
  if (error instanceof InputError) return { kind: "input", message };
  return {
    kind: "fault",
    message: `Something went wrong on our side (${message}). Your work is still here.`,
  };
}
