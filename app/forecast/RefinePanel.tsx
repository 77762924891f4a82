import { type FormEvent, type ReactElement, useId, useState } from "react";
import type { Series } from "../../src/data/series.ts";
import { rowsOf } from "../../src/data/spans.ts";
import { InputError } from "../../src/errors.ts";
import { mean } from "../../src/math/vector.ts";
import { valuesOf } from "../../src/workspace/scenario.ts";
import { ACTIONS } from "../actions.ts";
import { formatRow, formatSpan, formatValue } from "../format.ts";
import { ActionButton } from "../panels/ActionButton.tsx";
import { SpanFields } from "../panels/SpanFields.tsx";
import { usePaced } from "../state/pace.ts";
import { currentReview, type Review, spanToRefine } from "../state/refining.ts";
import { useView } from "../state/view.ts";
import { useWorkspace, workspace } from "../workspace.ts";
import { refinePasted } from "./pasting.ts";

export function RefinePanel({ series }: { series: Series }): ReactElement {
  // What is under review, and which span is meant, follow from both.
  usePaced(workspace, (state) => state.list);
  const { span: selection } = usePaced(useView, (view) => view);
  const review = currentReview();
  const span = spanToRefine();
  if (review?.column === series.name && review.span.last < series.values.length)
    return <Verdict review={review} series={series} />;
  return (
    <section aria-label="Refine">
      <h2>Refine a rough forecast</h2>
      <p className="quiet">
        Sketch one, paste one, or select rows that hold one. It is made to agree with the history before it.
      </p>
      <div className="fields" key={series.name}>
        <SpanFields series={series} span={span ?? { first: 0, last: series.values.length - 1 }} />
        <ActionButton look="labelled" action={ACTIONS.sketchForecast} />
        <ActionButton look="labelled" action={ACTIONS.refine} hint="Refine the values in this span" />
      </div>
      <PasteForm
        series={series}
        start={selection ? `at ${formatRow(series, selection.first)}` : "after the file’s last row"}
      />
    </section>
  );
}

function bringIntoView(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: "nearest" });
}

function Verdict({ review: { span, rough }, series }: { review: Review; series: Series }): ReactElement {
  const values = usePaced(workspace, ({ result }) => valuesOf(result, series));
  const ready = useWorkspace(({ pending, failure }) => !pending && !failure);
  const refined = rowsOf(values, span);
  const format = (value: number): string => (ready ? formatValue(value, series.decimals + 1) : "…");
  return (
    <section aria-label="Refine" ref={bringIntoView}>
      <h2>Keep this refinement?</h2>
      <p className="quiet">
        {formatSpan(series, span)}. The rough forecast is orange, and the refined one blue.
      </p>
      <dl className="facts figures">
        <div>
          <dt>Mean before</dt>
          <dd>{format(mean(rough))}</dd>
        </div>
        <div>
          <dt>Mean after</dt>
          <dd>{format(mean(refined))}</dd>
        </div>
        <div>
          <dt>Typical move</dt>
          <dd>{format(mean(refined.map((value, i) => Math.abs(value - rough[i]))))}</dd>
        </div>
      </dl>
      <div className="buttons">
        <ActionButton look="primary" action={ACTIONS.keepRefinement} />
        <ActionButton look="labelled" action={ACTIONS.rejectRefinement} />
      </div>
    </section>
  );
}

function PasteForm({ series, start }: { series: Series; start: string }): ReactElement {
  const id = useId();
  const [refusal, setRefusal] = useState("");
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    setRefusal("");
    refinePasted(series, String(new FormData(event.currentTarget).get("forecast"))).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      setRefusal(error.message);
    });
  };
  return (
    <details>
      <summary>Paste a forecast</summary>
      <form className="fields" onSubmit={submit}>
        <div className="field wide">
          <label htmlFor={id}>One value on each line, starting {start}</label>
          <textarea id={id} name="forecast" rows={4} />
        </div>
        <button type="submit" className="wide">
          Refine these values
        </button>
        {refusal && (
          <p className="refusal wide" role="alert">
            {refusal}
          </p>
        )}
      </form>
    </details>
  );
}
