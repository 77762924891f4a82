import { Eraser, Lock, PaintBucket, Shuffle } from "lucide-react";
import type { ReactElement } from "react";
import type { Span } from "../../src/edits/periods.ts";
import { spanBetween } from "../../src/edits/positions.ts";
import type { Edit, EditType } from "../../src/edits/schema.ts";
import { countPresent, mean, sum } from "../../src/math/vector.ts";
import { rowsOf } from "../../src/preview/sheet.ts";
import { counted } from "../../src/table/phrases.ts";
import type { Series } from "../../src/table/series.ts";
import { formatRow, formatValue } from "../format.ts";
import { useDocument } from "../state/document.ts";
import { placeOn, putAndSelect, putEdit, removeEdit, slotFor } from "../state/edits.ts";
import { useResults, valuesOf } from "../state/results.ts";
import { useView } from "../state/view.ts";
import { BulkAnchors, PastedTotals } from "./BulkForms.tsx";
import { checked } from "./checked.ts";
import { Field, typedAmountOrChange, typedFactor, typedNumber, typedPosition } from "./fields.tsx";

/** What can be asked of the selected span, or of the whole series when nothing is selected. */
export function SpanPanel({ series }: { series: Series }): ReactElement {
  const selection = useView((view) => view.span);
  const span: Span = selection ?? { first: 0, last: series.values.length - 1 };
  const { edits } = useDocument((document) => document.list);
  const values = rowsOf(
    useResults(({ shown }) => valuesOf(shown, series)),
    span,
  );
  const place = placeOn(series, span);
  const missing = values.length - countPresent(values);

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
          ? { ...existing(type), type, ...place, by: (type === "scale" ? typedFactor : typedNumber)(text) }
          : null,
      )}
    />
  );
  const select = (from: string | null, to: string | null): void => {
    const typed = (text: string | null) =>
      text === null ? undefined : typedPosition(text, series.time !== null);
    const moved = spanBetween(series, typed(from), typed(to));
    const first = from === null ? (span.first <= moved.last ? span.first : 0) : moved.first;
    useView.setState({ span: { first, last: to === null && span.last >= first ? span.last : moved.last } });
  };

  return (
    <section aria-label="Selection">
      <h2>
        {selection ? "Selection" : "Whole series"}
        <small>
          {counted(values.length, "row")}
          {missing > 0 && `, ${missing} missing`}
        </small>
      </h2>
      <div className="fields" key={`${series.name} ${span.first} ${span.last}`}>
        <Field label="From" value={formatRow(series, span.first)} onCommit={(text) => select(text, null)} />
        <Field label="To" value={formatRow(series, span.last)} onCommit={(text) => select(null, text)} />
        <Field label="Total" value={formatValue(sum(values), series.decimals)} onCommit={setSum("total")} />
        <Field
          label="Average"
          value={formatValue(mean(values), series.decimals + 2)}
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
        <button
          type="button"
          title="These rows never change"
          onClick={() => putEdit({ type: "lock", ...place }, slot("lock"))}
        >
          <Lock /> Lock
        </button>
        <button
          type="button"
          title="Draw a new take of these rows"
          onClick={() => putAndSelect({ type: "regenerate", ...place }, slot("regenerate"))}
        >
          <Shuffle /> Regenerate
        </button>
        <button
          type="button"
          title="Fill the missing cells"
          disabled={missing === 0}
          onClick={() =>
            putAndSelect({ type: "fill", ...(selection ? place : { column: series.name }) }, slot("fill"))
          }
        >
          <PaintBucket /> Fill gaps
        </button>
        <button
          type="button"
          title="Remove these values, such as a spike, and fill their place"
          disabled={!selection || values.length === series.values.length}
          onClick={() => putAndSelect({ type: "fill", ...place, replace: true }, slot("fill"))}
        >
          <Eraser /> Remove and fill
        </button>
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
        </div>
      </details>
      <BulkAnchors series={series} span={span} />
      {series.time && <PastedTotals series={series} span={span} />}
    </section>
  );
}
