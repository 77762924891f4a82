import { sum } from "../../src/math/vector.ts";
import { type DocumentState, scenariosOf, useDocument } from "../state/document.ts";
import { projectOf } from "../state/project.ts";
import { useSavedResults } from "../state/saved-results.ts";
import { useView } from "../state/view.ts";
import { claim, keepOnly } from "../browser/claims.ts";
import { placeOf, storeDocument } from "./library.ts";
import { quietly } from "../browser/quietly.ts";

const TAB_KEY = "reweave-document";
const STEPS_KEPT = 50;

/** The document that this tab had open before it was reloaded, if the page was served with the same file. */
export function lastInThisTab(origin: string): string | null {
  return quietly(() => sessionStorage.getItem(`${TAB_KEY} ${origin}`));
}

/** Stores the document at once after each finished change, and again when its result is in. */
export function startAutosave(origin: string): void {
  const remember = (id: string): void => {
    quietly(() => sessionStorage.setItem(`${TAB_KEY} ${origin}`, placeOf(id)));
  };
  const store = (state: DocumentState): void => {
    remember(state.id);
    void save(state).then(() => useDocument.getState().id === state.id && remember(state.id));
  };
  useDocument.subscribe((now, before) => {
    if (now.id !== before.id) {
      keepOnly(now.id);
      void claim(now.id);
      // A sample is not worth keeping until it is edited, and another tab's document is not copied until then.
      if (now.borrowedFrom) remember(now.borrowedFrom);
      else if (!now.file?.credit || now.list.edits.length > 0) store(now);
    } else if (!now.beforeGesture && (before.beforeGesture === null || now.past !== before.past)) store(now);
  });
  useSavedResults.subscribe(
    () => useDocument.getState().list.edits.length > 0 && store(useDocument.getState()),
  );
}

async function save(state: DocumentState): Promise<void> {
  const { id, file } = state;
  if (!file) return;
  const scenarios = scenariosOf(state);
  const { column, lanes, range } = useView.getState();
  const { name, credit, origin, table, bytes } = file;
  await storeDocument({
    source: bytes,
    recent: {
      id,
      name,
      credit,
      origin,
      sourceKey: table.sourceKey,
      savedAt: Date.now(),
      revision: 0,
      edits: sum(scenarios.map(({ list }) => list.edits.length)),
      hasHistory: scenarios.some(({ past, future }) => past.length + future.length > 0),
    },
    document: {
      project: projectOf(state, file),
      histories: scenarios.map(({ past, future }) => ({
        past: past.slice(-STEPS_KEPT),
        future: future.slice(0, STEPS_KEPT),
      })),
      view: { column, lanes, range },
    },
  });
}
