import { ChevronDown, ChevronRight } from "lucide-react";
import { type KeyboardEvent, type ReactElement, useEffect, useMemo, useState } from "react";
import { flushSync } from "react-dom";
import { formatSigned } from "../../src/data/format.ts";
import { clamp } from "../../src/math/vector.ts";
import { showColumn, showGroup } from "../columns/columns.ts";
import { Field, refusalOf } from "../controls/fields.tsx";
import { useScroller } from "../table/scroller.ts";
import { useView } from "../view.ts";
import { workspace } from "../workspace.ts";
import type { Figures } from "./figures.ts";
import { pasteCells, typeInCell } from "./figures.ts";
import type { Line } from "./lines.ts";
import { isOpen } from "./lines.ts";
import "../table/table.css";

const NAME_WIDTH = 230;
const CELL_WIDTH = 140;

interface Props {
  readonly lines: readonly Line[];
  readonly toggled: ReadonlySet<string>;
  readonly onToggle: (line: Line) => void;
  readonly figures: Figures;
  /** What the changes count from. */
  readonly base: Figures;
  readonly inPercent: boolean;
}

function show(line: Line): void {
  if (line.members.length > 1) showGroup(line.address());
  else showColumn(line.members[0]);
}

/** Only the lines and periods that are in sight exist. */
export function PlanningTable({ lines, toggled, onToggle, figures, base, inPercent }: Props): ReactElement {
  const { labels } = figures;
  const lineHeight = useView(({ touch }) => (touch ? 44 : 28));
  const scroller = useScroller(lines.length, lineHeight);
  const { ref } = scroller;
  const [[left, width], setAcross] = useState([0, 0]);
  const measure = (): void => setAcross([ref.current?.scrollLeft ?? 0, ref.current?.clientWidth ?? 0]);
  const across = clamp(Math.floor((width - NAME_WIDTH) / CELL_WIDTH), 1, labels.length);
  const hidden = labels.length - across;
  const first = clamp(Math.round(left / CELL_WIDTH), 0, hidden);
  useEffect(() => {
    const observer = new ResizeObserver(measure);
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, []);
  // Plans are about the latest periods.
  useEffect(() => {
    ref.current?.scrollTo({ left: hidden * CELL_WIDTH });
    measure();
  }, [hidden]);
  const shown = useMemo(() => labels.slice(first, first + across), [labels, first, across]);

  const onKeyDown = (event: KeyboardEvent<HTMLElement>, line: number, period: number): void => {
    const cell = event.target as HTMLInputElement;
    const isTyping = cell.dataset.dirty === "true";
    const down =
      { ArrowDown: 1, Enter: 1, ArrowUp: -1, PageDown: scroller.shown, PageUp: -scroller.shown }[event.key] ??
      0;
    const right =
      (event.key === "Tab"
        ? event.shiftKey
          ? -1
          : 1
        : isTyping
          ? 0
          : { ArrowRight: 1, ArrowLeft: -1 }[event.key]) ?? 0;
    const next = period + right;
    if ((!down && !right) || next < 0 || next >= labels.length) return;
    event.preventDefault();
    // Leaving the cell commits it, and a refused one keeps the focus.
    flushSync(() => cell.blur());
    if (cell.ariaInvalid === "true") {
      cell.focus();
      return;
    }
    const below = clamp(line + down, 0, lines.length - 1);
    flushSync(() => {
      scroller.reveal(below);
      ref.current?.scrollTo({ left: CELL_WIDTH * clamp(first, next - across + 1, next) });
      measure();
    });
    ref.current
      ?.querySelector<HTMLElement>(`[aria-rowindex="${below + 2}"] [aria-colindex="${next + 2}"] input`)
      ?.focus({ preventScroll: true });
  };
  const paste = (line: number, period: number, text: string): boolean => {
    if (!/[\t\r\n]\s*\S/.test(text)) return false;
    try {
      pasteCells(figures, lines.slice(line), labels.slice(period), text);
    } catch (error) {
      workspace.notifyError(refusalOf(error));
    }
    return true;
  };
  const changeIn = (line: Line, now: number, was: number): string => {
    if (Object.is(now, was)) return "";
    if (Number.isNaN(now + was)) return Number.isNaN(was) ? "new" : "gone";
    if (inPercent && was !== 0) return `${formatSigned((100 * (now - was)) / Math.abs(was), 1)}%`;
    return (now > was ? "+" : "") + figures.text(line, now - was);
  };

  return (
    <div
      className="scroller"
      ref={ref}
      onScroll={() => {
        scroller.onScroll();
        measure();
      }}
    >
      <div style={{ height: scroller.height, width: width + hidden * CELL_WIDTH }}>
        <table
          aria-label="Plan"
          aria-rowcount={lines.length + 1}
          aria-colcount={labels.length + 1}
          style={{
            width: Math.min(width, NAME_WIDTH + 1.5 * across * CELL_WIDTH),
            lineHeight: `${lineHeight - 1}px`,
          }}
        >
          <thead>
            <tr aria-rowindex={1}>
              <th style={{ width: NAME_WIDTH }}>Series</th>
              {shown.map((label) => (
                <th key={label}>{label.replace("T", " ")}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {lines.slice(scroller.first, scroller.first + scroller.shown).map((line, offset) => {
              const at = scroller.first + offset;
              const Chevron = isOpen(line, toggled) ? ChevronDown : ChevronRight;
              return (
                <tr
                  key={line.key}
                  aria-rowindex={at + 2}
                  className={line.children.length > 0 ? "subtotal" : undefined}
                  onFocus={() => show(line)}
                >
                  <th scope="row" title={line.name} style={{ paddingLeft: 8 + 14 * line.depth }}>
                    {line.children.length > 0 ? (
                      <button
                        type="button"
                        aria-expanded={isOpen(line, toggled)}
                        onClick={() => onToggle(line)}
                      >
                        <Chevron size={14} aria-hidden />
                        {line.name}
                      </button>
                    ) : (
                      line.name
                    )}
                  </th>
                  {shown.map((label, i) => {
                    const now = figures.total(line, label);
                    const change = changeIn(line, now, base.total(line, label));
                    return (
                      <td
                        key={label}
                        aria-colindex={first + i + 2}
                        className={change ? "changed" : undefined}
                        title={change || undefined}
                        onKeyDown={(event) => onKeyDown(event, at, first + i)}
                      >
                        <small>{change}</small>
                        <Field
                          bare
                          label={`${line.name}, ${label}`}
                          value={figures.text(line, now)}
                          onCommit={(text) => typeInCell(figures, line, label, text)}
                          onPaste={(text) => paste(at, first + i, text)}
                        />
                      </td>
                    );
                  })}
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
    </div>
  );
}
