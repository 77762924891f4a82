import { ChevronDown, ChevronRight } from "lucide-react";
import { Fragment, type ReactElement, type ReactNode, useMemo, useState } from "react";
import { isUnread } from "../../src/edits/kinds/note.ts";
import { entriesOf } from "../../src/edits/list.ts";
import { versionOf } from "../../src/edits/terms.ts";
import { counted, grouped } from "../../src/phrases.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { usePaced } from "../controls/pace.ts";
import { isEvidence } from "../notes/notes.ts";
import { useView } from "../view.ts";
import { useWorkspace, workspace } from "../workspace.ts";
import { Annotations } from "./Annotations.tsx";
import { EditRow } from "./EditRow.tsx";
import { reviseEdits } from "./edits.ts";
import { Grip, type Move } from "./Grip.tsx";
import { Story } from "./story.ts";

/** Of a long list only so many show at first, to keep dragging quick. */
const LISTED = 30;
/** A `together` from an earlier version starts unfolded if it is no longer than this. */
const UNFOLDED = 12;

/** The story of the work: every edit in order, with what became of it. */
export function EditList(): ReactElement {
  const { edits } = usePaced(workspace, (state) => state.list);
  const whole = usePaced(workspace, (state) => state.whole);
  const later = useWorkspace((state) => state.later);
  const selected = useView((view) => view.selected);
  const [count, setCount] = useState(LISTED);
  const [move, setMove] = useState<Move | null>(null);
  const story = useMemo(() => new Story(edits, whole), [edits, whole]);
  // Imported notes would bury the edits, and have a list of their own.
  const entries = useMemo(
    () =>
      entriesOf(edits).flatMap((indexes, place) =>
        indexes.every((index) => isEvidence(edits[index])) ? [] : { indexes, place },
      ),
    [edits],
  );
  const imported = useMemo(() => edits.filter(isEvidence).length, [edits]);
  const firstHidden = edits.length - later;
  const skipped = Math.max(0, entries.length - count);
  const firstLater = entries.find(({ indexes }) => indexes[0] >= firstHidden);
  const classesOf = (place: number, index: number): string =>
    [
      index >= firstHidden && "later",
      move?.from === place && "lifted",
      move?.to === place && move.to !== move.from && (move.to < move.from ? "drop-before" : "drop-after"),
    ]
      .filter(Boolean)
      .join(" ");
  return (
    <section aria-label="Edits" className="edits">
      <h2>
        Edits
        {edits.length > 0 && <small>{counted(whole.report.changed, "cell")} changed</small>}
      </h2>
      {edits.length === 0 && (
        <p className="quiet">None yet. Drag the curve up or down, or drag across a span.</p>
      )}
      {skipped > 0 && (
        <button type="button" onClick={() => setCount(4 * count)}>
          Show {grouped(Math.min(skipped, 3 * count))} earlier
        </button>
      )}
      <ol>
        {entries.slice(skipped).map((entry) => {
          const { indexes, place } = entry;
          const [number, [first]] = [`${place + 1}`, indexes];
          const grip = <Grip number={number} place={place} index={first} move={move} onMove={setMove} />;
          const current = later > 0 && indexes.at(-1) === firstHidden - 1;
          return (
            <Fragment key={place}>
              {entry === firstLater && (
                <li className="playhead">The chart stops here. New edits go in here.</li>
              )}
              <li data-place={place} className={classesOf(place, first)}>
                {indexes.length > 1 ? (
                  <Group
                    key={edits[first].together?.id}
                    {...{ story, number, indexes, grip, current, selected }}
                  />
                ) : (
                  <EditRow
                    {...{ number, indexes, grip }}
                    line={story.lineFor(indexes)}
                    current={current || first === selected}
                  />
                )}
              </li>
            </Fragment>
          );
        })}
      </ol>
      {imported > 0 && (
        <button type="button" className="summary" onClick={() => useView.setState({ side: "notes" })}>
          And {counted(imported, "note")} for filling gaps
          {whole.settled && whole.report.edits.some(isUnread) && ", not read yet"}
        </button>
      )}
    </section>
  );
}

/** A `together` as one entry, which unfolds to its edits. */
function Group(props: {
  story: Story;
  number: string;
  indexes: readonly number[];
  grip: ReactNode;
  current: boolean;
  selected: number | null;
}): ReactElement {
  const { story, number, indexes, selected } = props;
  const first = story.edits[indexes[0]];
  const [open, setOpen] = useState(versionOf(first) === 1 && indexes.length <= UNFOLDED);
  const [count, setCount] = useState(LISTED);
  const line = useMemo(() => story.lineFor(indexes), [story, indexes]);
  const holdsSelected = selected !== null && selected >= indexes[0] && selected < indexes[0] + indexes.length;
  const listed = open
    ? indexes.filter((index, nth) => (nth < count && !isEvidence(story.edits[index])) || index === selected)
    : [];
  return (
    <>
      <EditRow {...props} line={line} current={props.current || (holdsSelected && !open)}>
        <IconButton
          icon={open ? ChevronDown : ChevronRight}
          label={`Edits within ${number}`}
          aria-expanded={open}
          onClick={() => setOpen(!open)}
        />
      </EditRow>
      {open && (
        <div className="members">
          <ul>
            {listed.map((index) => (
              <li key={index - indexes[0]}>
                <EditRow
                  number={`${number}.${index - indexes[0] + 1}`}
                  line={story.lineFor([index])}
                  indexes={[index]}
                  current={index === selected}
                />
              </li>
            ))}
          </ul>
          {count < indexes.length && (
            <button type="button" onClick={() => setCount(2 * count)}>
              Show more of the {grouped(indexes.length)}
            </button>
          )}
          <div className="fields">
            <Annotations
              flags
              suffix=" for all"
              of={first.together ?? {}}
              onChange={(changes) =>
                reviseEdits(indexes, (edit) => ({
                  ...edit,
                  together: edit.together && { ...edit.together, ...changes },
                }))
              }
            />
          </div>
        </div>
      )}
    </>
  );
}
