import { positionOf } from "../data/positions.ts";
import type { Series } from "../data/series.ts";
import { widen } from "../data/spans.ts";
import { entriesOf, numberingOf, switchedOff } from "../edits/list.ts";
import { placeEdit } from "../edits/place.ts";
import type { EditList } from "../edits/registry.ts";
import { kindOf } from "../edits/registry.ts";
import { nameOf } from "../edits/terms.ts";
import { unlessRefused } from "../errors.ts";
import type { Dragged } from "../evaluate/dragging.ts";
import { amended } from "../evaluate/offers.ts";
import type { Context } from "./context.ts";
import { addressOf } from "./groups/curve.ts";
import type { History } from "./history.ts";
import { revisionOf, seriesOfEdit } from "./scenario.ts";

/**
 * Ends a drag whose result has settled: the edit takes the value at which it stopped, and the limit that stopped it
 * is named. Says whether that changed the list.
 */
export function finishDrag(
  { get, set, notify }: Context,
  { change }: History,
  wanted: EditList,
  outcome: Dragged,
): boolean {
  const { dragged, list, later, result, past } = get();
  if (dragged === null) return false;
  const { changes, stoppedBy } = outcome;
  const before = past.at(-1);
  // A new edit that a limit kept from moving anything would only stand in the way of later ones.
  const isVoid =
    stoppedBy !== undefined &&
    outcome.report.edits[dragged].changed === 0 &&
    before?.list.edits.length === list.edits.length - 1;
  const stopped = isVoid ? before.list : changes.length > 0 ? amended(list, changes) : list;
  set({
    dragged: null,
    ...(stopped !== list && revisionOf(stopped)),
    ...(isVoid && { past: past.slice(0, -1) }),
  });
  if (stoppedBy === undefined) return stopped !== list;

  const [edit, limit] = [wanted.edits[dragged], wanted.edits[stoppedBy]];
  const series = seriesOfEdit(result, edit) as Series;
  const [part] = unlessRefused(() => placeEdit(limit, series)) ?? [];
  const label = (part && kindOf(part).label?.(part, series.decimals)) || nameOf(limit);
  const release = (): void => {
    notify(null);
    if (get().list !== stopped) return;
    const parts = unlessRefused(() => placeEdit(edit, series)) ?? [];
    const own = { first: parts[0]?.first ?? 0, last: parts.at(-1)?.last ?? series.values.length - 1 };
    const rows = widen(own, outcome.report.edits[dragged].reach ?? 0, series.values.length);
    const [from, to] = [rows.first, rows.last].map((row) => positionOf(series, row));
    const [entry] = entriesOf(list.edits).find((indexes) => indexes.includes(dragged)) ?? [dragged];
    // Within one `together` nothing comes after the limit.
    const edits =
      stoppedBy >= entry
        ? switchedOff(list, [stoppedBy]).edits
        : list.edits.toSpliced(entry, 0, { type: "release", ...addressOf(series), from, to, only: "limits" });
    change({ edits }, later);
    set({ dragged: dragged + edits.length - list.edits.length });
  };
  const message = `Edit ${numberingOf(list.edits)(stoppedBy)} (${label.toLowerCase()}) stopped the drag.`;
  notify({ tone: "info", message, actions: [{ label: "Release it here", run: release }], passing: true });
  return stopped !== list;
}
