import { type KeyboardEvent, type ReactElement, useEffect, useMemo, useState } from "react";
import { flushSync } from "react-dom";
import { formatAligned } from "../../src/data/format.ts";
import { PERIODS } from "../../src/data/periods.ts";
import type { Series } from "../../src/data/series.ts";
import { rowsOf } from "../../src/data/spans.ts";
import type { Edit } from "../../src/edits/registry.ts";
import { InputError } from "../../src/errors.ts";
import { clamp, countPresent, sum } from "../../src/math/vector.ts";
import { valuesOf } from "../../src/workspace/scenario.ts";
import { nearestRow, positionsOf, reveal, visibleRange } from "../chart/axis.ts";
import { hasNegatives } from "../chart/envelope.ts";
import { MeterWarning } from "../columns/MeterWarning.tsx";
import { isMeter, summands } from "../columns/meter.ts";
import { Choice, Field, refusalOf } from "../controls/fields.tsx";
import { usePaced } from "../controls/pace.ts";
import { amountHint, typedAmountOrChange } from "../controls/typing.ts";
import { partsOf, putEdit, removeEdit } from "../edits/edits.ts";
import { latestOn, slotAt, slotForValue } from "../edits/slots.ts";
import { useView } from "../view.ts";
import { currentEdits, useEdits, workspace } from "../workspace.ts";
import { pasteOnLines } from "./cells.ts";
import { editForLine, type Grouping, linesOf, pinnedLines, typesOf } from "./lines.ts";
import { useScroller } from "./scroller.ts";
import "./table.css";

const GROUPINGS = {
  row: "Every row",
  ...Object.fromEntries(PERIODS.map((one) => [one, `Totals by ${one}`])),
};

/** The series as numbers. Typing over a row makes an anchor, and over a period a total. */
export default function TableView({ series }: { series: Series }): ReactElement {
  const [chosen, setGrouping] = useState<Grouping>("row");
  const grouping = series.time ? chosen : "row";
  const lines = useMemo(() => linesOf(series, grouping), [series, grouping]);
  const result = usePaced(workspace, (state) => state.result);
  const values = valuesOf(result, series);
  const negatives = hasNegatives(series.values);
  const pinned = useMemo(
    () => pinnedLines(result, series, lines, grouping),
    [result, series, lines, grouping],
  );
  const edits = useEdits();
  const row = useView(
    ({ cursor, span, selected }) =>
      cursor ?? span?.first ?? (edits[selected ?? -1] && partsOf(edits[selected ?? -1], series)[0]?.first),
  );
  const lineHeight = useView(({ touch }) => (touch ? 44 : 28));
  const scroller = useScroller(lines.count, lineHeight);
  // It follows the chart, not its own scrolling.
  useEffect(() => {
    const [start, end] = visibleRange();
    scroller.reveal(lines.lineOf(row ?? nearestRow(positionsOf(series), (start + end) / 2)), true);
  }, [row, lines, scroller.shown]);

  /** Emptying a cell removes the edit that set it. */
  const type = (line: number, text: string): void => {
    const [now, span] = [currentEdits(), lines.spanOf(line)];
    const latest = latestOn(now, series, span, ...typesOf(grouping));
    if (!text) return void (latest >= 0 && removeEdit(latest));
    const value = typedAmountOrChange(text, negatives);
    // Taking the place of a dragged anchor would move its neighbours back.
    const spreads = now[latest]?.type === "anchor" && now[latest].reach !== 0;
    const slot = spreads ? now.length : slotForValue(now, slotAt(now, latest), value);
    if (typeof value === "string" && countPresent(rowsOf(values, span)) === 0)
      throw new InputError("There is no value to count from. Type a number.");
    useView.setState({ selected: null });
    putEdit({ ...now[slot], ...editForLine(series, span, grouping, value) } as Edit, slot);
  };
  const point = (line: number): void => {
    const span = lines.spanOf(line);
    useView.setState({
      selected: null,
      ...(grouping === "row" ? { cursor: line, span: null } : { cursor: null, span }),
    });
    reveal(positionsOf(series)[span.first]);
  };
  const onKeyDown = (event: KeyboardEvent<HTMLElement>, line: number): void => {
    const step = { ArrowDown: 1, Enter: 1, ArrowUp: -1, PageDown: scroller.shown, PageUp: -scroller.shown }[
      event.key
    ];
    if (!step) return;
    event.preventDefault();
    const next = clamp(line + step, 0, lines.count - 1);
    const cell = event.target as HTMLElement;
    // Leaving the cell commits it, and a refused one keeps the focus.
    flushSync(() => cell.blur());
    if (cell.ariaInvalid === "true") {
      cell.focus();
      return;
    }
    flushSync(() => scroller.reveal(next));
    scroller.ref.current
      ?.querySelector<HTMLElement>(`[aria-rowindex="${next + 2}"] input`)
      ?.focus({ preventScroll: true });
  };
  const paste = (line: number, text: string): boolean => {
    if (!/[\t\r\n]\s*\S/.test(text)) return false;
    try {
      pasteOnLines(series, grouping, text, line);
    } catch (error) {
      workspace.notifyError(refusalOf(error));
    }
    return true;
  };
  const figure = (cells: Float64Array): string =>
    countPresent(cells) > 0 ? formatAligned(sum(cells), series.decimals) : "";

  return (
    <>
      <section className="table-options">
        {series.time && <Choice label="Show" value={grouping} options={GROUPINGS} onChoose={setGrouping} />}
        <p className="quiet">{amountHint(negatives)}</p>
        <MeterWarning series={series} />
      </section>
      <div className="scroller" ref={scroller.ref} onScroll={scroller.onScroll}>
        <div style={{ height: scroller.height }}>
          <table
            aria-label="Values"
            aria-rowcount={lines.count + 1}
            style={{ lineHeight: `${lineHeight - 1}px` }}
          >
            <thead>
              <tr aria-rowindex={1}>
                <th style={{ width: `${Math.max(8, lines.labelOf(lines.count - 1).length + 1)}ch` }}>
                  {series.time ? "Time" : "Row"}
                </th>
                <th>Original</th>
                <th>{grouping === "row" ? "Value" : isMeter(series) ? "Consumed" : "Total"}</th>
              </tr>
            </thead>
            <tbody>
              {Array.from({ length: Math.min(scroller.shown, lines.count) }, (_, offset) => {
                const line = scroller.first + offset;
                const span = lines.spanOf(line);
                const [was, now] = [series.values, values].map((all) =>
                  figure(rowsOf(grouping === "row" ? all : summands(series, all), span)),
                );
                return (
                  <tr
                    key={`${grouping} ${line}`}
                    aria-rowindex={line + 2}
                    aria-current={row !== undefined && lines.lineOf(row) === line}
                    className={pinned.has(line) ? "pinned" : was === now ? undefined : "changed"}
                    onFocus={() => point(line)}
                    onKeyDown={(event) => onKeyDown(event, line)}
                  >
                    <th scope="row">{lines.labelOf(line)}</th>
                    <td>{was}</td>
                    <td>
                      <Field
                        bare
                        label={lines.labelOf(line)}
                        value={now}
                        placeholder="missing"
                        onCommit={(text) => type(line, text)}
                        onPaste={(text) => paste(line, text)}
                      />
                    </td>
                  </tr>
                );
              })}
            </tbody>
          </table>
        </div>
      </div>
    </>
  );
}
