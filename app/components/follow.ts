import type { Series } from "../../src/data/series.ts";
import { ofType } from "../../src/edits/constraints.ts";
import type { Component } from "../../src/model/components/decompose.ts";
import { analyst } from "../browser/analyst.ts";
import { type Components, useComponents } from "../state/components.ts";
import { partsOf } from "../state/edits.ts";
import { notifyFailure } from "../state/notices.ts";
import { useResults, valuesOf } from "../state/results.ts";

const REFUSAL = "The components could not be worked out. ";

/** Keeps a series' components in step with its results until the returned function is called. */
export function followComponents(series: Series): () => void {
  let originals: Components["originals"] | null = null;
  let asked: Float64Array | null = null;
  let [busy, ended] = [false, false];

  // One request at a time, always for the newest result, so that a drag never builds a queue.
  const catchUp = async (): Promise<void> => {
    const { shown } = useResults.getState();
    const values = valuesOf(shown, series);
    if (!originals || busy || ended || values === asked || !shown.originals.includes(series)) return;
    [asked, busy] = [values, true];
    const parts = shown.list.edits.flatMap((edit) => (edit.enabled === false ? [] : partsOf(edit, series)));
    const { value, failure } = await analyst.split(values, ofType(parts, "component"));
    busy = false;
    if (ended) return;
    if (failure) return notifyFailure(failure, REFUSAL);
    useComponents.setState({ components: { ...value, series, originals } });
    return catchUp();
  };

  void analyst.study(series).then(({ value, failure }) => {
    if (failure) return notifyFailure(failure, REFUSAL);
    const lane = (component: Component): Series => ({ ...series, values: value.parts[component] });
    originals = { trend: lane("trend"), season: lane("season"), detail: lane("detail") };
    return catchUp();
  });
  const unsubscribe = useResults.subscribe(() => void catchUp());
  return () => {
    ended = true;
    unsubscribe();
    useComponents.setState({ components: null });
  };
}
