import type { ReactElement } from "react";
import { formatRow } from "../../src/data/format.ts";
import { spanBetween } from "../../src/data/positions.ts";
import type { Series } from "../../src/data/series.ts";
import type { Span } from "../../src/data/spans.ts";
import { InputError } from "../../src/errors.ts";
import { positionsOf, reveal } from "../chart/axis.ts";
import { withSameTimes } from "../edits/selection.ts";
import { useView } from "../view.ts";
import { TimeField } from "./fields.tsx";
import { typedPosition } from "./typing.ts";

/** The two ends of a span, or else of the series. Typing over either selects it. */
export function SpanFields({ series, span }: { series: Series; span: Span | null }): ReactElement {
  const { first, last } = span ?? { first: 0, last: series.values.length - 1 };
  const select = (from: string | null, to: string | null): void => {
    const typed = (text: string | null) =>
      text === null ? undefined : typedPosition(text, series.time !== null);
    const moved = spanBetween(series, typed(from), typed(to));
    if (from === null && moved.last < first)
      throw new InputError(`That comes before From, ${formatRow(series, first)}. Change From first.`);
    const start = from === null ? first : moved.first;
    useView.setState({
      span: withSameTimes({ first: start, last: to === null && last >= start ? last : moved.last }),
      cursor: null,
    });
    reveal(positionsOf(series)[start]);
  };
  return (
    <>
      <TimeField label="From" value={formatRow(series, first)} onCommit={(text) => select(text, null)} />
      <TimeField label="To" value={formatRow(series, last)} onCommit={(text) => select(null, text)} />
    </>
  );
}
