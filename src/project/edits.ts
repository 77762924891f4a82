import { parseEditList } from "../edits/parse.ts";
import type { EditList } from "../edits/schema.ts";
import { suggestName } from "../edits/suggest.ts";
import { InputError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { quoted } from "../table/phrases.ts";
import { isProject, readProject } from "./archive.ts";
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
  if (bytes.length > LIMITS.editListBytes) {
    throw new InputError(
      `The edit list is larger than ${LIMITS.editListBytes / 1e6} MB, the limit. Split it.`,
    );
  }
  return parseEditList(new TextDecoder().decode(bytes));
}
