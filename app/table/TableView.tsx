import {
  type ClipboardEvent,
  type KeyboardEvent,
  type ReactElement,
  useEffect,
  useMemo,
  useState,
} from "react";
import { flushSync } from "react-dom";
import { formatAligned } from "../../src/data/format.ts";
import { PERIODS } from "../../src/data/periods.ts";
import type { Series } from "../../src/data/series.ts";
import { rowsOf } from "../../src/data/spans.ts";
import { parsePastedNumbers } from "../../src/io/numbers/pasted.ts";
import { clamp, countPresent, sum } from "../../src/math/vector.ts";
import { valuesOf } from "../../src/workspace/scenario.ts";
import { nearestRow, positionsOf, reveal, visibleRange } from "../chart/axis.ts";
import { Check, Choice, Field, refusalOf, typedAmountOrChange } from "../controls/fields.tsx";
import { usePaced } from "../controls/pace.ts";
import { partsOf, withEdit } from "../edits/edits.ts";
import { useView } from "../view.ts";
import { currentEdits, workspace } from "../workspace.ts";
import { editForLine, type Grouping, linesOf, slotOfLine } from "./lines.ts";
import { useScroller } from "./scroller.ts";
import "./table.css";

const GROUPINGS = {
  row: "Every row",
  ...Object.fromEntries(PERIODS.map((one) => [one, `Totals by ${one}`])),
};

/** The series as numbers. Typing over a row makes an anchor, and over a period a total. */
export default function TableView({ series }: { series: Series }): ReactElement {
  const [chosen, setGrouping] = useState<Grouping>("row");
  const [neighbours, setNeighbours] = useState(true);
  const grouping = series.time ? chosen : "row";
  const lines = useMemo(() => linesOf(series, grouping), [series, grouping]);
  const values = usePaced(workspace, ({ result }) => valuesOf(result, series));
  const edits = usePaced(workspace, ({ list }) => list.edits);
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

  /** Null removes a line's edit, and undefined leaves the line alone. */
  const enter = (from: number, typed: readonly (number | string | null | undefined)[]): void => {
    let next = currentEdits();
    for (const [offset, value] of typed.slice(0, lines.count - from).entries()) {
      if (value === undefined) continue;
      const span = lines.spanOf(from + offset);
      const slot = slotOfLine(next, series, span, grouping);
      const alone = grouping === "row" && !neighbours ? { reach: 0 } : {};
      next =
        value === null
          ? next.toSpliced(slot, 1)
          : withEdit(next, slot, {
              reason: next[slot]?.reason,
              ...editForLine(series, span, grouping, value),
              ...alone,
              enabled: undefined,
            });
    }
    useView.setState({ selected: null });
    workspace.changeShown(next);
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
  const onPaste = (event: ClipboardEvent, line: number): void => {
    const text = event.clipboardData.getData("text/plain");
    if (!/\S[\t\r\n]+\S/.test(text)) return;
    event.preventDefault();
    try {
      enter(
        line,
        parsePastedNumbers(text).map((value) => value ?? undefined),
      );
    } catch (error) {
      workspace.notifyError(refusalOf(error));
    }
  };
  const figure = (cells: Float64Array): string =>
    countPresent(cells) > 0 ? formatAligned(sum(cells), series.decimals) : "";

  return (
    <>
      <section className="table-options">
        {series.time && <Choice label="Show" value={grouping} options={GROUPINGS} onChoose={setGrouping} />}
        {grouping === "row" && (
          <Check label="Neighbours follow" checked={neighbours} onChange={setNeighbours} />
        )}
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
                <th>{grouping === "row" ? "Value" : "Total"}</th>
              </tr>
            </thead>
            <tbody>
              {Array.from({ length: Math.min(scroller.shown, lines.count) }, (_, offset) => {
                const line = scroller.first + offset;
                const span = lines.spanOf(line);
                const [was, now] = [series.values, values].map((all) => figure(rowsOf(all, span)));
                const pinned = slotOfLine(edits, series, span, grouping) < edits.length;
                return (
                  <tr
                    key={`${grouping} ${line}`}
                    aria-rowindex={line + 2}
                    aria-current={row !== undefined && lines.lineOf(row) === line}
                    className={pinned ? "pinned" : was === now ? undefined : "changed"}
                    onFocus={() => point(line)}
                    onKeyDown={(event) => onKeyDown(event, line)}
                    onPaste={(event) => onPaste(event, line)}
                  >
                    <th scope="row">{lines.labelOf(line)}</th>
                    <td>{was}</td>
                    <td>
                      <Field
                        bare
                        label={lines.labelOf(line)}
                        value={now}
                        placeholder="missing"
                        onCommit={(text) => enter(line, [text ? typedAmountOrChange(text) : null])}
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
