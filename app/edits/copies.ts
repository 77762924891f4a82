import type { Position } from "../../src/data/positions.ts";
import { positionOf, spanBetween } from "../../src/data/positions.ts";
import type { Series } from "../../src/data/series.ts";
import { spanName } from "../../src/data/span-name.ts";
import type { Span } from "../../src/data/spans.ts";
import type { EditOf } from "../../src/edits/registry.ts";
import { counted } from "../../src/phrases.ts";
import { addressOf, groupBehind } from "../../src/workspace/groups/curve.ts";
import { seriesNamed } from "../../src/workspace/scenario.ts";
import { copiedCells } from "../table/cells.ts";
import { useView } from "../view.ts";
import { currentSeries, workspace } from "../workspace.ts";
import { ifPlaced, placeOn, putAndSelect } from "./edits.ts";

export interface Copied {
  /** The name of their series, or of their group. */
  readonly column: string;
  readonly isOfGroup: boolean;
  readonly rows: { readonly from: Position; readonly to: Position };
  /** Its rows as people say them. */
  readonly name: string;
  readonly text: string;
}

export type Manner = Pick<EditOf<"copy">, "as" | "cut">;

/** Remembers some rows for pasting, and gives their values for the clipboard. */
export function copySpan(series: Series, span: Span): string {
  const text = copiedCells(series, span);
  const { from, to } = placeOn(series, span);
  const isOfGroup = groupBehind(series) !== undefined;
  useView.setState({
    copied: { column: series.name, isOfGroup, rows: { from, to }, name: spanName(series, span), text },
  });
  workspace.notify({
    tone: "info",
    message: `Copied ${counted(span.last - span.first + 1, "value")}.`,
    passing: true,
  });
  return text;
}

export function copySelection(): void {
  const [series, { span }] = [currentSeries(), useView.getState()];
  if (!series || !span) return;
  const text = copySpan(series, span);
  // The buttons paste without the clipboard, so a browser that refuses it does no harm.
  navigator.clipboard?.writeText(text).catch(() => {});
}

/** The edit that pasting would add at the selection's start or the cursor; null if there is none. */
export function pastedEdit(manner: Manner): EditOf<"copy"> | null {
  const [series, { copied, span, cursor }] = [currentSeries(), useView.getState()];
  const row = span?.first ?? cursor;
  if (!series || !copied || span?.when || row === null || row >= series.values.length) return null;
  const { column, rows } = copied;
  const isOwn = column === series.name;
  // Each member of a group copies its own rows.
  if (!isOwn && (manner.cut || copied.isOfGroup || groupBehind(series))) return null;
  const source = isOwn ? rows : { column, ...rows };
  return { type: "copy", ...addressOf(series), source, at: positionOf(series, row), ...manner };
}

export function pasteCopied(manner: Manner): void {
  const edit = pastedEdit(manner);
  if (!edit) return;
  useView.setState({ span: null, cursor: null });
  putAndSelect(edit);
}

/**
 * Pastes text from the clipboard as a copy, and says so, if it is what the copied rows still hold. The table sets cells
 * exactly.
 */
export function pasteIfCopiedHere(text: string): boolean {
  const { copied, side } = useView.getState();
  if (copied?.text !== text.replaceAll("\r", "") || side === "table" || !pastedEdit({})) return false;
  const [{ column }, { from, to }] = [copied, copied.rows];
  const series = copied.isOfGroup ? currentSeries() : seriesNamed(workspace.getState().result, column);
  if (!series || ifPlaced(() => copiedCells(series, spanBetween(series, from, to))) !== copied.text)
    return false;
  pasteCopied({ as: "values" });
  return true;
}
