import type { Series } from "../../src/data/series.ts";
import type { Span } from "../../src/data/spans.ts";
import type { Edit, EditOf } from "../../src/edits/registry.ts";
import { clamp } from "../../src/math/vector.ts";
import { FUTURE_ROOM, fullRange, positionsOf, showRange, visibleRange } from "../chart/axis.ts";
import { rowsIn } from "../chart/frame.ts";
import { MAX_LANES } from "../columns/columns.ts";
import { withEdit } from "../edits/edits.ts";
import { useView } from "../view.ts";
import { currentEdits, currentSeries, workspace } from "../workspace.ts";

/** One press extends by this share of the rows in view. */
const STRIDE = 1 / 6;
const MAX_STRIDE = 200;

/** Whether the next rows to arrive were asked for just now, and so should be brought into view. */
let awaited = false;

/** The rows that were appended to a series, if any. */
export function newRowsOf({ values, appended = 0 }: Series): Span | null {
  return appended > 0 ? { first: values.length - appended, last: values.length - 1 } : null;
}

/** The extension that sets the horizon, or failing that one that is switched off. */
export function extensionIn(edits: readonly Edit[]): EditOf<"extend"> | undefined {
  const reach = ({ enabled, steps }: EditOf<"extend">): number => (enabled === false ? -1 : steps);
  return edits.filter((edit) => edit.type === "extend").sort((a, b) => reach(b) - reach(a))[0];
}

/** The edits with the horizon at `steps` rows; at none, without their extension. */
export function extendedTo(edits: readonly Edit[], steps: number): Edit[] {
  const old = extensionIn(edits);
  if (steps === 0) return edits.filter((edit) => edit !== old);
  // Each column has its own backtest, so in a wide table only the one being edited is forecast unasked.
  const wide = workspace.getState().result.originals.length > MAX_LANES;
  const edit = old ?? { type: "extend", column: wide ? currentSeries()?.name : undefined };
  awaited = steps !== currentSeries()?.appended;
  return withEdit(edits, old ? edits.indexOf(old) : edits.length, { ...edit, steps, enabled: undefined });
}

export function extendTo(steps: number): void {
  const edits = extendedTo(currentEdits(), steps);
  if (edits.length < currentEdits().length) useView.setState({ selected: null });
  workspace.changeShown(edits);
}

export function extendFurther(): void {
  const series = currentSeries();
  if (!series) return;
  const { first, last } = rowsIn(positionsOf(series), visibleRange());
  const old = extensionIn(currentEdits());
  useView.setState({ side: "forecast" });
  extendTo(
    (old && old.enabled !== false ? old.steps : 0) +
      clamp(Math.round(STRIDE * (last - first)), 1, MAX_STRIDE),
  );
}

/** Keeps the view in step with the end of the series, which moves with the horizon. */
export function startHorizon(): void {
  useView.subscribe((now, before) => {
    if (now.side === before.side || now.range !== before.range) return;
    if (now.side === "forecast") showFuture();
    else if (before.side === "forecast") showRange(visibleRange());
  });
  workspace.subscribe((now, before) => {
    const [rows, old] = [now, before].map(({ result }) => result.originals[0]?.appended ?? 0);
    if (rows === old) return;
    if (awaited) showFuture();
    else if (rows < old) showRange(visibleRange());
    awaited = false;
  });
}

/** Shows the new rows with some history before them, unless a selection elsewhere is being worked on. */
function showFuture(): void {
  const series = currentSeries();
  if (!series || useView.getState().span) return;
  const xs = positionsOf(series);
  const end = xs[xs.length - 1];
  const [from, to] = visibleRange();
  const width = Math.max(to - from, 3 * (end - xs[xs.length - 1 - (series.appended ?? 0)]));
  const right = Math.min(fullRange()[1], end + (width * FUTURE_ROOM) / (1 + FUTURE_ROOM));
  if (useView.getState().range) showRange([right - width, right]);
}
