import { PROJECT_FORMAT, type Project } from "../../src/project/project.ts";
import { type DocumentState, type OpenFile, type Scenario, scenariosOf } from "./document.ts";
import { keepOpenedResult, savedResultOf } from "./saved-results.ts";

export function projectOf(state: DocumentState, { name, options }: OpenFile): Project {
  const scenarios = scenariosOf(state).map(({ name, list }) => ({ name, list, result: savedResultOf(list) }));
  return { ...PROJECT_FORMAT, name, options, scenarios, active: state.active };
}

/** `histories` holds each scenario's undo and redo steps, where they were kept. */
export function scenariosIn(
  project: Project,
  histories: readonly Pick<Scenario, "past" | "future">[] = [],
): Scenario[] {
  return project.scenarios.map(({ name, list, result }, index) => {
    if (result !== null) keepOpenedResult(list, result);
    return { name, list, ...(histories[index] ?? { past: [], future: [] }) };
  });
}
