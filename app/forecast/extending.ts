import type { Series } from "../../src/data/series.ts";
import { firstNewRow } from "../../src/data/series.ts";
import type { Span } from "../../src/data/spans.ts";
import { entriesOf } from "../../src/edits/list.ts";
import type { Edit, EditOf } from "../../src/edits/registry.ts";
import { isOfSeveral } from "../../src/edits/several.ts";
import { lastRegrid } from "../../src/edits/terms.ts";
import { clamp, sum } from "../../src/math/vector.ts";
import { addressOf, groupBehind } from "../../src/workspace/groups/curve.ts";
import type { RevisionResult } from "../../src/workspace/scenario.ts";
import { FUTURE_ROOM, fullRange, positionsOf, showRange, visibleRange } from "../chart/axis.ts";
import { rowsIn } from "../chart/frame.ts";
import { MAX_LANES } from "../columns/columns.ts";
import { areTogether, bearingOn, withEdit } from "../edits/edits.ts";
import { rowsTouched } from "../edits/slots.ts";
import { useView } from "../view.ts";
import { currentEdits, currentSeries, workspace } from "../workspace.ts";

type Extension = EditOf<"extend"> & Edit;

/** One press extends by this share of the rows in view. */
const STRIDE = 1 / 6;
const MAX_STRIDE = 200;

/** Whether the next rows to arrive were asked for just now, and so should be brought into view. */
let awaited = false;

/** The rows that were appended to a series, if any. */
export function newRowsOf({ values, appended = 0 }: Series): Span | null {
  return appended > 0 ? { first: values.length - appended, last: values.length - 1 } : null;
}

/** Among groups, only an extension of all that is selected is the one to change. */
function isAtHand(edit: Extension): boolean {
  const series = currentSeries();
  if (!series || !(isOfSeveral(edit) || groupBehind(series))) return true;
  return ["own", "among"].includes(bearingOn(edit, series) ?? "");
}

/** The extension that sets the horizon: the last, or of those solved together the longest. Failing that, one that is off. */
export function extensionIn(edits: readonly Edit[]): Extension | undefined {
  const all = edits
    .slice(lastRegrid(edits) + 1)
    .filter((edit) => edit.type === "extend")
    .filter(isAtHand);
  const on = all.filter(({ enabled }) => enabled !== false);
  const last = on.at(-1);
  if (!last) return all.at(-1);
  return on.filter((one) => one === last || areTogether(one, last)).sort((a, b) => b.steps - a.steps)[0];
}

/** How many rows the edits add to a column, each extension going on from the one before. */
export function horizonOf(edits: readonly Edit[], column: string | undefined): number {
  const own = edits
    .slice(lastRegrid(edits) + 1)
    .filter(
      (edit) =>
        edit.type === "extend" &&
        edit.enabled !== false &&
        isAtHand(edit) &&
        (isOfSeveral(edit) || (edit.column ?? column) === (column ?? edit.column)),
    ) as Extension[];
  return sum(entriesOf(own).map((entry) => Math.max(...entry.map((index) => own[index].steps))));
}

/** The edits with the horizon at `rows`; at none, without their extension. */
export function extendedTo(edits: readonly Edit[], rows: number): Edit[] {
  const old = extensionIn(edits);
  const earlier = old ? edits.filter((edit) => edit !== old && !areTogether(edit, old)) : [];
  const steps = rows - horizonOf(earlier, old?.column);
  const without = edits.filter((edit) => edit !== old);
  if (steps <= 0) return steps < 0 ? extendedTo(without, rows) : without;
  // Each column has its own backtest, so in a wide table only the one being edited is forecast unasked.
  const wide = workspace.getState().result.originals.length > MAX_LANES;
  awaited = rows !== currentSeries()?.appended;
  const series = currentSeries();
  if (!old) return [...edits, { type: "extend", ...(wide && series && addressOf(series)), steps }];
  const index = edits.indexOf(old);
  const changed = withEdit(edits, index, { ...old, steps, enabled: undefined });
  return old.together ? changed : withHistoryFirst(changed, index);
}

/** Puts later edits that do not need an extension's rows before it, so that the forecast starts from them. */
function withHistoryFirst(edits: readonly Edit[], extension: number): Edit[] {
  const series = currentSeries();
  /** An edit may pass those that stay behind only if it ends before any of them begins. */
  let barrier = series ? firstNewRow(series) : 0;
  const [ahead, behind]: Edit[][][] = [[], []];
  for (const entry of entriesOf(edits).filter(([first]) => first > extension)) {
    const spans = entry.map((index) => rowsTouched(edits[index], index)?.own ?? { first: 0, last: Infinity });
    const passes = spans.every(({ last }) => last < barrier);
    if (!passes) barrier = spans.reduce((least, { first }) => Math.min(least, first), barrier);
    (passes ? ahead : behind).push(entry.map((index) => edits[index]));
  }
  return [...edits.slice(0, extension), ...ahead.flat(), edits[extension], ...behind.flat()];
}

/** Whether edits after an extension have changed the history that it was forecast from. */
export function isOutdated({ list: { edits }, report }: RevisionResult, index: number): boolean {
  if (edits[index]?.type !== "extend" || edits[index].together || edits[index].enabled === false)
    return false;
  if (index < lastRegrid(edits)) return false;
  const reordered = withHistoryFirst(edits, index);
  const passing = new Set(reordered.slice(index, reordered.indexOf(edits[index])));
  return edits.some((edit, i) => passing.has(edit) && (report.edits[i]?.changed ?? 0) > 0);
}

export const OUTDATED = "Later edits changed the history, and this forecast does not start from them.";

export function extendTo(rows: number): void {
  const before = currentEdits();
  const edits = extendedTo(before, rows);
  const { selected } = useView.getState();
  if (selected !== null && edits[selected] !== before[selected]) useView.setState({ selected: null });
  workspace.changeShown(edits);
}

export function extendFurther(): void {
  const series = currentSeries();
  if (!series) return;
  const { first, last } = rowsIn(positionsOf(series), visibleRange());
  const old = extensionIn(currentEdits());
  useView.setState({ side: "forecast" });
  extendTo(
    horizonOf(currentEdits(), old?.column) + clamp(Math.round(STRIDE * (last - first)), 1, MAX_STRIDE),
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
