import { InputError } from "../errors.ts";
import type { Context } from "./context.ts";
import type { History } from "./history.ts";
import type { Revision } from "./scenario.ts";
import { blankScenario, type Scenario, scenariosOf, showing } from "./scenario.ts";
import type { Overlay } from "./state.ts";

export function createScenarios(context: Context, { commit }: History) {
  const { get, set, notify } = context;

  context.store.subscribe((now, before) => {
    if (now.others !== before.others || now.overlaid !== before.overlaid)
      void context.background(loadOverlays());
  });

  function all(): Scenario[] {
    commit();
    return scenariosOf(get());
  }

  function switchScenario(index: number): void {
    const scenarios = all();
    set(showing(scenarios, (index + scenarios.length) % scenarios.length));
  }

  function addScenario(copy: boolean): void {
    const scenarios = all();
    const blank = blankScenario(get().file?.table.series ?? []);
    // What a series is, and its calendar, do not change with the scenario.
    const original = copy
      ? scenarios[get().active]
      : { ...blank, list: { ...blank.list, kinds: get().list.kinds, calendar: get().list.calendar } };
    const name = unusedName(original.name.replace(/ \d+$/, ""), scenarios);
    set(showing([...scenarios, { ...original, name, key: Symbol() }], scenarios.length));
  }

  function renameScenario(name: string): void {
    if (name === "") throw new InputError("Give the scenario a name.");
    if (get().others.some((other) => other.name === name))
      throw new InputError("Another scenario has that name.");
    // Sheets are exported together by their scenarios' names, so its namesakes go with it.
    const otherSheets = get().otherSheets.map((sheet) =>
      sheet.scenarios.some((one) => one.name === name)
        ? sheet
        : {
            ...sheet,
            scenarios: sheet.scenarios.map((one) => (one.name === get().name ? { ...one, name } : one)),
          },
    );
    set({ name, otherSheets });
  }

  function deleteScenario(): void {
    const { active, others, file } = get();
    if (others.length === 0) return;
    const deleted = all()[active];
    set(showing(others, Math.max(0, active - 1)));
    const run = (): void => {
      const scenarios = all();
      const index = Math.min(active, scenarios.length);
      if (get().file === file) set(showing(scenarios.toSpliced(index, 0, deleted), index));
      notify(null);
    };
    notify({
      tone: "info",
      message: `${deleted.name} is deleted.`,
      actions: [{ label: "Bring it back", run }],
    });
  }

  /** The values of a scenario that is not showing. */
  async function recallScenario({
    list,
    stored,
  }: Revision): Promise<Pick<Overlay, "originals" | "edited"> | null> {
    const { series: edited, originals = get().file?.table.series } =
      (await context.previewer.recall(list, stored)).value ?? {};
    return edited && originals ? { originals, edited } : null;
  }

  async function loadOverlays(): Promise<void> {
    const { others, active, overlaid } = get();
    const overlays: Overlay[] = [];
    for (const [place, other] of overlaid ? others.entries() : []) {
      const values = await recallScenario(other);
      if (values) overlays.push({ name: other.name, index: place < active ? place : place + 1, ...values });
    }
    if (get().others === others && get().overlaid === overlaid) set({ overlays });
  }

  const setOverlaid = (overlaid: boolean): void => set({ overlaid });

  return { switchScenario, addScenario, renameScenario, deleteScenario, setOverlaid, recallScenario };
}

function unusedName(stem: string, scenarios: readonly Scenario[]): string {
  for (let number = 2; ; number++) {
    if (!scenarios.some(({ name }) => name === `${stem} ${number}`)) return `${stem} ${number}`;
  }
}
