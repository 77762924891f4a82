import { startAutosave } from "./autosave.ts";
import { createCalendar } from "./calendar.ts";
import { Context } from "./context.ts";
import { createExporting } from "./exporting.ts";
import { createGroups } from "./groups/groups.ts";
import { createHistory } from "./history.ts";
import { createKinds } from "./kinds.ts";
import { finishDrag } from "./limits.ts";
import { createLoading } from "./loading.ts";
import { createOpening } from "./opening.ts";
import { createRecents, type Recents } from "./recents.ts";
import { createResults } from "./results.ts";
import { createScenarios } from "./scenarios.ts";
import type { Services } from "./services.ts";
import { createSteps } from "./steps.ts";
import { createTakes } from "./takes.ts";

/** The editor without its page: one immutable state, and the commands that change it. */
export function createWorkspace(services: Services) {
  const context = new Context(services);
  const { store, notify, notifyError, notifyFailure } = context;
  const history = createHistory(context);
  const steps = createSteps(context);
  const results = createResults(context, steps, (list, outcome) =>
    finishDrag(context, history, list, outcome),
  );
  const recents = createRecents(context);
  const autosave = startAutosave(context, recents);
  return {
    getState: store.getState,
    subscribe: store.subscribe,
    ...history,
    ...autosave,
    ...createGroups(context, history),
    ...createKinds(context, history),
    ...createCalendar(context, history),
    ...createScenarios(context, history),
    ...createOpening(context, history, recents),
    ...createLoading(context, history, results),
    ...createTakes(context, history, results),
    ...createExporting(context, history, results, recents),
    recents: recents as Pick<Recents, "list" | "remove" | "placeOf" | "hasUnsavedWork">,
    watchSteps: steps.watchSteps,
    notify,
    notifyError,
    notifyFailure,

    /** Questions about the open file that change nothing. */
    get queries(): Pick<
      Context["previewer"],
      | "seriesFor"
      | "placeNote"
      | "textColumns"
      | "importNotes"
      | "shapeOf"
      | "suggestHolidays"
      | "holidaySources"
    > {
      return context.previewer;
    },

    /** Resolves once the result is final, and nothing is being opened, compared or saved unasked. */
    async settled(): Promise<void> {
      do {
        await Promise.all(context.tasks);
        await results.settled();
      } while (context.tasks.size > 0);
    },
  };
}

export type Workspace = ReturnType<typeof createWorkspace>;
