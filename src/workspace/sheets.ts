import type { ReadOptions } from "../io/table.ts";
import type { Context } from "./context.ts";
import type { History } from "./history.ts";
import { readSource } from "./reading.ts";
import { blankScenario, type Scenario, scenariosOf, showing } from "./scenario.ts";
import type { OpenFile } from "./state.ts";
import { storedView } from "./state.ts";

/** Shows another sheet of the open file, with the scenarios that it had. Those of this one are set aside. */
export function showSheet(
  context: Context,
  { commit }: Pick<History, "commit">,
  file: OpenFile,
  {
    options,
    signal,
    retry,
  }: { options: ReadOptions; signal: AbortSignal; retry: (options: ReadOptions) => Promise<boolean> },
): Promise<boolean> {
  const { get, set, services } = context;
  const show = (read: OpenFile): void => {
    commit();
    const state = get();
    const wanted = state.otherSheets.find((one) => one.options.sheet === read.table.sheets?.shown);
    const { series } = read.table;
    // A sheet joins the scenario that is showing, since sheets are exported together by its name.
    const scenarios = wanted?.scenarios.map((one) => withoutValues(one, series)) ?? [
      { ...blankScenario(series), name: state.name },
    ];
    const namesake = scenarios.findIndex(({ name }) => name === state.name);
    const shown = showing(scenarios, namesake < 0 ? (wanted?.active ?? 0) : namesake);
    const left = {
      options: { ...file.options, sheet: file.table.sheets?.shown },
      scenarios: scenariosOf(state).map((one) => withoutValues(one, [])),
      active: state.active,
      view: storedView(services.view.current()),
    };
    services.view.onOpen(read, shown.list, wanted?.view);
    const otherSheets = [...state.otherSheets.filter((one) => one !== wanted), left];
    set({ file: read, ...shown, otherSheets, overlays: [], notice: null });
    const message = `Your edits to ${left.options.sheet} are kept, and go into the exported ${file.table.workbook ? "workbook" : "file"}.`;
    if (state.list.edits.length > 0) context.notify({ tone: "info", message, passing: true });
  };
  return readSource(context, { ...file, options }, signal, { show, retry });
}

/** The values are large, and come back from the stored result. */
function withoutValues(scenario: Scenario, series: OpenFile["table"]["series"]): Scenario {
  const { key, result } = blankScenario(series);
  return { ...scenario, key, result };
}
