import type { Series } from "../../src/data/series.ts";
import { ofType } from "../../src/edits/constraints.ts";
import type { Component } from "../../src/model/components/decompose.ts";
import { valuesOf } from "../../src/workspace/scenario.ts";
import { analyst } from "../browser/analyst.ts";
import { partsOf } from "../edits/edits.ts";
import { useView } from "../view.ts";
import { workspace } from "../workspace.ts";
import type { Components } from "./components.ts";

const REFUSAL = "The components could not be worked out. ";

/** Keeps a series' components in step with its results until the returned function is called. */
export function followComponents(series: Series): () => void {
  let originals: Components["originals"] | null = null;
  let asked: Float64Array | null = null;
  let [busy, ended] = [false, false];

  // One request at a time, always for the newest result, so that a drag never builds a queue.
  const catchUp = async (): Promise<void> => {
    const { result } = workspace.getState();
    const values = valuesOf(result, series);
    if (!originals || busy || ended || values === asked || !result.originals.includes(series)) return;
    [asked, busy] = [values, true];
    const parts = result.list.edits.flatMap((edit) => (edit.enabled === false ? [] : partsOf(edit, series)));
    const { value, failure } = await analyst().split(values, ofType(parts, "component"));
    busy = false;
    if (ended) return;
    if (failure) return workspace.notifyFailure(failure, REFUSAL);
    useView.setState({ components: { ...value, series, originals } });
    return catchUp();
  };

  void analyst()
    .study(series)
    .then(({ value, failure }) => {
      if (failure) return workspace.notifyFailure(failure, REFUSAL);
      const lane = (component: Component): Series => ({ ...series, values: value.parts[component] });
      originals = { trend: lane("trend"), season: lane("season"), detail: lane("detail") };
      return catchUp();
    });
  const unsubscribe = workspace.subscribe(() => void catchUp());
  return () => {
    ended = true;
    unsubscribe();
    useView.setState({ components: null });
  };
}
