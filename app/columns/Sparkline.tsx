import { type ReactElement, useEffect, useState } from "react";
import type { Series } from "../../src/data/series.ts";
import { valuesOf } from "../../src/workspace/scenario.ts";
import { extentOf } from "../chart/envelope.ts";
import { runsOf } from "../chart/runs.ts";
import { usePaced } from "../controls/pace.ts";
import { workspace } from "../workspace.ts";

const LONG_SERIES = 100_000;
const SPARK = { width: 60, height: 20 };

const outlines = new WeakMap<Series, { values: Float64Array; path: string }>();

export function Sparkline({ series }: { series: Series }): ReactElement {
  // Long series are measured in a task each, so that opening a file does not stall the page.
  const [measured, setMeasured] = useState<Series | null>(null);
  useEffect(() => {
    if (series.values.length <= LONG_SERIES) return;
    const timer = setTimeout(() => {
      extentOf(series.values, 0, series.values.length - 1);
      setMeasured(series);
    });
    return () => clearTimeout(timer);
  }, [series]);
  const path = usePaced(workspace, ({ result, pending }) => {
    if (series.values.length > LONG_SERIES && measured !== series) return "";
    const values = valuesOf(result, series);
    const known = outlines.get(series);
    if (known && (pending || known.values === values)) return known.path;
    outlines.set(series, { values, path: outlineOf(values) });
    return outlines.get(series)?.path;
  });
  // A linked column is in the result even if nothing has moved it.
  const edited = usePaced(workspace, ({ result }) => {
    const values = valuesOf(result, series);
    return values !== series.values && runsOf(values, series.values).changed.length > 0;
  });
  return (
    <svg
      className={edited ? "sparkline edited" : "sparkline"}
      viewBox={`0 -1 ${SPARK.width} ${SPARK.height + 2}`}
      preserveAspectRatio="none"
      aria-hidden
    >
      <path d={path} />
    </svg>
  );
}

/** Along the highs and back along the lows, so that a spike shows however long the series is. */
function outlineOf(values: Float64Array): string {
  const [low, high] = extentOf(values, 0, values.length - 1);
  const count = Math.min(SPARK.width, values.length);
  const edge = (i: number): number => Math.round((i * values.length) / count);
  const columns = Array.from({ length: count }, (_, i) => ({
    i,
    extent: extentOf(values, edge(i), edge(i + 1) - 1),
  }));
  const side = (end: 0 | 1): string[] =>
    columns
      .filter(({ extent }) => extent[0] <= extent[1])
      .map(({ i, extent }) => {
        const depth = high > low ? (high - extent[end]) / (high - low) : 0.5;
        return `${((SPARK.width * i) / Math.max(1, count - 1)).toFixed(1)} ${(SPARK.height * depth).toFixed(1)}`;
      });
  return low <= high ? `M${[...side(1), ...side(0).reverse()].join("L")}z` : "";
}
