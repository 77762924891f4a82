import type { ReactElement } from "react";
import { formatRow, formatSpan, formatValue } from "../../src/data/format.ts";
import type { Series } from "../../src/data/series.ts";
import { rowsOf } from "../../src/data/spans.ts";
import { mean } from "../../src/math/vector.ts";
import { valuesOf } from "../../src/workspace/scenario.ts";
import { isMeter } from "../columns/meter.ts";
import { ActionButton } from "../controls/ActionButton.tsx";
import { FoldedForm, PasteBox } from "../controls/FoldedForm.tsx";
import { usePaced } from "../controls/pace.ts";
import { SpanFields } from "../controls/SpanFields.tsx";
import { ACTIONS } from "../shell/actions.ts";
import { useView } from "../view.ts";
import { useEdits, useWorkspace, workspace } from "../workspace.ts";
import { refinePasted } from "./pasting.ts";
import { currentReview, type Review, spanToRefine } from "./refining.ts";

export function RefinePanel({ series }: { series: Series }): ReactElement {
  // What is under review, and which span is meant, follow from both.
  useEdits();
  const { span: selection } = usePaced(useView, (view) => view);
  const review = currentReview();
  const span = spanToRefine();
  const start = selection ? `at ${formatRow(series, selection.first)}` : "after the file’s last row";
  if (review?.column === series.name && review.span.last < series.values.length)
    return <Verdict review={review} series={series} />;
  return (
    <section aria-label="Refine">
      <h2>Refine a rough forecast</h2>
      <p className="quiet">
        Sketch one, paste one, or select rows that hold one. It is made to agree with the history before it.
      </p>
      <div className="fields" key={series.name}>
        <SpanFields series={series} span={span} />
        <ActionButton look="labelled" action={ACTIONS.sketchForecast} />
        <ActionButton look="labelled" action={ACTIONS.refine} hint="Refine the values in this span" />
      </div>
      <FoldedForm title="Paste a forecast" onSubmit={(typed) => refinePasted(series, typed("forecast"))}>
        <PasteBox name="forecast" label={`One value on each line, starting ${start}`} />
        <button type="submit" className="wide">
          Refine these values
        </button>
      </FoldedForm>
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
  const moves = refined.map((value, i) => Math.abs(value - rough[i]));
  const name = isMeter(series) ? "Mean reading" : "Mean";
  const figures = { [`${name} before`]: rough, [`${name} after`]: refined, "Typical move": moves };
  const format = (value: number): string => (ready ? formatValue(value, series.decimals + 1) : "…");
  return (
    <section aria-label="Refine" ref={bringIntoView}>
      <h2>Keep this refinement?</h2>
      <p className="quiet">
        {formatSpan(series, span)}. The rough forecast is orange, and the refined one blue.
      </p>
      <dl className="facts figures">
        {Object.entries(figures).map(([name, values]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{format(mean(values))}</dd>
          </div>
        ))}
      </dl>
      <div className="buttons">
        <ActionButton look="primary" action={ACTIONS.keepRefinement} />
        <ActionButton look="labelled" action={ACTIONS.rejectRefinement} />
      </div>
    </section>
  );
}
