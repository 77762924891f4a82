import { type ReactElement, useMemo, useState } from "react";
import { formatValue } from "../../src/data/format.ts";
import type { Series } from "../../src/data/series.ts";
import type { Edit, EditOf } from "../../src/edits/registry.ts";
import { kindOf } from "../../src/edits/registry.ts";
import { isRedrawn } from "../../src/evaluate/takes.ts";
import { groupBehind } from "../../src/workspace/groups/curve.ts";
import { valuesOf } from "../../src/workspace/scenario.ts";
import { WhenFold } from "../calendar/WhenFold.tsx";
import { hasNegatives } from "../chart/envelope.ts";
import { MeterWarning } from "../columns/MeterWarning.tsx";
import { isMeter, summands } from "../columns/meter.ts";
import { ActionButton } from "../controls/ActionButton.tsx";
import { Check, Field } from "../controls/fields.tsx";
import { usePaced } from "../controls/pace.ts";
import { SpanFields } from "../controls/SpanFields.tsx";
import {
  amountHint,
  asTypedNumber,
  typedAmountOrChange,
  typedFactor,
  typedNumber,
} from "../controls/typing.ts";
import { PRO_RATA } from "../format.ts";
import { ACTIONS } from "../shell/actions.ts";
import { useView } from "../view.ts";
import { useEdits, workspace } from "../workspace.ts";
import { BulkAnchors, PastedPeaks, PastedTotals, RemoveBeyond } from "./BulkForms.tsx";
import { checked, placeOnSelection, putAndSelect, putEdit, removeEdit } from "./edits.ts";
import { redrawing } from "./redraw.ts";
import { allRowsOf, figuresOf, selectTimes } from "./selection.ts";
import { slotFor, slotForLimits, slotForValue } from "./slots.ts";

/** Shown once there is something to copy or to paste. */
function CopyButtons(): ReactElement | null {
  const hasSpan = useView(({ span }) => span !== null);
  const copied = useView((view) => view.copied);
  const recurs = useView(({ span }) => span?.when !== undefined);
  if (recurs || (!hasSpan && !copied)) return null;
  return (
    <div className="buttons">
      <ActionButton look="labelled" action={ACTIONS.copyRows} hint="Copy these rows (Ctrl or ⌘ with C)" />
      {copied && (
        <>
          <ActionButton
            look="labelled"
            action={ACTIONS.pasteValues}
            hint={`Lay the values of ${copied.name} from here on, without a seam (Ctrl or ⌘ with V)`}
          />
          <ActionButton
            look="labelled"
            action={ACTIONS.pasteUplift}
            hint={`Add what ${copied.name} had over the usual`}
          />
          <ActionButton
            look="labelled"
            action={ACTIONS.moveUplift}
            hint={`Add that uplift here, and take ${copied.name} back to the usual`}
          />
        </>
      )}
    </div>
  );
}

/** What can be asked of the selected span, or of the whole series when nothing is selected. */
export function SpanPanel({ series }: { series: Series }): ReactElement {
  const selection = usePaced(useView, (view) => view.span);
  const span = useMemo(() => selection ?? allRowsOf(series), [selection, series]);
  const edits = useEdits();
  const values = usePaced(workspace, ({ result }) => valuesOf(result, series));
  const { rows, present, total, average, peak } = useMemo(
    () => figuresOf(summands(series, values), span),
    [series, values, span],
  );
  const missing = rows - present;
  const group = groupBehind(series);
  const each = useView((view) => view.each) || group?.odd !== undefined;
  const forEach = group && each ? { each } : undefined;
  const place = placeOnSelection(series, selection);
  /** What is typed for each member is a new edit: those on the sum stay as they are. */
  const slotOf = (slot: number): number => (forEach ? edits.length : slot);
  const negatives = hasNegatives(series.values);
  const consumed = isMeter(series) ? " consumed" : "";
  const [evenly, setEvenly] = useState(false);
  // With no selection to stand for it, a redraw must itself be selected for its takes to show.
  const put = (edit: Edit, index: number): void =>
    (!selection && isRedrawn(edit) ? putAndSelect : putEdit)(
      checked(kindOf(edit).sums ? { ...edit, ...forEach } : edit, series),
      index,
    );

  const sumSlot = slotOf(slotFor(edits, series, span, "total", "average"));
  const lastSum = edits[sumSlot] as EditOf<"total" | "average"> | undefined;
  const even = lastSum ? lastSum.spread === "even" : evenly;
  const spreadOf = (on: boolean) => ({ spread: on ? ("even" as const) : undefined });
  const setSum =
    (type: "total" | "average") =>
    (text: string): void => {
      if (!text) return void (lastSum && removeEdit(sumSlot));
      const value = typedAmountOrChange(text, negatives);
      const slot = slotForValue(edits, sumSlot, value);
      put({ ...(edits[slot] ?? redrawing()), type, ...place, value, ...spreadOf(even) } as Edit, slot);
    };
  const setEven = (on: boolean): void => {
    setEvenly(on);
    if (lastSum) putEdit({ ...lastSum, ...spreadOf(on) }, sumSlot);
  };

  const peakSlot = slotOf(slotFor(edits, series, span, "peak"));
  const setPeak = (text: string): void => {
    if (!text) return void (edits[peakSlot] && removeEdit(peakSlot));
    const value = typedAmountOrChange(text, negatives);
    const slot = slotForValue(edits, peakSlot, value);
    put({ ...edits[slot], type: "peak", ...place, value } as Edit, slot);
  };

  const limitsSlot = slotOf(slotForLimits(edits, series, span));
  const limits = edits[limitsSlot] as EditOf<"bounds"> | undefined;
  const setLimit =
    (field: "min" | "max") =>
    (text: string): void => {
      const bounds = {
        ...(limits ?? { type: "bounds" as const, ...place, ...forEach }),
        [field]: text ? typedNumber(text) : undefined,
      } as EditOf<"bounds">;
      if (bounds.min !== undefined || bounds.max !== undefined) putEdit(checked(bounds, series), limitsSlot);
      else if (limits) removeEdit(limitsSlot);
    };

  /** A field for the span's last edit of a type, while nothing has been done there since. Emptying it deletes that. */
  const adjustment = (
    type: "scale" | "offset" | "drift" | "trend",
    label: string,
    placeholder: string,
    parse: (text: string) => object,
  ): ReactElement => {
    const slot = slotOf(slotFor(edits, series, span, type));
    const set = (text: string): void => {
      if (!text) return void (edits[slot] && removeEdit(slot));
      const index = text.endsWith("%") ? edits.length : slot;
      const old = edits[index] ?? (type === "trend" ? redrawing() : {});
      put({ ...old, type, ...place, ...parse(text) } as Edit, index);
    };
    const shown = Reflect.get(edits[slot] ?? {}, type === "trend" ? "expression" : "by");
    return (
      <Field
        label={label}
        value={type === "trend" ? (shown ?? "") : asTypedNumber(shown)}
        placeholder={placeholder}
        onCommit={set}
      />
    );
  };

  return (
    <section aria-label="Selection">
      <h2>
        {selection ? "Selection" : "Whole series"}
        <small>
          {formatValue(rows, 0)} {rows === 1 ? "row" : "rows"}
          {missing > 0 && `, ${missing} missing`}
        </small>
      </h2>
      <div className="fields" key={series.name}>
        <SpanFields series={series} span={span} />
        <WhenFold series={series} when={selection?.when} onChange={(when) => selectTimes(series, when)} />
        <Field
          main
          label={`Total${consumed}`}
          hint={amountHint(negatives)}
          value={forEach ? "" : formatValue(total, series.decimals)}
          placeholder={forEach && "of each"}
          onCommit={setSum("total")}
        />
        <Field
          label={`Average${consumed}`}
          hint={amountHint(negatives)}
          value={forEach ? "" : formatValue(average, series.decimals + 2)}
          placeholder={forEach && "of each"}
          onCommit={setSum("average")}
        />
        <MeterWarning series={series} />
      </div>
      <div className={isMeter(series) ? "fields" : "fields thirds"} key={`${series.name} limits`}>
        {!isMeter(series) && (
          <Field
            label="Peak"
            hint={amountHint(negatives)}
            value={forEach ? "" : formatValue(peak, series.decimals)}
            placeholder={forEach && "of each"}
            onCommit={setPeak}
          />
        )}
        <Field
          label="Floor"
          value={asTypedNumber(limits?.min)}
          placeholder="none"
          onCommit={setLimit("min")}
        />
        <Field
          label="Ceiling"
          value={asTypedNumber(limits?.max)}
          placeholder="none"
          onCommit={setLimit("max")}
        />
      </div>
      <div className="buttons">
        <ActionButton look="labelled" action={ACTIONS.lock} hint="These rows never change" />
        <ActionButton
          look="labelled"
          action={ACTIONS.release}
          hint="End the locks, limits and targets on these rows. No value changes"
        />
        <ActionButton look="labelled" action={ACTIONS.regenerate} hint="Draw a new take of these rows" />
        <ActionButton look="labelled" action={ACTIONS.fill} hint="Fill the missing cells" />
        <ActionButton
          look="labelled"
          action={ACTIONS.replace}
          hint="Remove these values, such as a spike, and fill their place"
        />
        <ActionButton look="labelled" action={ACTIONS.remove} hint="Leave these cells blank" />
        <Check label="Plain pro rata" title={PRO_RATA} checked={even} onChange={setEven} />
      </div>
      <CopyButtons />
      <details>
        <summary>Scale, offset, drift, trend</summary>
        <div className="fields">
          {adjustment("scale", consumed ? "Scale consumption by" : "Scale by", "1.08 or +8%", (text) => ({
            by: typedFactor(text),
          }))}
          {adjustment("offset", "Offset by", "0", (text) => ({ by: typedNumber(text) }))}
          {adjustment("drift", "Drift by", "0 at the end", (text) => ({ by: typedNumber(text) }))}
          {adjustment("trend", "Trend, x from 0 to 1", "100 + 20*x", (expression) => ({
            expression,
            points: undefined,
          }))}
          <ActionButton
            look="labelled"
            action={ACTIONS.trend}
            hint="A line whose ends you can drag or type"
          />
        </div>
      </details>
      <RemoveBeyond series={series} span={selection} />
      <BulkAnchors series={series} span={selection} />
      {series.time && <PastedTotals series={series} span={selection} />}
      {series.time && !isMeter(series) && <PastedPeaks series={series} span={selection} />}
    </section>
  );
}
