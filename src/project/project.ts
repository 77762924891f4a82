import { storedList } from "../edits/list.ts";
import type { EditList } from "../edits/registry.ts";
import type { ReadOptions } from "../io/table.ts";

export const PROJECT_EXTENSION = ".reweave";

/** One named version of the edits. */
export interface SavedScenario {
  readonly name: string;
  readonly list: EditList;
  /** What the list gave, as `packResult` spells it; null if it had no result. */
  readonly result: string | null;
}

/** Everything about a document but its source's bytes. Project files and the browser's autosave both hold this. */
export interface Project {
  readonly format: "reweave-project";
  readonly version: 2;
  /** The source's file name. */
  readonly name: string;
  readonly options: ReadOptions;
  readonly scenarios: readonly SavedScenario[];
  /** The index of the scenario that was showing. */
  readonly active: number;
}

export const PROJECT_FORMAT = { format: "reweave-project", version: 2 } as const;
export const FIRST_SCENARIO = "Scenario 1";

/** A project with its lists as files and the browser's store hold them. */
export function storedProject(project: Project) {
  return {
    ...project,
    scenarios: project.scenarios.map((scenario) => ({ ...scenario, list: storedList(scenario.list) })),
  };
}
