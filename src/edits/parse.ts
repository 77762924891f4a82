import type { z } from "zod";
import { InputError, messageOf } from "../errors.ts";
import { quoted } from "../phrases.ts";
import { suggestName } from "../suggest-name.ts";
import type { Edit, EditList } from "./registry.ts";
import { EDIT_SCHEMAS, LIST_SCHEMA } from "./schema.ts";

export function parseEditList(json: string): EditList {
  let data: unknown;
  try {
    data = JSON.parse(json.replace(/^\uFEFF/, ""));
  } catch (error) {
    throw new InputError(`The edit list is not valid JSON (${messageOf(error)}). Correct it and try again.`);
  }
  return checkEditList(data);
}

/** Returns the list if it is well formed, and otherwise throws an InputError that names the first fault. */
export function checkEditList(data: unknown): EditList {
  if (!isRecord(data)) {
    throw new InputError('The edit list must be an object such as { "version": 1, "edits": [] }.');
  }
  const list = check(LIST_SCHEMA, data, "The edit list");
  return { ...list, edits: list.edits.map(checkEdit) };
}

function checkEdit(data: unknown, index: number): Edit {
  const subject = `Edit ${index + 1}`;
  if (!isRecord(data) || typeof data.type !== "string") {
    throw new InputError(`${subject} must be an object with a "type", such as "anchor" or "total".`);
  }
  if (!Object.hasOwn(EDIT_SCHEMAS, data.type)) {
    throw unknownName(subject, "type", data.type, Object.keys(EDIT_SCHEMAS));
  }
  return check(EDIT_SCHEMAS[data.type], data, `${subject} (${data.type})`) as Edit;
}

function check<Schema extends z.ZodObject>(
  schema: Schema,
  data: Record<string, unknown>,
  subject: string,
): z.infer<Schema> {
  const fields = Object.keys(schema.shape);
  // A misspelt field also shows up as a missing one, and the spelling is the cause.
  const stranger = Object.keys(data).find((field) => !fields.includes(field));
  if (stranger !== undefined) throw unknownName(subject, "field", stranger, fields);
  const result = schema.safeParse(data, { error: explain });
  if (result.success) return result.data;
  const { path, message } = result.error.issues[0];
  if (path.length === 0) throw new InputError(`${subject} ${message}.`);
  const [field, ...indexes] = path.map(String);
  if (data[field] === undefined) throw new InputError(`${subject} lacks the field "${field}". Add it.`);
  throw new InputError(`${subject}: "${field}"${indexes.map((index) => `[${index}]`).join("")} ${message}.`);
}

function explain(issue: z.core.$ZodRawIssue): string {
  const kinds: Record<string, string> = {
    int: "a whole number",
    number: "a number",
    string: "text",
    boolean: "true or false",
    array: "a list",
    tuple: "a [position, value] pair",
  };
  switch (issue.code) {
    case "invalid_type":
      return `must be ${kinds[issue.expected] ?? issue.expected}`;
    case "too_small":
      return issue.origin === "array" ? "has too few entries" : `must be at least ${issue.minimum}`;
    case "too_big":
      return ["array", "string"].includes(issue.origin)
        ? `is too long: the limit is ${issue.maximum} ${issue.origin === "array" ? "entries" : "characters"}`
        : `must be at most ${issue.maximum}`;
    case "invalid_value":
      return `must be one of ${issue.values.map((value) => `"${String(value)}"`).join(", ")}`;
    default:
      return "is not valid";
  }
}

function unknownName(subject: string, kind: string, name: string, known: readonly string[]): InputError {
  return new InputError(`${subject} has the unknown ${kind} ${quoted(name)}. ${suggestName(name, known)}`);
}

function isRecord(data: unknown): data is Record<string, unknown> {
  return typeof data === "object" && data !== null && !Array.isArray(data);
}
