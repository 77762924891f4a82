import { z } from "zod";
import { checkEditList } from "../edits/parse.ts";
import type { EditList } from "../edits/registry.ts";
import { InputError } from "../errors.ts";
import { EDITION } from "../io/edition.ts";
import { checkOptions } from "../io/options.ts";
import { quoted } from "../phrases.ts";
import { PROJECT_FORMAT, type Project, type SavedSheet } from "./project.ts";

const HEAD = z.object({ format: z.literal(PROJECT_FORMAT.format), version: z.int().min(1) });

const SHEET = z.object({
  options: z.record(z.string(), z.unknown()),
  scenarios: z.array(z.object({ name: z.string(), list: z.unknown(), result: z.string().nullable() })).min(1),
  active: z.int().min(0),
});

const BODY = SHEET.extend({ name: z.string(), otherSheets: z.array(SHEET).default([]) });

export function damaged(detail: string): InputError {
  return new InputError(`The project is damaged (${detail}). Open another copy of it, or its source file.`);
}

/** The project in today's form. Version 2 differs from 1 only in the lists, results and sheets that it may hold. */
export function checkProject(data: unknown): Project {
  const head = HEAD.safeParse(data);
  if (!head.success) throw damaged("it does not say what it is");
  if (head.data.version > PROJECT_FORMAT.version) {
    throw new InputError(
      `The project was saved by a newer Reweave: it has version ${head.data.version}, and this release reads up to ` +
        `${PROJECT_FORMAT.version}. Update Reweave to open it.`,
    );
  }
  const body = BODY.safeParse(data);
  if (!body.success) throw damaged(`"${body.error.issues[0].path.join(".")}" is not valid`);
  const project = { ...PROJECT_FORMAT, name: body.data.name, ...sheetOf(body.data) };
  const otherSheets = body.data.otherSheets.map(sheetOf);
  if (otherSheets.length === 0) return project;
  const names = new Set([project, ...otherSheets].map(({ options }) => options.sheet));
  if (names.has(undefined) || names.size <= otherSheets.length)
    throw damaged("its sheets lack names of their own");
  return { ...project, otherSheets };
}

function sheetOf({ options, scenarios, active }: z.infer<typeof SHEET>): SavedSheet {
  // Work that names no edition is from before there were any.
  const { edition = 1, ...chosen } = checkOptions(options);
  return {
    options: edition < EDITION ? { ...chosen, edition } : chosen,
    scenarios: scenarios.map((scenario) => ({ ...scenario, list: listOf(scenario) })),
    active: Math.min(active, scenarios.length - 1),
  };
}

function listOf({ name, list }: { name: string; list?: unknown }): EditList {
  try {
    return checkEditList(list);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`The project's scenario ${quoted(name)} cannot be read. ${error.message}`);
  }
}
