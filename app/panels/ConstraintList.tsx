import { Check, TriangleAlert, X } from "lucide-react";
import { memo, type ReactElement } from "react";
import type { Edit } from "../../src/edits/schema.ts";
import type { EditReport } from "../../src/engine/report.ts";
import type { Series } from "../../src/table/series.ts";
import { positionsOf, showRange, visibleRange } from "../chart/axis.ts";
import { EDIT_NAMES, formatSpan, formatValue } from "../format.ts";
import { useDocument } from "../state/document.ts";
import { extentOf, partsOf, putEdit, removeEdit } from "../state/edits.ts";
import { seriesNamed, useResults } from "../state/results.ts";
import { useView } from "../state/view.ts";

/** What the two figures of an edit count, where it is not the series' own unit. */
const CAPTIONS: Partial<Record<Edit["type"], [target: string, achieved: string]>> = {
  lock: ["Changes allowed", "made"],
  fill: ["Gaps", "filled"],
  regenerate: ["Rows", "changed"],
  insert: ["Absent", "inserted"],
  trend: ["Target mean", "achieved"],
  scale: ["Target mean", "achieved"],
  offset: ["Target mean", "achieved"],
  drift: ["Target mean", "achieved"],
};

export function ConstraintList(): ReactElement {
  const { edits } = useDocument((document) => document.list);
  const shown = useResults((results) => results.shown);
  const failure = useResults((results) => results.failure);
  const selected = useView((view) => view.selected);
  return (
    <section aria-label="Constraints" className="constraints">
      <h2>
        Constraints
        {edits.length > 0 && <small>{formatValue(shown.report.changed, 0)} cells changed</small>}
      </h2>
      {edits.length === 0 && (
        <p className="quiet">None yet. Drag the curve up or down, or drag across a span.</p>
      )}
      <ul>
        {edits.map((edit, index) => {
          const series = seriesNamed(shown, edit.type === "insert" ? "" : (edit.column ?? ""));
          // A preview is at most a frame behind; after a failure only edits that it had are still measured.
          const behind =
            !failure &&
            shown.list.edits.length === edits.length &&
            shown.list.edits[index].type === edit.type;
          const report = shown.report.edits[behind ? index : shown.list.edits.indexOf(edit)];
          return (
            series && (
              <Row
                key={index}
                edit={edit}
                index={index}
                series={series}
                figures={edit.enabled === false ? "Off" : report ? describe(report, series.decimals) : ""}
                state={
                  failure?.kind === "conflict" && failure.edits.includes(index)
                    ? "clash"
                    : stateOf(edit, report)
                }
                selected={index === selected}
                named={shown.originals.length > 1}
              />
            )
          );
        })}
      </ul>
    </section>
  );
}

type State = "met" | "unmet" | "clash" | "idle";

function stateOf(edit: Edit, report: EditReport | undefined): State {
  if (!report || edit.enabled === false) return "idle";
  return report.met ? "met" : "unmet";
}

function describe({ type, target, achieved }: EditReport, decimals: number): string {
  const several = type === "anchors" || type === "totals";
  const format = (figure: EditReport["target"]): string => {
    if (!Array.isArray(figure)) return figure === null ? "none" : formatValue(figure, decimals + 2);
    if (!several) return figure.map(format).join(" to ");
    return (
      figure.slice(0, 2).map(format).join("; ") + (figure.length > 2 ? `; ${figure.length - 2} more` : "")
    );
  };
  const [aim, outcome] = CAPTIONS[type] ?? ["Target", "achieved"];
  return `${aim} ${format(target)} · ${outcome} ${format(achieved)}`;
}

function reveal(edit: Edit, index: number, series: Series): void {
  if (edit.type === "insert") return;
  useView.setState({ selected: index, span: null, column: series.name });
  const span = extentOf(partsOf(edit, series));
  if (!span) return;
  const xs = positionsOf(series);
  const [start, end] = visibleRange(series);
  const middle = (xs[span.first] + xs[span.last]) / 2;
  if (xs[span.last] < start || xs[span.first] > end)
    showRange([middle - (end - start) / 2, middle + (end - start) / 2]);
}

const Row = memo(function Row(props: {
  edit: Edit;
  index: number;
  series: Series;
  figures: string;
  state: State;
  selected: boolean;
  named: boolean;
}): ReactElement {
  const { edit, index, series, state } = props;
  const name = `${index + 1}. ${EDIT_NAMES[edit.type]}`;
  const span = extentOf(partsOf(edit, series));
  return (
    <li className={state} aria-current={props.selected}>
      <input
        type="checkbox"
        role="switch"
        aria-label={`${name} on`}
        aria-checked={edit.enabled !== false}
        checked={edit.enabled !== false}
        onChange={({ target }) => putEdit({ ...edit, enabled: target.checked ? undefined : false }, index)}
      />
      <button type="button" className="summary" onClick={() => reveal(edit, index, series)}>
        <strong>
          {name}
          {state === "met" && <Check aria-label="met" />}
          {(state === "unmet" || state === "clash") && (
            <TriangleAlert aria-label={state === "clash" ? "clashes" : "not met"} />
          )}
          {props.named && span && <small>{series.name}</small>}
        </strong>
        {span && <span>{formatSpan(series, span)}</span>}
        <span>{props.figures}</span>
      </button>
      <button type="button" className="icon" aria-label={`Remove ${name}`} onClick={() => removeEdit(index)}>
        <X />
      </button>
    </li>
  );
});
