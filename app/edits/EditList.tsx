import { Check, TriangleAlert, X } from "lucide-react";
import { memo, type ReactElement, useState } from "react";
import type { Series } from "../../src/data/series.ts";
import type { Edit } from "../../src/edits/schema.ts";
import type { EditReport } from "../../src/engine/report.ts";
import { counted } from "../../src/phrases.ts";
import { seriesNamed } from "../../src/workspace/scenario.ts";
import { selectEdit } from "../chart/gestures/cursor.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { usePaced } from "../controls/pace.ts";
import { describeRelation, formatSpan, formatValue, nameOf, ROUGH_NAME } from "../format.ts";
import { isUnread, noteReport, rowsOfEdit } from "../notes/notes.ts";
import { useView } from "../view.ts";
import { useWorkspace, workspace } from "../workspace.ts";
import { isRough, putEdit, removeEdit } from "./edits.ts";

/** What the two figures of an edit count, where it is not the series' own unit. */
const CAPTIONS: Partial<Record<Edit["type"], [target: string, achieved: string]>> = {
  lock: ["Changes allowed", "made"],
  fill: ["Gaps", "filled"],
  regenerate: ["Rows", "changed"],
  extend: ["New rows", "forecast"],
  insert: ["Absent", "inserted"],
  trend: ["Target mean", "achieved"],
  scale: ["Target mean", "achieved"],
  offset: ["Target mean", "achieved"],
  drift: ["Target mean", "achieved"],
};

/** Of a long list only the newest are shown at first, to keep dragging quick. */
const LISTED = 30;

export function EditList(): ReactElement {
  const { edits } = usePaced(workspace, (state) => state.list);
  const result = usePaced(workspace, (state) => state.result);
  const failure = useWorkspace((state) => state.failure);
  const selected = useView((view) => view.selected);
  const [all, setAll] = useState(false);
  // Imported notes would bury the edits, and have a list of their own.
  const indexes = edits.flatMap((edit, index) =>
    edit.type === "note" && edit.use === "evidence" ? [] : index,
  );
  const imported = edits.length - indexes.length;
  const skipped = all ? 0 : Math.max(0, indexes.length - LISTED);
  return (
    <section aria-label="Edits" className="edits">
      <h2>
        Edits
        {edits.length > 0 && <small>{counted(result.report.changed, "cell")} changed</small>}
      </h2>
      {edits.length === 0 && (
        <p className="quiet">None yet. Drag the curve up or down, or drag across a span.</p>
      )}
      {skipped > 0 && (
        <button type="button" onClick={() => setAll(true)}>
          Show {skipped} earlier
        </button>
      )}
      <ul>
        {indexes.slice(skipped).map((index) => {
          const edit = edits[index];
          const series = seriesNamed(result, ("column" in edit && edit.column) || "");
          // A preview is at most a frame behind; after a failure only edits that it had are still measured.
          const behind =
            !failure &&
            result.list.edits.length === edits.length &&
            result.list.edits[index].type === edit.type;
          // A rough forecast is there to be departed from, so it is neither met nor unmet.
          const rough = series !== undefined && isRough(edit, edits, series);
          const measured = rough
            ? undefined
            : result.report.edits[behind ? index : result.list.edits.indexOf(edit)];
          const report = edit.type === "note" ? noteReport(result, edit, index) : measured;
          const span = series && rowsOfEdit(edit, index, series, result);
          return (
            series && (
              <Row
                key={index}
                edit={edit}
                index={index}
                title={rough ? ROUGH_NAME : nameOf(edit)}
                series={series}
                where={span ? formatSpan(series, span) : ""}
                figures={
                  edit.enabled === false ? "Off" : report ? describe(edit, report, series.decimals) : ""
                }
                warning={edit.enabled === false ? undefined : report?.warning}
                state={
                  failure?.kind === "conflict" && failure.edits.includes(index)
                    ? "clash"
                    : stateOf(edit, report)
                }
                selected={index === selected}
                named={result.originals.length > 1}
              />
            )
          );
        })}
      </ul>
      {imported > 0 && (
        <button type="button" className="summary" onClick={() => useView.setState({ side: "notes" })}>
          And {counted(imported, "note")} for filling gaps
          {result.settled && result.report.edits.some(isUnread) && ", not read yet"}
        </button>
      )}
    </section>
  );
}

type State = "met" | "unmet" | "clash" | "idle";

function stateOf(edit: Edit, report: EditReport | undefined): State {
  if (!report || edit.enabled === false) return "idle";
  return report.met ? "met" : "unmet";
}

function describe(
  edit: Edit,
  { type, target, achieved, rules, summary }: EditReport,
  decimals: number,
): string {
  if (type === "note") return summary ?? "";
  if (type === "link") return rules?.length ? `Keeps ${rules.join("; ")}` : "";
  if (type === "whatif") return `${counted(Number(achieved), "row")} moved · a scenario, not proof of cause`;
  if (type === "refine")
    return achieved === null ? "" : `Mean ${formatValue(Number(achieved), decimals + 2)}`;
  const several = type === "anchors" || type === "totals";
  const format = (figure: EditReport["target"]): string => {
    if (!Array.isArray(figure)) return figure === null ? "none" : formatValue(figure, decimals + 2);
    if (!several) return figure.map(format).join(" to ");
    return (
      figure.slice(0, 2).map(format).join("; ") + (figure.length > 2 ? `; ${figure.length - 2} more` : "")
    );
  };
  const [aim, outcome] = ("component" in edit && edit.component ? undefined : CAPTIONS[type]) ?? [
    "Target",
    "achieved",
  ];
  return `${aim} ${format(target)} · ${outcome} ${format(achieved)}`;
}

const Row = memo(function Row(props: {
  edit: Edit;
  index: number;
  title: string;
  series: Series;
  where: string;
  figures: string;
  warning?: string;
  state: State;
  selected: boolean;
  named: boolean;
}): ReactElement {
  const { edit, index, series, state } = props;
  const name = `${index + 1}. ${props.title}`;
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
      <button type="button" className="summary" onClick={() => selectEdit(index)}>
        <strong>
          {name}
          {state === "met" && <Check aria-label="met" />}
          {(state === "unmet" || state === "clash") && (
            <TriangleAlert aria-label={state === "clash" ? "clashes" : "not met"} />
          )}
          {props.named && props.where && "column" in edit && edit.column && <small>{series.name}</small>}
        </strong>
        <span>{props.where}</span>
        <span>{describeRelation(edit)}</span>
        <span>{props.figures}</span>
        {props.warning && <span className="warning">{props.warning}</span>}
        {edit.type === "note" && <em>{edit.text}</em>}
        {edit.reason && <em>{edit.reason}</em>}
      </button>
      <IconButton icon={X} label={`Remove ${name}`} onClick={() => removeEdit(index)} />
    </li>
  );
});
