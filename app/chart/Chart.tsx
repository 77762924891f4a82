import { type ReactElement, useEffect, useRef } from "react";
import { formatRow, formatValue } from "../../src/data/format.ts";
import { valuesOf } from "../../src/workspace/scenario.ts";
import { useView } from "../view.ts";
import { useSeries, useWorkspace } from "../workspace.ts";
import { ChartController } from "./gestures/controller.ts";

export function Chart(): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const working = useWorkspace(
    ({ pending, tryingCalendar, progress }) => pending || tryingCalendar || progress !== null,
  );
  const opening = useWorkspace((state) => state.opening !== null);
  useEffect(() => {
    if (!element.current) return;
    const lifetime = new AbortController();
    const [canvas, overlay] = element.current.querySelectorAll("canvas");
    new ChartController(element.current, canvas, overlay, lifetime.signal);
    return () => lifetime.abort();
  }, []);
  return (
    <div
      ref={element}
      className="chart"
      role="application"
      aria-label="Series editor"
      aria-describedby="hint"
      aria-busy={working || opening}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the chart takes keys of its own.
      tabIndex={0}
    >
      <canvas />
      <canvas />
      <Announcer />
    </div>
  );
}

/** Reads the row that the keyboard is at to a screen reader. */
function Announcer(): ReactElement {
  const series = useSeries();
  const row = useView((view) => view.cursor);
  const text = useWorkspace(({ result }) => {
    if (!series || row === null || row >= series.values.length) return "";
    return `${formatRow(series, row)}: ${formatValue(valuesOf(result, series)[row], series.decimals)}`;
  });
  return (
    <p className="unseen" aria-live="polite">
      {text}
    </p>
  );
}
