import { type ReactElement, useEffect, useRef } from "react";
import { useResults } from "../state/results.ts";
import { ChartController } from "./controller.ts";

export function Chart(): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const busy = useResults(({ pending, progress }) => pending || progress !== null);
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
      aria-busy={busy}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the chart takes keys of its own.
      tabIndex={0}
    >
      <canvas />
      <canvas />
    </div>
  );
}
