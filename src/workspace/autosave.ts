import { storedList } from "../edits/list.ts";
import { sum } from "../math/vector.ts";
import { storedProject } from "../project/project.ts";
import type { Context } from "./context.ts";
import type { Recents } from "./recents.ts";
import { projectOf, type Scenario, scenariosOf } from "./scenario.ts";
import type { Entry, StoredDocument, StoredView } from "./services.ts";
import type { OpenFile, WorkspaceState } from "./state.ts";
import { storedView } from "./state.ts";

const STEPS_KEPT = 50;

/** Stores the document at once after each finished change, and again when its result is in. */
export function startAutosave(context: Context, recents: Recents) {
  const { store, view } = context.services;
  const remember = (id: string): void => store.rememberInTab(recents.placeOf(id));
  const save = (state: WorkspaceState): void => {
    if (!state.file) return;
    remember(state.id);
    const saved = recents.save(entryOf(state, state.file, view.current()));
    void context.background(saved.then(() => context.get().id === state.id && remember(state.id)));
  };
  context.store.subscribe((now, before) => {
    if (now.id !== before.id) {
      store.keepOnly(now.id);
      void store.claim(now.id);
      if (now.borrowedFrom) remember(now.borrowedFrom);
      saveView();
    } else if (differ(now, before)) save(now);
  });

  /** A sample is not worth keeping until it is edited, and another tab's document is not copied until then. */
  function saveView(): void {
    const now = context.get();
    if (!now.borrowedFrom && (!now.file?.credit || now.list.edits.length > 0)) save(now);
  }

  return { saveView };
}

/** A gesture counts only once it is committed, which changes the history. */
function differ(a: WorkspaceState, b: WorkspaceState): boolean {
  const fields = ["past", "name", "others"] as const;
  return (
    fields.some((field) => a[field] !== b[field]) ||
    (a.beforeGesture ?? a).stored !== (b.beforeGesture ?? b).stored
  );
}

function entryOf(state: WorkspaceState, file: OpenFile, view: StoredView): Entry {
  const scenarios = scenariosOf(state);
  const all = [...scenarios, ...state.otherSheets.flatMap((sheet) => sheet.scenarios)];
  const { name, credit, origin, table, bytes } = file;
  return {
    source: bytes,
    recent: {
      id: state.id,
      name,
      credit,
      origin,
      sourceKey: table.sourceKey,
      savedAt: Date.now(),
      revision: 0,
      edits: sum(all.map(({ list }) => list.edits.length)),
      hasHistory: all.some(({ past, future }) => past.length + future.length > 0),
    },
    document: {
      project: storedProject(projectOf(state, file)),
      histories: historiesOf(scenarios),
      otherSheets: state.otherSheets.map((sheet) => ({
        histories: historiesOf(sheet.scenarios),
        view: sheet.view,
      })),
      view: storedView(view),
    },
  };
}

function historiesOf(scenarios: readonly Scenario[]): StoredDocument["histories"] {
  return scenarios.map(({ past, future }) => ({
    past: past.slice(-STEPS_KEPT).map(({ list }) => storedList(list)),
    future: future.slice(0, STEPS_KEPT).map(({ list }) => storedList(list)),
  }));
}
