import { lazy, type ReactElement, Suspense, useState } from "react";
import { formatSpan } from "../../src/data/format.ts";
import type { Series } from "../../src/data/series.ts";
import { LONGEST_REASON } from "../../src/edits/placing.ts";
import { selectEdit } from "../chart/gestures/cursor.ts";
import { refusalOf } from "../controls/fields.tsx";
import { usePaced } from "../controls/pace.ts";
import { SpanFields } from "../controls/SpanFields.tsx";
import { useView } from "../view.ts";
import { addNote, NOTE_FIELD } from "./notes.ts";

const NoteList = lazy(() => import("./NoteList.tsx"));

export function NotesPanel({ series }: { series: Series }): ReactElement {
  return (
    <>
      <NoteForm series={series} />
      <Suspense>
        <NoteList series={series} />
      </Suspense>
    </>
  );
}

function NoteForm({ series }: { series: Series }): ReactElement {
  const span = usePaced(useView, (view) => view.span);
  const [text, setText] = useState("");
  const [refusal, setRefusal] = useState("");
  const [adding, setAdding] = useState(false);
  const submit = async (): Promise<void> => {
    if (adding || !text.trim()) return;
    setAdding(true);
    try {
      selectEdit(await addNote(text.trim(), series));
      setText("");
      setRefusal("");
    } catch (error) {
      setRefusal(refusalOf(error));
    } finally {
      setAdding(false);
    }
  };
  return (
    <section aria-label="New note">
      <h2>
        <label htmlFor={NOTE_FIELD}>Say it in words</label>
        <small>English only</small>
      </h2>
      <div className="fields">
        <textarea
          id={NOTE_FIELD}
          className="wide"
          rows={2}
          maxLength={LONGEST_REASON}
          placeholder="Closed 3–7 March, or: promotion in week 40, expect 20% more"
          value={text}
          data-dirty={text !== ""}
          onChange={({ target }) => setText(target.value)}
          onKeyDown={(event) => {
            if (event.key === "Enter" && !event.shiftKey && !event.nativeEvent.isComposing) {
              event.preventDefault();
              void submit();
            }
            if (event.key === "Escape" && text) {
              event.preventDefault();
              setText("");
              setRefusal("");
            }
          }}
        />
        {refusal && (
          <p className="warning wide" role="alert">
            {refusal}
          </p>
        )}
        {refusal && <SpanFields series={series} span={span} />}
        <button type="button" className="wide" disabled={!text.trim()} onClick={() => void submit()}>
          Add note
        </button>
      </div>
      <p className="quiet">
        {span
          ? `It is about ${formatSpan(series, span)}, or its own dates within that.`
          : "Notes never leave this machine."}
      </p>
    </section>
  );
}
