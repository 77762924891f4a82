import { Fragment, lazy, type ReactElement, type ReactNode } from "react";
import { formatRow } from "../../src/data/format.ts";
import type { Position } from "../../src/data/positions.ts";
import { placeAt } from "../../src/data/positions.ts";
import type { Series } from "../../src/data/series.ts";
import type { Span } from "../../src/data/spans.ts";
import { overlaps } from "../../src/data/spans.ts";
import type { Operated } from "../../src/edits/kind.ts";
import { isCopy } from "../../src/edits/kinds/copy.ts";
import { valueFrom } from "../../src/edits/placing.ts";
import type { Edit, EditOf, EditType } from "../../src/edits/registry.ts";
import { kindOf } from "../../src/edits/registry.ts";
import { isOfSeveral } from "../../src/edits/several.ts";
import { severalOf, versionOf } from "../../src/edits/terms.ts";
import { InputError } from "../../src/errors.ts";
import { formatList } from "../../src/phrases.ts";
import { reportOf, valuesOf } from "../../src/workspace/scenario.ts";
import { WhenFold } from "../calendar/WhenFold.tsx";
import { hasNegatives } from "../chart/envelope.ts";
import { MAX_KNOTS } from "../chart/marks.ts";
import { KeepChoice } from "../components/KeepChoice.tsx";
import { Check, Choice, Field, ShareSlider, TimeField } from "../controls/fields.tsx";
import {
  amountHint,
  asTypedNumber,
  typedAmountOrChange,
  typedCount,
  typedFactor,
  typedNumber,
  typedPosition,
} from "../controls/typing.ts";
import { DRAW_MODES, PRO_RATA } from "../format.ts";
import { isNoteOn } from "../notes/notes.ts";
import type { ViewState } from "../view.ts";
import { useWorkspace, workspace } from "../workspace.ts";
import { partsOf, removeEdit, spanOf } from "./edits.ts";
import { aimingSubject, redrawOf, slideRedraw, whyNoRedraw } from "./redraw.ts";

interface ControlProps<Own = Edit> {
  readonly edit: Own;
  readonly index: number;
  readonly series: Series;
  /** Throws InputError if the edit could then not be placed. */
  readonly onChange: (changes: object) => void;
  /** The same within a gesture. */
  readonly onSlide: (changes: object) => void;
}

type Control<Own = Edit> = (props: ControlProps<Own>) => ReactNode;

interface Controls<Own = Edit> {
  /** What the panel of a selected edit holds. */
  readonly fields?: readonly Control<Own>[];
  /** The panel that sets it out instead. It then has no mark of the usual sort on the chart. */
  readonly home?: ViewState["side"];
  /** Whether its span goes without a shade until it is selected. */
  readonly unshaded?: boolean;
  /** Whether it has a confidence, and may redraw. */
  readonly aims?: boolean;
}

const gridFields = () => import("../grid/GridFields.tsx");
const ResampleFields = lazy(async () => ({ default: (await gridFields()).ResampleFields }));
const MoveFields = lazy(async () => ({ default: (await gridFields()).MoveFields }));

function text(
  label: string,
  name: string,
  parse: (text: string, edit: Edit) => unknown,
  placeholder?: string,
): Control {
  return ({ edit, onChange }) => (
    <Field
      label={label}
      value={asTypedNumber(Reflect.get(edit, name))}
      placeholder={placeholder}
      main={["value", "by"].includes(name)}
      onCommit={(typed) => onChange({ [name]: parse(typed, edit) })}
    />
  );
}

function time(label: string, name: string, end: keyof Span): Control {
  return ({ edit, series, onChange }) => {
    const row = spanOf(partsOf(edit, series))?.[end];
    return (
      <TimeField
        label={label}
        value={row === undefined ? asTypedTime(Reflect.get(edit, name) ?? "") : formatRow(series, row)}
        onCommit={(typed) => onChange({ [name]: typedPosition(typed, series.time !== null) })}
      />
    );
  };
}

function asTypedTime(position: Position): string {
  return typeof position === "number" ? `row ${position}` : position.replace("T", " ");
}

function share(label: string, name: string): Control {
  return ({ edit, onSlide }) => (
    <ShareSlider
      label={label}
      value={Reflect.get(edit, name) ?? 1}
      onSlide={(value) => onSlide({ [name]: value })}
    />
  );
}

function limit(label: string, name: string, other: string): Control {
  const parse = (typed: string, edit: Edit): number | undefined => {
    if (typed || Reflect.get(edit, other) !== undefined) return typed ? typedNumber(typed) : undefined;
    throw new InputError("Keep a floor or a ceiling, or delete the edit.");
  };
  return text(label, name, parse, "any");
}

const Reach: Control = (props) => {
  const usual = useWorkspace(({ result }) => result.report.edits[props.index]?.reach);
  const parse = (typed: string): number | undefined => (typed ? typedCount(typed, 0) : undefined);
  return text("Reach in rows", "reach", parse, `${usual ?? "from the data"}`)(props);
};

/** A change typed over a number counts from that number. Typed over another change, it takes its place. */
const Value: Control<EditOf<"anchor" | "total" | "average" | "peak">> = ({ edit, series, onChange }) => {
  const { value } = edit;
  const negatives = hasNegatives(series.values);
  const set = (text: string): void => {
    const typed = typedAmountOrChange(text, negatives && typeof value === "number");
    const counts = typeof value === "number" && typeof typed === "string";
    onChange({ value: counts ? valueFrom(typed, () => value) : typed });
  };
  return (
    <Field
      main
      label={partsOf(edit, series)[0]?.metered ? "Consumed" : "Value"}
      value={asTypedNumber(value)}
      hint={amountHint(negatives && typeof value === "number")}
      onCommit={set}
    />
  );
};

const ProRata: Control<EditOf<"total" | "average" | "totals">> = ({ edit, onChange }) =>
  versionOf(edit) > 1 && (
    <Check
      label="Plain pro rata"
      title={PRO_RATA}
      checked={edit.spread === "even"}
      onChange={(on) => onChange({ spread: on ? "even" : undefined })}
    />
  );

const Redraw: Control = ({ edit, index }) => {
  if (aimingSubject()?.index !== index) return null;
  const obstacle = whyNoRedraw(edit);
  if (obstacle) return <p className="wide quiet">{obstacle}</p>;
  return <ShareSlider label="Drawn anew" value={redrawOf(edit)} onSlide={slideRedraw} />;
};

const Split: Control = ({ edit, index, series }) =>
  !severalOf(edit).each && (
    <button type="button" className="wide" onClick={() => removeEdit(index, singlesOf(edit, series))}>
      Split, to drag each one
    </button>
  );

/** Anchors that hold rows where they are were placed on the values of their step, which only the report has. */
function singlesOf(edit: Edit, series: Series): Edit[] {
  const { result } = workspace.getState();
  const target = reportOf(result, edit)?.target;
  const values =
    edit.type === "anchors" && edit.value === undefined ? valuesOf(result, series) : series.values;
  const { column, columns, where } = severalOf(edit);
  const several = isOfSeveral(severalOf(edit)) && { column, columns, where };
  const singles = (kindOf(edit).split?.(edit, { ...series, values }) ?? []).map(
    (single) => ({ ...single, ...several }) as Edit,
  );
  const held = values !== series.values && Array.isArray(target) && target.length === singles.length;
  return held ? singles.map((single, i) => ({ ...single, value: target[i] ?? NaN })) : singles;
}

const Expression: Control<EditOf<"trend">> = ({ edit, onChange }) => (
  <Field
    wide
    label="Expression, x from 0 to 1"
    value={edit.expression ?? ""}
    placeholder="or a formula, as 100 + 20*x"
    onCommit={(expression) => expression && onChange({ expression, points: undefined })}
  />
);

const Keep: Control<EditOf<"regenerate">> = ({ edit, onChange }) => (
  <KeepChoice
    kept={edit.keep ?? []}
    onChoose={(keep) => onChange({ keep: keep.length > 0 ? keep : undefined })}
  />
);

const Mode: Control<EditOf<"fill">> = ({ edit, onChange }) => (
  <Choice
    label="Values"
    value={edit.mode ?? "sample"}
    options={versionOf(edit) > 1 ? { ...DRAW_MODES, linear: "Straight line" } : DRAW_MODES}
    onChoose={(mode) => onChange({ mode })}
  />
);

const Per: Control<EditOf<"scale">> = ({ edit: { per }, onChange }) =>
  per && (
    <Choice
      label="Compounding each"
      value={per}
      options={{ day: "Day", week: "Week", month: "Month", quarter: "Quarter", year: "Year" }}
      onChoose={(chosen) => onChange({ per: chosen })}
    />
  );

const Longest: Control = (props) =>
  versionOf(props.edit) > 1 &&
  text("Longest gap in rows", "longest", (typed) => (typed ? typedCount(typed, 1) : undefined), "any")(props);

/** With no test left, a removal would blank its whole span. */
function checkTests({ find, below, above }: EditOf<"remove">): void {
  if (!find && below === undefined && above === undefined)
    throw new InputError("Keep a value or a kind of fault to look for, or delete the edit.");
}

function beyond(label: string, name: "below" | "above"): Control {
  const parse = (typed: string, edit: Edit): number | undefined => {
    if (typed) return typedNumber(typed);
    if (edit.type === "remove" && edit[name] !== undefined) checkTests({ ...edit, [name]: undefined });
    return undefined;
  };
  return text(label, name, parse, "none");
}

const FAULTS = { spike: "Spikes", flat: "Stuck values", jump: "Jumps" } as const;

const Find: Control<EditOf<"remove">> = ({ edit: { find = [], below, above, except }, onChange }) => (
  <fieldset className="choices wide">
    <legend>Faults that Check finds{except && `, but for ${except.length} spared`}</legend>
    {(["spike", "flat", "jump"] as const).map((kind) => {
      const others = find.filter((one) => one !== kind);
      const isOn = find.includes(kind);
      return (
        <Check
          key={kind}
          label={FAULTS[kind]}
          checked={isOn}
          disabled={isOn && others.length === 0 && below === undefined && above === undefined}
          onChange={(on) =>
            onChange({ find: on ? [...others, kind] : others.length > 0 ? others : undefined })
          }
        />
      );
    })}
  </fieldset>
);

const Start = time("Start", "from", "first");
const Recurring: Control = ({ edit, series, onChange }) =>
  versionOf(edit) > 1 && (
    <WhenFold series={series} when={Reflect.get(edit, "when")} onChange={(when) => onChange({ when })} />
  );
const SPAN = [Start, time("End", "to", "last"), Recurring];
const AIM = [share("Confidence", "confidence"), Redraw];
const SUM = { fields: [...SPAN, Value, ProRata, ...AIM], aims: true };
const shift = (parse: (text: string) => number): Controls => ({
  fields: [...SPAN, text("By", "by", parse), Reach],
});

/** The page's side of each kind of edit. */
const CONTROLS: { readonly [Type in EditType]: Controls<EditOf<Type>> } = {
  anchor: { fields: [time("At", "at", "first"), Value, Reach, ...AIM], aims: true },
  anchors: {
    fields: [
      ...SPAN,
      text("Value", "value", (typed) => (typed ? typedNumber(typed) : undefined), "where they are"),
      text("Interval in rows", "every", (typed) => typedCount(typed, 1)),
      Reach,
      ...AIM,
      Split,
    ],
    aims: true,
  },
  total: SUM,
  average: SUM,
  totals: { fields: [Start, ProRata, Recurring, ...AIM, Split], aims: true },
  peak: { fields: [...SPAN, Value, share("Confidence", "confidence")] },
  peaks: { fields: [Start, Recurring, share("Confidence", "confidence"), Split] },
  trend: { fields: [...SPAN, TrendPoints, Expression, ...AIM], aims: true },
  scale: { fields: [...SPAN, text("By", "by", typedFactor), Reach, Per] },
  offset: shift(typedNumber),
  drift: shift(typedNumber),
  bounds: {
    fields: [...SPAN, limit("At least", "min", "max"), limit("At most", "max", "min")],
    unshaded: true,
  },
  lock: { fields: SPAN },
  fill: { fields: [...SPAN, Mode, Longest, FillFacts] },
  regenerate: { fields: [...SPAN, share("Amount", "amount"), Keep] },
  // It lies on a sketch or on new rows, which have a shade.
  refine: { fields: SPAN, unshaded: true },
  remove: { fields: [...SPAN, beyond("Those below", "below"), beyond("Those above", "above"), Find] },
  copy: { fields: [CopyFields] },
  release: { fields: SPAN, unshaded: true },
  together: {},
  insert: { fields: [] },
  resample: { fields: [(props) => <ResampleFields {...props} />] },
  move: { fields: [(props) => <MoveFields {...props} />] },
  extend: { fields: [], home: "forecast" },
  note: { home: "notes" },
  link: { fields: [], home: "links" },
  whatif: { fields: [], home: "links" },
};

export function controlsOf({ type }: Edit): Controls {
  return CONTROLS[type] as Controls;
}

function CopyFields({ edit, series, onChange }: ControlProps<EditOf<"copy">>): ReactElement {
  const { source, at, as = "values", cut = false } = edit;
  const part = (partsOf(edit, series) as readonly Operated[]).filter(isCopy).find(({ isCut }) => !isCut);
  const field = (
    label: string,
    given: Position | undefined,
    row: number | undefined,
    changes: (typed: Position) => object,
  ) => (
    <TimeField
      label={label}
      value={row === undefined ? asTypedTime(given ?? "") : formatRow(series, row)}
      onCommit={(typed) => onChange(changes(typedPosition(typed, series.time !== null)))}
    />
  );
  return (
    <>
      {field("Source start", source.from, part?.source.first, (from) => ({ source: { ...source, from } }))}
      {field("Source end", source.to, part?.source.last, (to) => ({ source: { ...source, to } }))}
      {field("Laid from", at, part?.first, (typed) => ({ at: typed }))}
      <Choice
        label="Lay its"
        value={as}
        options={{ values: "Values", uplift: "Uplift" }}
        onChoose={(chosen) => onChange({ as: chosen })}
      />
      {source.column === undefined && (
        <Check
          label="Source back to usual"
          checked={cut}
          onChange={(on) => onChange({ cut: on || undefined })}
        />
      )}
    </>
  );
}

/** What steered a fill besides the values around it: notes, and why the values went missing. */
function FillFacts({ edit, series, onChange }: ControlProps<EditOf<"fill">>): ReactElement {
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
      {!edit.replace && edit.mode !== "linear" && (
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
function TrendPoints({ edit, series, onChange }: ControlProps<EditOf<"trend">>): ReactElement | null {
  const { points } = edit;
  if (!points || points.length > MAX_KNOTS) return null;
  const move = (index: number, text: string): void => {
    const at = typedPosition(text, series.time !== null);
    const ends = (["from", "to"] as const).filter(
      (end) =>
        placeAt(series, edit[end] ?? (end === "from" ? 0 : series.values.length - 1)) ===
        placeAt(series, points[index][0]),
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
            value={asTypedTime(at)}
            onCommit={(text) => move(index, text)}
          />
          <Field
            label={`Point ${index + 1} level`}
            main={index === 0}
            value={asTypedNumber(level)}
            onCommit={(text) => onChange({ points: points.with(index, [at, typedNumber(text)]) })}
          />
        </Fragment>
      ))}
    </>
  );
}
