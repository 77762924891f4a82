import { rowsKey } from "../../src/edits/terms.ts";
import { InputError } from "../../src/errors.ts";
import { BLANK, commit, type Scenario, scenariosOf, showing, useDocument } from "./document.ts";
import { notify } from "./notices.ts";
import { type Overlay, useResults } from "./results.ts";
import { savedResultOf } from "./saved-results.ts";
import { useView } from "./view.ts";
import { previewer } from "../browser/workers.ts";

function show(scenarios: readonly Scenario[], active: number): void {
  useView.setState({ selected: null });
  useDocument.setState(showing(scenarios, active));
}

function allScenarios(): Scenario[] {
  commit();
  return scenariosOf(useDocument.getState());
}

function unusedName(stem: string, scenarios: readonly Scenario[]): string {
  for (let number = 2; ; number++) {
    if (!scenarios.some(({ name }) => name === `${stem} ${number}`)) return `${stem} ${number}`;
  }
}

export function switchScenario(index: number): void {
  const scenarios = allScenarios();
  show(scenarios, (index + scenarios.length) % scenarios.length);
}

export function addScenario(copy: boolean): void {
  const scenarios = allScenarios();
  const original = copy ? scenarios[useDocument.getState().active] : BLANK;
  const name = unusedName(original.name.replace(/ \d+$/, ""), scenarios);
  show([...scenarios, { ...original, name }], scenarios.length);
}

export function renameScenario(name: string): void {
  if (name === "") throw new InputError("Give the scenario a name.");
  if (useDocument.getState().others.some((other) => other.name === name)) {
    throw new InputError("Another scenario has that name.");
  }
  useDocument.setState({ name });
}

export function deleteScenario(): void {
  const { active, others, file } = useDocument.getState();
  if (others.length === 0) return;
  const deleted = allScenarios()[active];
  show(others, Math.max(0, active - 1));
  const restore = (): void => {
    const scenarios = allScenarios();
    const index = Math.min(active, scenarios.length);
    if (useDocument.getState().file === file) show(scenarios.toSpliced(index, 0, deleted), index);
    notify(null);
  };
  notify({
    tone: "info",
    message: `${deleted.name} is deleted.`,
    actions: [{ label: "Bring it back", run: restore }],
  });
}

/** Keeps the other scenarios' results at hand while they are overlaid. */
export function startOverlays(): void {
  useDocument.subscribe((now, before) => now.others !== before.others && void loadOverlays());
  useView.subscribe((now, before) => now.overlaid !== before.overlaid && void loadOverlays());
}

async function loadOverlays(): Promise<void> {
  const { others, active, file } = useDocument.getState();
  const { overlaid } = useView.getState();
  const overlays: Overlay[] = [];
  for (const [place, { name, list }] of overlaid ? others.entries() : []) {
    const edited = (await previewer.recall(list, savedResultOf(list))).value?.series;
    const grown = rowsKey(list) !== rowsKey(BLANK.list);
    const originals = grown ? (await previewer.seriesFor(list)).value : file?.table.series;
    if (edited && originals)
      overlays.push({ name, index: place < active ? place : place + 1, originals, edited });
  }
  if (useDocument.getState().others === others && useView.getState().overlaid === overlaid) {
    useResults.setState({ overlays });
  }
}
