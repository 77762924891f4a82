import type { ReactElement } from "react";
import type { Series } from "../../src/data/series.ts";
import { overlaps } from "../../src/data/spans.ts";
import type { EditOf } from "../../src/edits/schema.ts";
import { reportOf } from "../../src/workspace/scenario.ts";
import { formatList } from "../format.ts";
import { partsOf } from "../state/edits.ts";
import { isNoteOn } from "../state/notes.ts";
import { useWorkspace } from "../workspace.ts";
import { Check } from "./fields.tsx";

interface Props {
  readonly edit: EditOf<"fill">;
  readonly series: Series;
  readonly onChange: (changes: Partial<EditOf<"fill">>) => void;
}

/** What steered a fill besides the values around it: notes, and why the values went missing. */
export function FillFacts({ edit, series, onChange }: Props): ReactElement {
  const result = useWorkspace((state) => state.result);
  const [part] = partsOf(edit, series);
  const leaning = reportOf(result, edit)?.leaning;
  const notes = result.list.edits.flatMap((note, index) =>
    part && isNoteOn(note, series) && result.report.edits[index].informed?.some((gap) => overlaps(gap, part))
      ? `“${note.text}”`
      : [],
  );
  return (
    <div className="wide fill-facts">
      {!edit.replace && (
        <Check
          label="Allow for gaps at high or low values"
          checked={edit.dropout !== false}
          onChange={(allowed) => onChange({ dropout: allowed ? undefined : false })}
        />
      )}
      {leaning && (
        <p className="quiet">
          Readings here tend to drop out when they are {leaning}, so the fill leans {leaning}.
        </p>
      )}
      {notes.length > 0 && <p className="quiet">Notes used: {formatList([...new Set(notes)])}</p>}
    </div>
  );
}
