import { parseEditList } from "../edits/parse.ts";
import type { EditList } from "../edits/registry.ts";
import { InputError } from "../errors.ts";
import { quoted } from "../phrases.ts";
import { suggestName } from "../suggest-name.ts";
import { isProject, readProject } from "./archive.ts";
import { checkListSize } from "./list-size.ts";
import type { Project, SavedScenario } from "./project.ts";

/** By default, the scenario that was showing. */
export function scenarioOf({ scenarios, active }: Project, name?: string): SavedScenario {
  if (name === undefined) return scenarios[active];
  const names = scenarios.map((one) => one.name);
  if (names.includes(name)) return scenarios[names.indexOf(name)];
  throw new InputError(`The project has no scenario ${quoted(name)}. ${suggestName(name, names)}`);
}

/** An edit list from its own file, or from a project. */
export function readEditList(bytes: Uint8Array, scenario?: string): EditList {
  if (isProject(bytes)) return scenarioOf(readProject(bytes).project, scenario).list;
  if (scenario !== undefined) {
    throw new InputError(`An edit list has no scenarios. Name a project, or leave out ${quoted(scenario)}.`);
  }
  checkListSize(bytes, "The edit list");
  // Windows PowerShell writes UTF-16.
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8";
  return parseEditList(new TextDecoder(encoding).decode(bytes));
}
