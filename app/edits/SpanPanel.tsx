import { type ReactElement, useMemo } from "react";
import { formatValue } from "../../src/data/format.ts";
import type { Series } from "../../src/data/series.ts";
import { rowsOf, type Span } from "../../src/data/spans.ts";
import type { Edit, EditType } from "../../src/edits/registry.ts";
import { countPresent, sum } from "../../src/math/vector.ts";
import { valuesOf } from "../../src/workspace/scenario.ts";
import { ActionButton } from "../controls/ActionButton.tsx";
import { Field, typedAmountOrChange, typedFactor, typedNumber } from "../controls/fields.tsx";
import { usePaced } from "../controls/pace.ts";
import { SpanFields } from "../controls/SpanFields.tsx";
import { ACTIONS } from "../shell/actions.ts";
import { useView } from "../view.ts";
import { workspace } from "../workspace.ts";
import { BulkAnchors, PastedTotals } from "./BulkForms.tsx";
import { checked, placeOn, putEdit, removeEdit, slotFor } from "./edits.ts";

/** What can be asked of the selected span, or of the whole series when nothing is selected. */
export function SpanPanel({ series }: { series: Series }): ReactElement {
  const selection = usePaced(useView, (view) => view.span);
  const span: Span = selection ?? { first: 0, last: series.values.length - 1 };
  const { edits } = usePaced(workspace, (state) => state.list);
  const values = usePaced(workspace, ({ result }) => valuesOf(result, series));
  const { first, last } = span;
  const rows = last - first + 1;
  const { total, missing } = useMemo(() => {
    const cells = rowsOf(values, { first, last });
    return { total: sum(cells), missing: cells.length - countPresent(cells) };
  }, [values, first, last]);
  const place = placeOn(series, span);

  const slot = (...types: EditType[]): number => slotFor(edits, series, span, ...types);
  const existing = <Type extends EditType>(...types: Type[]): (Edit & { type: Type }) | undefined =>
    edits[slot(...types)] as (Edit & { type: Type }) | undefined;
  /** Empty text deletes the span's edit of that kind. */
  const setter =
    (types: EditType[], make: (text: string) => Edit | null) =>
    (text: string): void => {
      const edit = make(text);
      if (edit) putEdit(checked({ ...edit, enabled: undefined }, series), slot(...types));
      else if (existing(...types)) removeEdit(slot(...types));
    };
  const setSum = (type: "total" | "average") =>
    setter(["total", "average"], (text) =>
      text ? { ...existing("total", "average"), type, ...place, value: typedAmountOrChange(text) } : null,
    );
  const setLimit = (field: "min" | "max") =>
    setter(["bounds"], (text) => {
      const bounds = {
        ...existing("bounds"),
        type: "bounds" as const,
        ...place,
        [field]: text ? typedNumber(text) : undefined,
      };
      return bounds.min === undefined && bounds.max === undefined ? null : bounds;
    });
  const adjustment = (
    type: "scale" | "offset" | "drift",
    label: string,
    placeholder: string,
  ): ReactElement => (
    <Field
      label={label}
      value={`${existing(type)?.by ?? ""}`}
      placeholder={placeholder}
      onCommit={setter([type], (text) =>
        text
          ? ({
              ...existing(type),
              type,
              ...place,
              by: (type === "scale" ? typedFactor : typedNumber)(text),
            } as Edit)
          : null,
      )}
    />
  );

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
        <Field main label="Total" value={formatValue(total, series.decimals)} onCommit={setSum("total")} />
        <Field
          label="Average"
          value={formatValue(total / (rows - missing), series.decimals + 2)}
          onCommit={setSum("average")}
        />
        <Field
          label="Floor"
          value={`${existing("bounds")?.min ?? ""}`}
          placeholder="none"
          onCommit={setLimit("min")}
        />
        <Field
          label="Ceiling"
          value={`${existing("bounds")?.max ?? ""}`}
          placeholder="none"
          onCommit={setLimit("max")}
        />
      </div>
      <div className="buttons">
        <ActionButton look="labelled" action={ACTIONS.lock} hint="These rows never change" />
        <ActionButton look="labelled" action={ACTIONS.regenerate} hint="Draw a new take of these rows" />
        <ActionButton look="labelled" action={ACTIONS.fill} hint="Fill the missing cells" />
        <ActionButton
          look="labelled"
          action={ACTIONS.replace}
          hint="Remove these values, such as a spike, and fill their place"
        />
      </div>
      <details>
        <summary>Scale, offset, drift, trend</summary>
        <div className="fields">
          {adjustment("scale", "Scale by", "1.08 or +8%")}
          {adjustment("offset", "Offset by", "0")}
          {adjustment("drift", "Drift by", "0 at the end")}
          <Field
            label="Trend, x from 0 to 1"
            value={existing("trend")?.expression ?? ""}
            placeholder="100 + 20*x"
            onCommit={setter(["trend"], (expression) =>
              expression ? { type: "trend", ...place, expression } : null,
            )}
          />
          <ActionButton
            look="labelled"
            action={ACTIONS.trend}
            hint="A line whose ends you can drag or type"
          />
        </div>
      </details>
      <BulkAnchors series={series} span={span} />
      {series.time && <PastedTotals series={series} span={span} />}
    </section>
  );
}
