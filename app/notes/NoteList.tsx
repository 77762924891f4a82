import { type ReactElement, useState } from "react";
import type { Series } from "../../src/data/series.ts";
import { isUnread } from "../../src/edits/kinds/note.ts";
import { usePaced } from "../controls/pace.ts";
import { useView } from "../view.ts";
import { useEdits, useWorkspace, workspace } from "../workspace.ts";
import { isNoteOn, noteReport } from "./notes.ts";
import "../styles/cards.css";
import { ImportNotes } from "./ImportNotes.tsx";
import { NoteCard } from "./NoteCard.tsx";
import { TextModelOffer } from "./TextModelOffer.tsx";

/** An import can bring thousands. */
const LISTED = 20;

export default function NoteList({ series }: { series: Series }): ReactElement {
  const edits = useEdits();
  const result = usePaced(workspace, (state) => state.result);
  const selected = useView((view) => view.selected);
  const fetching = useWorkspace(({ textModel }) => textModel.share !== null);
  const [count, setCount] = useState(LISTED);
  const notes = edits.flatMap((note, index) =>
    isNoteOn(note, series) ? [{ note, index, report: noteReport(result, note, index) }] : [],
  );
  // The newest typed notes come first, then imported ones that were used, then the rest.
  const rank = ({ note, report, index }: (typeof notes)[number]): number =>
    note.use !== "evidence" ? -1 - index : index + (report?.informed?.length ? 0 : edits.length);
  const listed = notes
    .toSorted((a, b) => rank(a) - rank(b))
    .filter(({ index }, place) => place < count || index === selected);
  return (
    <>
      {(fetching || (result.settled && result.report.edits.some(isUnread))) && <TextModelOffer />}
      {notes.length > 0 && (
        <section aria-label="Notes">
          {listed.map((one) => (
            <NoteCard key={one.index} {...one} series={series} selected={one.index === selected} />
          ))}
          {listed.length < notes.length && (
            <button type="button" onClick={() => setCount(2 * count)}>
              Show more of the {notes.length} notes
            </button>
          )}
        </section>
      )}
      <ImportNotes series={series} />
    </>
  );
}
