import { type ReactElement, useState } from "react";
import type { Series } from "../../src/data/series.ts";
import { useDocument } from "../state/document.ts";
import { fateOf, isNoteOn, isUnread } from "../state/notes.ts";
import { usePaced } from "../state/pace.ts";
import { useResults } from "../state/results.ts";
import { useView } from "../state/view.ts";
import "../styles/cards.css";
import { ImportNotes } from "./ImportNotes.tsx";
import { NoteCard } from "./NoteCard.tsx";
import { TextModelOffer } from "./TextModelOffer.tsx";
import { useTextModel } from "./text-model.ts";

/** An import can bring thousands. */
const LISTED = 20;

export default function NoteList({ series }: { series: Series }): ReactElement {
  const { edits } = usePaced(useDocument, (document) => document.list);
  const shown = usePaced(useResults, (results) => results.shown);
  const selected = useView((view) => view.selected);
  const fetching = useTextModel(({ share }) => share !== null);
  const [count, setCount] = useState(LISTED);
  const notes = edits.flatMap((note, index) =>
    isNoteOn(note, series) ? [{ note, index, fate: fateOf(shown, note, index) }] : [],
  );
  // The newest typed notes come first, then imported ones that were used, then the rest.
  const rank = ({ note, fate, index }: (typeof notes)[number]): number =>
    note.use !== "evidence" ? -1 - index : index + (fate?.informed?.length ? 0 : edits.length);
  const listed = notes
    .toSorted((a, b) => rank(a) - rank(b))
    .filter(({ index }, place) => place < count || index === selected);
  return (
    <>
      {(fetching || (shown.settled && shown.report.edits.some(isUnread))) && <TextModelOffer />}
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
