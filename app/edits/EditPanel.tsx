import { Trash2, X } from "lucide-react";
import type { ReactElement } from "react";
import type { Series } from "../../src/data/series.ts";
import { expandEdit } from "../../src/edits/expand.ts";
import type { ColumnEdit, Edit } from "../../src/edits/schema.ts";
import { LONGEST_REASON } from "../../src/edits/terms.ts";
import { InputError } from "../../src/errors.ts";
import { KeepChoice } from "../components/KeepChoice.tsx";
import {
  Choice,
  Field,
  ShareSlider,
  TimeField,
  typedAmountOrChange,
  typedCount,
  typedFactor,
  typedNumber,
  typedPosition,
} from "../controls/fields.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { DRAW_MODES, formatRow, nameOf } from "../format.ts";
import { useView } from "../view.ts";
import { currentEdits, useWorkspace, workspace } from "../workspace.ts";
import { FillFacts, TrendPoints } from "./EditFields.tsx";
import { checked, partsOf, putEdit, removeEdit, spanOf, withEdit } from "./edits.ts";

const WITH_CONFIDENCE = ["anchor", "anchors", "total", "average", "totals", "trend"];
const WITH_REACH = ["anchor", "anchors", "scale", "offset", "drift"];

/** Every number of the selected edit, ready to be typed over. */
export function EditPanel(props: { edit: ColumnEdit; index: number; series: Series }): ReactElement {
  const { edit, index, series } = props;
  const usualReach = useWorkspace(({ result }) => result.report.edits[index]?.reach);
  const span = spanOf(partsOf(edit, series));
  const fields: Readonly<Record<string, unknown>> = edit;
  const set = (changes: object): void => putEdit(checked({ ...edit, ...changes } as Edit, series), index);
  const slide = (changes: object): void =>
    workspace.amend(withEdit(currentEdits(), index, { ...edit, ...changes } as Edit));
  const optional = (parse: (text: string) => unknown) => (text: string) => (text ? parse(text) : undefined);
  const field = (
    label: string,
    name: string,
    parse: (text: string) => unknown,
    placeholder?: string,
  ): ReactElement => (
    <Field
      label={label}
      value={`${fields[name] ?? ""}`}
      placeholder={placeholder}
      main={["value", "by"].includes(name)}
      onCommit={(text) => set({ [name]: parse(text) })}
    />
  );
  const position = (label: string, name: string, row = 0): ReactElement => (
    <TimeField
      label={label}
      value={formatRow(series, row)}
      onCommit={(text) => set({ [name]: typedPosition(text, series.time !== null) })}
    />
  );
  const limit = (other: unknown) => (text: string) => {
    if (text || other !== undefined) return optional(typedNumber)(text);
    throw new InputError("Keep a floor or a ceiling, or delete the edit.");
  };

  return (
    <section aria-label="Selected edit" className="selected-edit">
      <h2>
        {nameOf(edit)}
        <span className="spacer" />
        <IconButton icon={Trash2} label="Delete" title="Delete (Del)" onClick={() => removeEdit(index)} />
        <IconButton
          icon={X}
          label="Close"
          title="Close (Esc)"
          onClick={() => useView.setState({ selected: null })}
        />
      </h2>
      <div className="fields">
        {edit.type === "anchor" ? position("At", "at", span?.first) : position("Start", "from", span?.first)}
        {edit.type !== "anchor" && edit.type !== "totals" && position("End", "to", span?.last)}
        {edit.type === "anchor" && field("Value", "value", typedNumber)}
        {edit.type === "anchors" && field("Value", "value", optional(typedNumber), "where they are")}
        {edit.type === "anchors" && field("Interval in rows", "every", (text) => typedCount(text, 1))}
        {(edit.type === "total" || edit.type === "average") && field("Value", "value", typedAmountOrChange)}
        {"by" in edit && field("By", "by", edit.type === "scale" ? typedFactor : typedNumber)}
        {edit.type === "bounds" && field("At least", "min", limit(edit.max), "any")}
        {edit.type === "bounds" && field("At most", "max", limit(edit.min), "any")}
        {edit.type === "trend" && <TrendPoints edit={edit} series={series} onChange={set} />}
        {edit.type === "trend" && (
          <Field
            wide
            label="Expression, x from 0 to 1"
            value={edit.expression ?? ""}
            placeholder="or a formula, as 100 + 20*x"
            onCommit={(expression) => expression && set({ expression, points: undefined })}
          />
        )}
        {WITH_REACH.includes(edit.type) &&
          field(
            "Reach in rows",
            "reach",
            optional((text) => typedCount(text, 0)),
            `${usualReach ?? "from the data"}`,
          )}
        {WITH_CONFIDENCE.includes(edit.type) && (
          <ShareSlider
            label="Confidence"
            value={Number(fields.confidence ?? 1)}
            onSlide={(confidence) => slide({ confidence })}
          />
        )}
        {edit.type === "regenerate" && (
          <ShareSlider label="Amount" value={edit.amount ?? 1} onSlide={(amount) => slide({ amount })} />
        )}
        {edit.type === "regenerate" && (
          <KeepChoice
            kept={edit.keep ?? []}
            onChoose={(keep) => set({ keep: keep.length > 0 ? keep : undefined })}
          />
        )}
        {edit.type === "fill" && (
          <Choice
            label="Values"
            value={edit.mode ?? "sample"}
            options={DRAW_MODES}
            onChoose={(mode) => set({ mode })}
          />
        )}
        {edit.type === "fill" && <FillFacts edit={edit} series={series} onChange={set} />}
        {(edit.type === "anchors" || edit.type === "totals") && (
          <button type="button" className="wide" onClick={() => removeEdit(index, expandEdit(edit, series))}>
            Split, to drag each one
          </button>
        )}
        <Field
          wide
          label="Reason"
          value={edit.reason ?? ""}
          placeholder="for the change log"
          onCommit={(reason) => set({ reason: reason.slice(0, LONGEST_REASON) || undefined })}
        />
      </div>
    </section>
  );
}
