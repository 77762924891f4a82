import { type ReactElement, useEffect } from "react";
import type { Series } from "../../src/data/series.ts";
import type { Operated } from "../../src/edits/kind.ts";
import { isComponentShift } from "../../src/edits/kinds/shift-component.ts";
import { COMPONENT_NAMES, COMPONENTS, type Component } from "../../src/model/components/decompose.ts";
import { valuesOf } from "../../src/workspace/scenario.ts";
import { analyst } from "../browser/analyst.ts";
import { ActionButton } from "../controls/ActionButton.tsx";
import { Field } from "../controls/fields.tsx";
import { usePaced } from "../controls/pace.ts";
import { SpanFields } from "../controls/SpanFields.tsx";
import { asTypedNumber, typedFactor, typedNumber } from "../controls/typing.ts";
import { partsOf, placeOnSelection, putEdit, removeEdit } from "../edits/edits.ts";
import { ACTIONS } from "../shell/actions.ts";
import { useView } from "../view.ts";
import { useEdits, workspace } from "../workspace.ts";
import { type Components, componentSlot, onRows } from "./components.ts";
import { KeepChoice } from "./KeepChoice.tsx";

const LABELS = { trend: "Move the trend by", season: "Scale the season by", detail: "Scale the noise by" };

/** While this panel is open, the chart has a lane for each component. */
export default function ComponentsPanel({ series }: { series: Series }): ReactElement {
  useEffect(() => followComponents(series), [series]);
  const components = usePaced(useView, (state) => state.components);
  const edits = useEdits();
  const selection = usePaced(useView, (view) => view.span);
  const keep = useView((view) => view.keep);
  const span = selection ?? { first: 0, last: series.values.length - 1 };

  const field = (component: Component): ReactElement => {
    const index = componentSlot(edits, series, component, onRows(span));
    const old = edits[index];
    const set = (text: string): void => {
      const slot = text.endsWith("%") ? edits.length : index;
      const common = {
        reason: edits[slot]?.reason,
        flag: edits[slot]?.flag,
        ...placeOnSelection(series, selection),
      };
      if (text === "") removeEdit(index);
      else if (component === "trend")
        putEdit({ type: "offset", ...common, component, by: typedNumber(text) }, slot);
      else putEdit({ type: "scale", ...common, component, by: typedFactor(text) }, slot);
    };
    return (
      <Field
        key={component}
        wide={component === "trend"}
        label={LABELS[component]}
        value={old && "by" in old ? asTypedNumber(old.by) : ""}
        placeholder={component === "trend" ? "0" : "1.5 or -50%"}
        onCommit={set}
      />
    );
  };

  return (
    <>
      <section aria-label="Components">
        <h2>
          Components <small>They add up to the series</small>
        </h2>
        <dl className="facts">
          {COMPONENTS.map((component) => (
            <div key={component}>
              <dt>{COMPONENT_NAMES[component]}</dt>
              <dd>{components?.sentences[component] ?? "Working it out…"}</dd>
            </div>
          ))}
        </dl>
      </section>
      <section aria-label="Change one component">
        <h2>
          Change one alone <small>{selection ? "In the selection" : "Whole series"}</small>
        </h2>
        <div className="fields" key={series.name}>
          <SpanFields series={series} span={span} />
          {COMPONENTS.map(field)}
        </div>
        <KeepChoice kept={keep} onChoose={(kept) => useView.setState({ keep: kept })} />
        <ActionButton
          look="labelled"
          action={ACTIONS.regenerateRest}
          hint="Draw a new take of what is not kept"
        />
      </section>
    </>
  );
}

const REFUSAL = "The components could not be worked out. ";

/** Keeps a series' components in step with its results until the returned function is called. */
function followComponents(series: Series): () => void {
  let originals: Components["originals"] | null = null;
  let asked: Float64Array | null = null;
  let [busy, ended] = [false, false];

  // One request at a time, always for the newest result, so that a drag never builds a queue.
  const catchUp = async (): Promise<void> => {
    const { result } = workspace.getState();
    const values = valuesOf(result, series);
    if (!originals || busy || ended || values === asked || !result.originals.includes(series)) return;
    [asked, busy] = [values, true];
    const parts: Operated[] = result.list.edits.flatMap((edit) =>
      edit.enabled === false ? [] : partsOf(edit, series),
    );
    const { value, failure } = await analyst().split(
      values,
      parts.filter(isComponentShift).map(({ operation, ...edit }) => edit),
    );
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
