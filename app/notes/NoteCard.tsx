import { type ReactElement, useEffect, useRef } from "react";
import { formatSpan } from "../../src/data/format.ts";
import type { Series } from "../../src/data/series.ts";
import { isUnread } from "../../src/edits/kinds/note.ts";
import type { EditReport } from "../../src/edits/report.ts";
import { formatList } from "../../src/phrases.ts";
import { selectEdit } from "../chart/gestures/cursor.ts";
import { Choice } from "../controls/fields.tsx";
import { putEdit, removeEdit } from "../edits/edits.ts";
import { isRefused } from "../edits/slots.ts";
import { useWorkspace } from "../workspace.ts";
import { acceptNote, type Note, proposalAt, spanOfNote } from "./notes.ts";

const USES = { either: "Either, as fits", edit: "Changing values", evidence: "Filling gaps" };

interface Props {
  readonly note: Note;
  readonly index: number;
  readonly report: EditReport | undefined;
  readonly series: Series;
  readonly selected: boolean;
}

function verdictOn({ note, report, series }: Props, failed: boolean): string {
  if (note.enabled === false) return "Off";
  if (failed) return "Not applied";
  if (!report) return "Reading…";
  if (isUnread(report)) return "Not read yet: it needs the text model";
  if (report.informed?.length)
    return `Used to fill ${formatList(report.informed.map((gap) => formatSpan(series, gap)))}`;
  return report.proposal?.length ? `Proposes: ${report.summary}` : (report.summary ?? "");
}

export function NoteCard(props: Props): ReactElement {
  const { note, index, report, series, selected } = props;
  const card = useRef<HTMLElement>(null);
  useEffect(() => void (selected && card.current?.scrollIntoView({ block: "nearest" })), [selected]);
  const failed = useWorkspace(({ failure }) => (failure !== null && !report) || isRefused(note));
  const refusal = useWorkspace(
    ({ result }) => result.refusals.find(({ edit }) => result.list.edits[edit] === note)?.message,
  );
  const span = spanOfNote(note, series, report);
  const proposes = Boolean(report?.proposal?.length);
  return (
    <article ref={card} className="card note" aria-label={`Note ${index + 1}`} aria-current={selected}>
      <button type="button" className="summary" onClick={() => selectEdit(index)}>
        <q>{note.text}</q>
        {span && <span>{formatSpan(series, span)}</span>}
        <span className={proposes || report?.informed?.length ? "effect" : undefined}>
          {verdictOn(props, failed)}
        </span>
        {refusal && <span className="warning">{refusal}</span>}
        {report?.warning && !isUnread(report) && <span className="warning">{report.warning}</span>}
      </button>
      {(selected || proposes) && (
        <div className="fields">
          {proposes ? (
            <button
              type="button"
              className="primary"
              title="Turn it into ordinary edits, with the note as their reason"
              disabled={proposalAt(index).length === 0}
              onClick={once(() => acceptNote(index))}
            >
              Accept
            </button>
          ) : (
            <Choice
              label="Use it for"
              value={note.use ?? "either"}
              options={USES}
              onChoose={(use) => putEdit({ ...note, use: use === "either" ? undefined : use }, index)}
            />
          )}
          <button type="button" onClick={once(() => removeEdit(index))}>
            Dismiss
          </button>
        </div>
      )}
    </article>
  );
}

/** The next card moves up under the pointer, and must not get the second half of a double click. */
function once(run: () => void): (event: { detail: number }) => void {
  return ({ detail }) => detail < 2 && run();
}
