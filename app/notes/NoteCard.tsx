import { type ReactElement, useEffect, useRef } from "react";
import type { Series } from "../../src/data/series.ts";
import type { EditReport } from "../../src/engine/report.ts";
import { formatList, formatSpan } from "../format.ts";
import { Choice } from "../panels/fields.tsx";
import { selectEdit } from "../state/cursor.ts";
import { putEdit, removeEdit } from "../state/edits.ts";
import { acceptNote, isUnread, type Note, proposalAt, spanOfNote } from "../state/notes.ts";
import { useWorkspace } from "../workspace.ts";

const USES = { either: "Either, as fits", edit: "Changing values", evidence: "Filling gaps" };

interface Props {
  readonly note: Note;
  readonly index: number;
  readonly fate: EditReport | undefined;
  readonly series: Series;
  readonly selected: boolean;
}

function verdictOn({ note, fate, series }: Props, failed: boolean): string {
  if (note.enabled === false) return "Off";
  if (!fate) return failed ? "Not worked out" : "Reading…";
  if (isUnread(fate)) return "Not read yet: it needs the text model";
  if (fate.informed?.length)
    return `Used to fill ${formatList(fate.informed.map((gap) => formatSpan(series, gap)))}`;
  return fate.proposal?.length ? `Proposes: ${fate.summary}` : (fate.summary ?? "");
}

export function NoteCard(props: Props): ReactElement {
  const { note, index, fate, series, selected } = props;
  const card = useRef<HTMLElement>(null);
  useEffect(() => void (selected && card.current?.scrollIntoView({ block: "nearest" })), [selected]);
  const failed = useWorkspace(({ failure }) => failure !== null);
  const span = spanOfNote(note, series, fate);
  const proposes = Boolean(fate?.proposal?.length);
  return (
    <article ref={card} className="card note" aria-label={`Note ${index + 1}`} aria-current={selected}>
      <button type="button" className="summary" onClick={() => selectEdit(index)}>
        <q>{note.text}</q>
        {span && <span>{formatSpan(series, span)}</span>}
        <span className={proposes || fate?.informed?.length ? "effect" : undefined}>
          {verdictOn(props, failed)}
        </span>
        {fate?.warning && !isUnread(fate) && <span className="warning">{fate.warning}</span>}
      </button>
      {(selected || proposes) && (
        <div className="fields">
          {proposes ? (
            <button
              type="button"
              className="primary"
              title="Turn it into ordinary edits, with the note as their reason"
              disabled={proposalAt(index).length === 0}
              onClick={() => acceptNote(index)}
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
          <button type="button" onClick={() => removeEdit(index)}>
            Dismiss
          </button>
        </div>
      )}
    </article>
  );
}
