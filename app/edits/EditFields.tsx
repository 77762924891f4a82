import { Fragment, type ReactElement } from "react";
import { placeAt } from "../../src/data/positions.ts";
import type { Series } from "../../src/data/series.ts";
import { overlaps } from "../../src/data/spans.ts";
import type { EditOf, EditType } from "../../src/edits/schema.ts";
import { reportOf } from "../../src/workspace/scenario.ts";
import { MAX_KNOTS } from "../chart/marks.ts";
import { Check, Field, TimeField, typedNumber, typedPosition } from "../controls/fields.tsx";
import { formatList } from "../format.ts";
import { isNoteOn } from "../notes/notes.ts";
import { useWorkspace } from "../workspace.ts";
import { partsOf } from "./edits.ts";

/** For the fields that only one type of edit has. */
export interface FieldsProps<Type extends EditType> {
  readonly edit: EditOf<Type>;
  readonly series: Series;
  readonly onChange: (changes: Partial<EditOf<Type>>) => void;
}

/** What steered a fill besides the values around it: notes, and why the values went missing. */
export function FillFacts({ edit, series, onChange }: FieldsProps<"fill">): ReactElement {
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

/** The points that have handles on the chart, as numbers. A point at an end of the span takes that end along. */
export function TrendPoints({ edit, series, onChange }: FieldsProps<"trend">): ReactElement | null {
  const { points } = edit;
  if (!points || points.length > MAX_KNOTS) return null;
  const move = (index: number, text: string): void => {
    const at = typedPosition(text, series.time !== null);
    const ends = (["from", "to"] as const).filter(
      (end) => placeAt(series, edit[end]) === placeAt(series, points[index][0]),
    );
    onChange({
      points: points.with(index, [at, points[index][1]]),
      ...Object.fromEntries(ends.map((end) => [end, at])),
    });
  };
  return (
    <>
      {points.map(([at, level], index) => (
        <Fragment key={index}>
          <TimeField
            label={`Point ${index + 1} at`}
            value={typeof at === "number" ? `row ${at}` : at.replace("T", " ")}
            onCommit={(text) => move(index, text)}
          />
          <Field
            label={`Point ${index + 1} level`}
            main={index === 0}
            value={`${level}`}
            onCommit={(text) => onChange({ points: points.with(index, [at, typedNumber(text)]) })}
          />
        </Fragment>
      ))}
    </>
  );
}
