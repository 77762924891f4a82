import { type ReactElement, useRef, useState } from "react";
import { parseStep, stepInWords } from "../../src/data/grid/step-size.ts";
import type { Series } from "../../src/data/series.ts";
import { spacingOf } from "../../src/data/step.ts";
import type { EditOf } from "../../src/edits/registry.ts";
import { InputError } from "../../src/errors.ts";
import { counted } from "../../src/phrases.ts";
import { FileInput } from "../controls/FileInput.tsx";
import { Choice, Field, Refusal } from "../controls/fields.tsx";
import { DRAW_MODES } from "../format.ts";
import { useWorkspace, workspace } from "../workspace.ts";

interface Props<Own> {
  readonly edit: Own;
  /** Its place in the list, or the one that it will get. */
  readonly index: number;
  readonly series: Series;
  readonly onChange: (changes: Partial<Own>) => void;
}

const STEPS = [
  "1min",
  "5min",
  "10min",
  "15min",
  "30min",
  "1h",
  "3h",
  "6h",
  "12h",
  "1d",
  "1w",
  "1mo",
  "1q",
  "1y",
];
const USUAL_STEPS = ["15min", "1h", "1d", "1mo"];
const KEEPS = { kind: "By kind", sum: "Sums", mean: "Means" };

export function suggestedStep({ time }: Series): string {
  const { step } = spacingOf(time?.instants.subarray(0, 500) ?? new Float64Array());
  return USUAL_STEPS.findLast((name) => parseStep(name).length < step) ?? "1h";
}

export function ResampleFields(props: Props<EditOf<"resample">>): ReactElement {
  const { edit, onChange } = props;
  const steps = STEPS.includes(edit.step) ? STEPS : [edit.step, ...STEPS];
  return (
    <>
      <Choice
        label="New step"
        value={edit.step}
        options={Object.fromEntries(steps.map((name) => [name, stepInWords(name)]))}
        // The weights are one for each step.
        onChoose={(step) => onChange({ step, like: undefined })}
      />
      <Choice
        label="Keep"
        value={edit.as ?? "kind"}
        options={KEEPS}
        onChoose={(as) => onChange({ as: as === "kind" ? undefined : as })}
      />
      <Choice
        label="Finer detail"
        value={edit.mode ?? "sample"}
        options={DRAW_MODES}
        onChoose={(mode) => onChange({ mode })}
      />
      <Shape {...props} />
    </>
  );
}

/** Takes `like` from a column of another file. */
function Shape({ edit, index, series, onChange }: Props<EditOf<"resample">>): ReactElement {
  const input = useRef<HTMLInputElement>(null);
  const [lent, setLent] = useState<{ file: File; column: string; columns: readonly string[] } | null>(null);
  const [refusal, setRefusal] = useState("");
  const borrow = async (file: File, column: string): Promise<void> => {
    const { list } = workspace.getState();
    const before = { ...list, edits: list.edits.slice(0, index) };
    const { value, failure } = await workspace.queries.shapeOf(before, edit.step, file, column);
    setRefusal(failure && "message" in failure ? failure.message : "");
    if (!value) return;
    setLent({ file, ...value });
    onChange({ like: value.like });
  };
  return (
    <>
      <button type="button" className="wide" onClick={() => input.current?.click()}>
        Take the shape from a finer file…
      </button>
      <FileInput
        ref={input}
        hidden
        aria-label="Shape from a finer file"
        onChoose={(file) => borrow(file, series.name)}
      />
      {edit.like && lent && lent.columns.length > 1 && (
        <Choice
          label="Its column"
          value={lent.column}
          options={Object.fromEntries(lent.columns.map((name) => [name, name]))}
          onChoose={(column) => void borrow(lent.file, column)}
        />
      )}
      {edit.like && (
        <p className="quiet wide">
          A cycle of {counted(edit.like.length, "weight")}
          {lent && ` from ${lent.file.name}`} shapes every column.{" "}
          <button type="button" onClick={() => onChange({ like: undefined })}>
            Drop the shape
          </button>
        </p>
      )}
      <Refusal text={refusal} />
    </>
  );
}

export function MoveFields({
  edit,
  onChange,
}: Pick<Props<EditOf<"move">>, "edit" | "onChange">): ReactElement {
  const knowsHolidays = useWorkspace(({ list }) =>
    Boolean(list.calendar?.holidays || list.calendar?.events?.length),
  );
  const set = (typed: string): void => {
    if (!/^[12]\d{3}$/.test(typed.trim())) throw new InputError("Type a year, such as 2026.");
    onChange({ year: +typed });
  };
  return (
    <>
      <Field label="First year" value={`${edit.year}`} main onCommit={set} />
      <p className="quiet wide">
        Weekdays fall on weekdays
        {knowsHolidays
          ? ", and holidays on holidays."
          : ". For holidays to fall on holidays, name them in the calendar."}
      </p>
    </>
  );
}
