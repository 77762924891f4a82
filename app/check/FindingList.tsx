import { type KeyboardEvent, type ReactElement, useEffect, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { formatRow } from "../../src/data/format.ts";
import { clamp } from "../../src/math/vector.ts";
import { FAULT_NAMES } from "../../src/workspace/check/mends.ts";
import { choose, decide, useReview } from "./review.ts";

const LINE_HEIGHT = 44;
const LINES_SHOWN = 5;

/** Only the lines in sight are in the page, since there may be many thousands. */
export function FindingList(): ReactElement {
  const { items, current } = useReview();
  const index = current ? items.indexOf(current) : -1;
  const box = useRef<HTMLDivElement>(null);
  const [top, setTop] = useState(0);
  useEffect(() => {
    if (!box.current || index < 0) return;
    const { scrollTop, clientHeight } = box.current;
    box.current.scrollTop = clamp(scrollTop, (index + 1) * LINE_HEIGHT - clientHeight, index * LINE_HEIGHT);
  }, [index]);
  // The keys should work as soon as there is something to step through.
  useEffect(() => {
    if (document.activeElement?.matches("body, .chart, .check-panel"))
      box.current?.focus({ preventScroll: true });
  }, []);

  const onKeyDown = (event: KeyboardEvent): void => {
    const by = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: LINES_SHOWN,
      PageUp: -LINES_SHOWN,
      End: Infinity,
      Home: -Infinity,
    }[event.key];
    if (by) choose(items[clamp(index + by, 0, items.length - 1)]);
    else if (event.key === "Enter") decide("accept");
    else if (event.key === "Delete" || event.key === "Backspace") decide("dismiss");
    else return;
    event.preventDefault();
  };
  const pick = (line: number): void => {
    flushSync(() => choose(items[line]));
    // On a phone its buttons may have scrolled away.
    document.querySelector(".finding")?.scrollIntoView({ block: "nearest" });
  };
  const first = clamp(Math.floor(top / LINE_HEIGHT) - 1, 0, Math.max(0, items.length - LINES_SHOWN));
  const inSight = Array.from({ length: LINES_SHOWN + 3 }, (_, offset) => first + offset);
  const lines = [...new Set([...inSight, index])].filter((line) => items[line]).sort((a, b) => a - b);
  return (
    <div
      ref={box}
      className="findings"
      role="listbox"
      aria-label="Findings"
      aria-describedby="finding-keys"
      aria-activedescendant={index < 0 ? undefined : `finding-${index}`}
      tabIndex={0}
      style={{ maxHeight: `min(${LINES_SHOWN * LINE_HEIGHT}px, var(--list-room, 100vh))` }}
      onKeyDown={onKeyDown}
      onScroll={({ currentTarget }) => setTop(currentTarget.scrollTop)}
    >
      <div style={{ height: items.length * LINE_HEIGHT }}>
        {lines.map((line) => {
          const { series, finding } = items[line];
          return (
            // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the list takes the focus and the keys.
            <div
              key={line}
              id={`finding-${line}`}
              role="option"
              aria-selected={line === index}
              aria-posinset={line + 1}
              aria-setsize={items.length}
              style={{ top: line * LINE_HEIGHT, height: LINE_HEIGHT }}
              onClick={() => pick(line)}
            >
              <span>
                <strong>{FAULT_NAMES[finding.kind]}</strong> {formatRow(series, finding.first)} ·{" "}
                {series.name}
              </span>
              <small>{finding.why}</small>
            </div>
          );
        })}
      </div>
    </div>
  );
}
