import { Eye, EyeOff } from "lucide-react";
import { memo, type ReactElement, useEffect, useState } from "react";
import type { Series } from "../../src/data/series.ts";
import { valuesOf } from "../../src/workspace/scenario.ts";
import { lanesOf } from "../../src/workspace/state.ts";
import { extentOf } from "../chart/envelope.ts";
import { runsOf } from "../chart/runs.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { useView } from "../view.ts";
import { useSeries, useWorkspace } from "../workspace.ts";
import { showColumn, toggleLane } from "./columns.ts";

/** With more columns than this, a search box helps; no more than `MAX_LISTED` are listed at once. */
const SEARCH_FROM = 13;
const MAX_LISTED = 100;
const LONG_SERIES = 100_000;
const SPARK = { width: 60, height: 20 };

export function ColumnList(): ReactElement | null {
  const originals = useWorkspace(({ result }) => result.originals);
  const current = useSeries();
  const laneNames = useView((view) => view.lanes);
  const [search, setSearch] = useState("");
  if (originals.length < 2 || !current) return null;
  const lanes = lanesOf(originals, { column: current.name, lanes: laneNames });
  const searchable = originals.length >= SEARCH_FROM;
  const found = originals.filter(
    ({ name }) => !searchable || name.toLowerCase().includes(search.toLowerCase()),
  );
  return (
    <nav aria-label="Columns">
      {searchable && (
        <input
          type="search"
          aria-label="Find a column"
          placeholder="Find a column"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
      )}
      <ul>
        {found.slice(0, MAX_LISTED).map((series) => (
          <Column
            key={series.name}
            series={series}
            current={series === current}
            hasLane={lanes.includes(series)}
            alone={lanes.length === 1}
          />
        ))}
      </ul>
      {found.length > MAX_LISTED && <small>{found.length - MAX_LISTED} more. Type to find them.</small>}
      {found.length === 0 && <small>No column has that name.</small>}
    </nav>
  );
}

const Column = memo(function Column(props: {
  series: Series;
  current: boolean;
  hasLane: boolean;
  alone: boolean;
}): ReactElement {
  const { series, hasLane } = props;
  return (
    <li className={props.current ? "current" : undefined}>
      <button
        type="button"
        className="column"
        title={series.name}
        aria-current={props.current}
        onClick={() => showColumn(series.name)}
      >
        <span>{series.name}</span>
        <Sparkline series={series} />
      </button>
      <IconButton
        icon={hasLane ? Eye : EyeOff}
        label={`Lane for ${series.name}`}
        title={hasLane ? "Take off the chart" : "Add to the chart as a lane"}
        aria-pressed={hasLane}
        disabled={hasLane && props.alone}
        onClick={() => toggleLane(series.name)}
      />
    </li>
  );
});

const outlines = new WeakMap<Series, { values: Float64Array; path: string }>();

function Sparkline({ series }: { series: Series }): ReactElement {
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
  const path = useWorkspace(({ result, pending }) => {
    if (series.values.length > LONG_SERIES && measured !== series) return "";
    const values = valuesOf(result, series);
    const known = outlines.get(series);
    if (known && (pending || known.values === values)) return known.path;
    outlines.set(series, { values, path: outlineOf(values) });
    return outlines.get(series)?.path;
  });
  // A linked column is in the result even if nothing has moved it.
  const edited = useWorkspace(({ result }) => {
    const values = valuesOf(result, series);
    return values !== series.values && runsOf(values, series.values).changed.length > 0;
  });
  return (
    <svg
      className={edited ? "edited" : undefined}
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
