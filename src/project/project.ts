import { storedList } from "../edits/list.ts";
import type { EditList } from "../edits/registry.ts";
import { EDITION } from "../io/edition.ts";
import type { ReadOptions } from "../io/table.ts";

export const PROJECT_EXTENSION = ".reweave";

/** One named version of the edits. */
export interface SavedScenario {
  readonly name: string;
  readonly list: EditList;
  /** What the list gave, as `packResult` spells it; null if it had no result. */
  readonly result: string | null;
}

/** How a file, or one sheet of a workbook, is read and edited. */
export interface SavedSheet {
  readonly options: ReadOptions;
  readonly scenarios: readonly SavedScenario[];
  /** The index of the scenario that was showing. */
  readonly active: number;
}

/** Everything about a document but its source's bytes. Project files and the browser's autosave both hold this. */
export interface Project extends SavedSheet {
  readonly format: "reweave-project";
  readonly version: 2;
  /** The source's file name. */
  readonly name: string;
  /** A workbook's sheets that were not showing. If there are any, the options of every sheet name it. */
  readonly otherSheets?: readonly SavedSheet[];
}

export const PROJECT_FORMAT = { format: "reweave-project", version: 2 } as const;
export const FIRST_SCENARIO = "Scenario 1";

/** A project with its lists and read options as files and the browser's store hold them. */
export function storedProject(project: Project) {
  return withScenarios(withEditions(project), (scenario) => ({
    ...scenario,
    list: storedList(scenario.list),
  }));
}

/** A project whose sheets each name the edition of the reader that they were read with. */
export function withEditions(project: Project): Project {
  const dated = <Sheet extends SavedSheet>(sheet: Sheet): Sheet => ({
    ...sheet,
    options: { ...sheet.options, edition: sheet.options.edition ?? EDITION },
  });
  return { ...dated(project), otherSheets: project.otherSheets?.map(dated) };
}

/** A project with the scenarios of every sheet changed, in the order of `scenariosIn`. */
export function withScenarios<Changed>(
  { otherSheets, ...project }: Project,
  change: (scenario: SavedScenario) => Changed,
) {
  const changed = <Sheet extends SavedSheet>({ scenarios, ...sheet }: Sheet) => ({
    ...sheet,
    scenarios: scenarios.map(change),
  });
  return { ...changed(project), ...(otherSheets?.length ? { otherSheets: otherSheets.map(changed) } : {}) };
}

/** Those of the sheet that was showing, and then of the others. */
export function scenariosIn<Scenario>(project: {
  readonly scenarios: readonly Scenario[];
  readonly otherSheets?: readonly { readonly scenarios: readonly Scenario[] }[];
}): Scenario[] {
  return [project, ...(project.otherSheets ?? [])].flatMap(({ scenarios }) => scenarios);
}

/** The project with this sheet showing, if it has it among its others. */
export function showingSheet(project: Project, name: string | undefined): Project {
  const { options, scenarios, active, otherSheets = [] } = project;
  const wanted = otherSheets.find(
    (one) => one.options.sheet?.trim().toLowerCase() === name?.trim().toLowerCase(),
  );
  if (!wanted) return project;
  const namesake = wanted.scenarios.findIndex((one) => one.name === scenarios[active].name);
  return {
    ...project,
    ...wanted,
    active: namesake < 0 ? wanted.active : namesake,
    otherSheets: otherSheets.map((one) => (one === wanted ? { options, scenarios, active } : one)),
  };
}
