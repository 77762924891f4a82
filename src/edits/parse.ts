import type { z } from "zod";
import { InputError, messageOf } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { quoted } from "../phrases.ts";
import { suggestName } from "../suggest-name.ts";
import type { StoredEdit, Version } from "./list.ts";
import { openedList } from "./list.ts";
import type { EditList } from "./registry.ts";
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
    throw new InputError('The edit list must be an object such as { "version": 2, "edits": [] }.');
  }
  const list = check(LIST_SCHEMA, data, "The edit list");
  if (list.calendar && list.version === 1)
    throw new InputError('The edit list uses "calendar", which needs "version": 2.');
  const edits = list.edits.map((edit, index) => checkEdit(edit, `Edit ${index + 1}`, list.version, false));
  const opened = openedList({ ...list, edits });
  if (opened.edits.length > LIMITS.edits)
    throw new InputError(`The edit list holds over ${LIMITS.edits} edits, the limit. Use fewer.`);
  return opened;
}

function checkEdit(data: unknown, subject: string, version: Version, nested: boolean): StoredEdit {
  if (!isRecord(data) || typeof data.type !== "string") {
    throw new InputError(`${subject} must be an object with a "type", such as "anchor" or "total".`);
  }
  const { type } = data;
  const [schemas, latest] = [EDIT_SCHEMAS[version], EDIT_SCHEMAS[2]];
  if (!Object.hasOwn(latest, type)) throw unknownName(subject, "type", type, Object.keys(schemas));
  if (nested && "edits" in latest[type].shape)
    throw new InputError(`${subject} is a "${type}" within another. Put its edits into the outer one.`);
  const newer = schemas[type]
    ? Object.keys(data).find(
        (field) => Object.hasOwn(latest[type].shape, field) && !Object.hasOwn(schemas[type].shape, field),
      )
    : type;
  if (newer) throw new InputError(`${subject} uses "${newer}", which needs "version": 2.`);
  const edit = check(schemas[type], data, `${subject} (${type})`);
  if (!Array.isArray(edit.edits)) return edit as StoredEdit;
  const own = edit.version === 1 ? 1 : 2;
  return {
    ...edit,
    edits: edit.edits.map((one, inner) => checkEdit(one, `${subject}.${inner + 1}`, own, true)),
  } as unknown as StoredEdit;
}

function check<Schema extends z.ZodObject>(
  schema: Schema,
  data: Record<string, unknown>,
  subject: string,
): z.infer<Schema> {
  const fields = Object.keys(schema.shape);
  // A misspelt field also shows up as a missing one, and the spelling is the cause.
  const stranger = Object.keys(data).find((field) => !fields.includes(field));
  if (["from", "to"].includes(stranger ?? "") && ["resample", "move"].includes(String(data.type)))
    throw new InputError(`${subject} acts on the whole file, so it takes no "from" or "to". Remove them.`);
  if (stranger !== undefined) throw unknownName(subject, "field", stranger, fields);
  const result = schema.safeParse(data, { error: explain });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const { path, message } = issue;
  if (issue.code === "unrecognized_keys")
    throw unknownName(`${subject}: "${String(path[0])}"`, "field", issue.keys[0], fieldsWithin(schema, path));
  if (path.length === 0) throw new InputError(`${subject} ${message}.`);
  const [field, ...indexes] = path.map(String);
  if (data[field] === undefined) throw new InputError(`${subject} lacks the field "${field}". Add it.`);
  throw new InputError(
    `${subject}: "${field}"${indexes.map((index) => (/^\d/.test(index) ? `[${index}]` : `."${index}"`)).join("")} ${message}.`,
  );
}

/** The fields of the object that lies at a path within a schema. */
function fieldsWithin(schema: z.ZodType, path: readonly PropertyKey[]): string[] {
  if ("unwrap" in schema) {
    const isList = schema.type === "array";
    return fieldsWithin((schema as z.ZodOptional<z.ZodType>).unwrap(), isList ? path.slice(1) : path);
  }
  const { shape } = schema as z.ZodObject;
  return path.length === 0 ? Object.keys(shape) : fieldsWithin(shape[String(path[0])], path.slice(1));
}

function explain(issue: z.core.$ZodRawIssue): string {
  const kinds: Record<string, string> = {
    int: "a whole number",
    number: "a number",
    string: "text",
    boolean: "true or false",
    array: "a list",
    record: "an object",
    object: "an object",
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
    case "invalid_value": {
      const choices = issue.values.map(String);
      const meant = choices.filter((one) => String(issue.input).toLowerCase().startsWith(one));
      const hint = meant.length === 1 && typeof issue.input === "string" ? `. Write "${meant[0]}"` : "";
      return `must be one of ${choices.map((one) => `"${one}"`).join(", ")}${hint}`;
    }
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
