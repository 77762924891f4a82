import { Check, TriangleAlert, X } from "lucide-react";
import { memo, type ReactElement, useState } from "react";
import { formatSpan } from "../../src/data/format.ts";
import type { Series } from "../../src/data/series.ts";
import { isUnread } from "../../src/edits/kinds/note.ts";
import type { Edit } from "../../src/edits/registry.ts";
import { kindOf } from "../../src/edits/registry.ts";
import type { EditReport } from "../../src/edits/report.ts";
import { captioned } from "../../src/edits/report.ts";
import { columnOf, nameOf } from "../../src/edits/terms.ts";
import { counted } from "../../src/phrases.ts";
import { seriesNamed } from "../../src/workspace/scenario.ts";
import { selectEdit } from "../chart/gestures/cursor.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { usePaced } from "../controls/pace.ts";
import { ROUGH_NAME } from "../format.ts";
import { isEvidence, isNote, noteReport, rowsOfEdit } from "../notes/notes.ts";
import { useView } from "../view.ts";
import { useWorkspace, workspace } from "../workspace.ts";
import { isRough, putEdit, removeEdit } from "./edits.ts";

/** Of a long list only the newest are shown at first, to keep dragging quick. */
const LISTED = 30;

export function EditList(): ReactElement {
  const { edits } = usePaced(workspace, (state) => state.list);
  const result = usePaced(workspace, (state) => state.result);
  const failure = useWorkspace((state) => state.failure);
  const selected = useView((view) => view.selected);
  const [all, setAll] = useState(false);
  // Imported notes would bury the edits, and have a list of their own.
  const indexes = edits.flatMap((edit, index) => (isEvidence(edit) ? [] : index));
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
          const series = seriesNamed(result, columnOf(edit) ?? "");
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
          const report = isNote(edit) ? noteReport(result, edit, index) : measured;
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
                  edit.enabled === false
                    ? "Off"
                    : report
                      ? (kindOf(edit).figures ?? captioned())(report, series.decimals, edit)
                      : ""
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
          {props.named && props.where && columnOf(edit) && <small>{series.name}</small>}
        </strong>
        <span>{props.where}</span>
        <span>{kindOf(edit).subject?.(edit)}</span>
        <span>{props.figures}</span>
        {props.warning && <span className="warning">{props.warning}</span>}
        {kindOf(edit).words && <em>{kindOf(edit).words?.(edit)}</em>}
        {edit.reason && <em>{edit.reason}</em>}
      </button>
      <IconButton icon={X} label={`Remove ${name}`} onClick={() => removeEdit(index)} />
    </li>
  );
});
