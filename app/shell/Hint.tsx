import { History } from "lucide-react";
import { type ReactElement, useSyncExternalStore } from "react";
import { formatSigned } from "../../src/data/format.ts";
import { entriesOf, numberingOf } from "../../src/edits/list.ts";
import { kindOf } from "../../src/edits/registry.ts";
import { nameOf } from "../../src/edits/terms.ts";
import { isRedrawn } from "../../src/evaluate/takes.ts";
import { sum } from "../../src/math/vector.ts";
import { counted, grouped } from "../../src/phrases.ts";
import { groupBehind } from "../../src/workspace/groups/curve.ts";
import { seriesOfEdit, valuesOf } from "../../src/workspace/scenario.ts";
import type { WorkspaceState } from "../../src/workspace/state.ts";
import { isMeter, summands } from "../columns/meter.ts";
import { ActionButton } from "../controls/ActionButton.tsx";
import { usePaced } from "../controls/pace.ts";
import { partsOf } from "../edits/edits.ts";
import { aimingSubject, currentRedraw, whyNoRedraw } from "../edits/redraw.ts";
import { shortened } from "../format.ts";
import { useView } from "../view.ts";
import { currentSeries, subscribeToAll, workspace } from "../workspace.ts";
import { ACTIONS } from "./actions.ts";

/** What the Redraw slider can do for the subject, or has done. */
function redrawHint(): string {
  const [subject, { comparison }] = [aimingSubject(), workspace.getState()];
  if (!subject) return "";
  if (!isRedrawn(subject.edit) || whyNoRedraw(subject.edit))
    return whyNoRedraw(subject.edit) || "Slide towards Redraw to draw its rows anew.";
  return comparison?.takes.length ? "Click a faint line to pick that take." : "N draws another take.";
}

function hintNow(): string {
  const { tool, span, selected, cursor, side, horizon, touch } = useView.getState();
  const redraws = currentRedraw() > 0;
  const detail = redraws ? "The detail is drawn anew." : "Your detail stays.";
  const zooming = touch ? "Pinch to zoom." : "Scroll to zoom.";
  if (tool === "pan") return `Drag to pan. ${zooming}`;
  if (tool === "line") return `Drag from one end of the trend to the other. ${detail}`;
  if (tool === "sketch") return `Sketch the level that the series should follow. ${detail}`;
  if (tool === "rough") return "Sketch the forecast that you expect. It is refined when you let go.";
  if (horizon !== null) return "Let go to forecast this far.";
  if (side === "check" && !span && selected === null)
    return "Findings are marked in red. A dashed green line shows what Accept would give.";
  const group = groupBehind(currentSeries());
  if (group?.odd) return "These series have no sum to drag. Select rows, and use the fields for each.";
  if (group && !span && selected === null && cursor === null && side !== "forecast")
    return `Drag the sum of ${shortened(group.series.name, 32)} up or down, and its ${grouped(group.members.length)} series follow. Drag sideways to select.`;
  if (side === "components")
    return "Drag the trend to bend it. Drag the season or the noise up or down to scale it.";
  if (side === "forecast" && !span && selected === null)
    return "Drag the arrow at the end of the series to extend it.";
  if (side === "links" && !span && cursor === null)
    return "Drag a line up or down. Whatever follows it moves in its own lane.";
  if (side === "notes" && !span)
    return selected === null
      ? "Type what you know. Drag sideways first if it has no date."
      : "Drag a note’s label to move it, or its dashed line to change how much.";
  if (side === "notes") return "A note without a date is about the selection.";
  if (selected !== null) return `Drag its handles, or type its numbers. ${redrawHint()}`;
  if (span && isMeter(currentSeries()))
    return "Type what was consumed, “+8%” or “+1000”. Later readings follow.";
  if (span && aimingSubject()) return `Type a total, or drag the level line. ${redrawHint()}`;
  if (span) return "Type a total, “+8%” or “+1000”, or drag the level line to set the average.";
  if (cursor !== null) return "← → move, Shift selects, ↑ ↓ change the value, Enter types it.";
  if (redraws) return "Now drag the line up or down, and watch the rows around it being drawn anew.";
  return `Drag the line up or down. Drag sideways to select. ${zooming} Slide to Redraw for new detail.`;
}

/** What the drag in progress does, or which limit stops it. */
function readoutOf({ dragged, beforeGesture, result }: WorkspaceState): string {
  const edit = beforeGesture && result.list.edits[dragged ?? -1];
  if (!edit || dragged === null) return "";
  const series = seriesOfEdit(result, edit);
  const { reach = 0, changed, net = 0 } = result.report.edits[dragged];
  if (!series || changed === undefined) return "";
  if (result.stoppedBy !== undefined) {
    const limit = result.list.edits[result.stoppedBy];
    const [part] = partsOf(limit, series);
    const label = (part && kindOf(part).label?.(part, series.decimals)) || nameOf(limit);
    return `Stopped by edit ${numberingOf(result.list.edits)(result.stoppedBy)} (${label.toLowerCase()})`;
  }
  const consumed = (values: Float64Array): number => sum(summands(series, values));
  const total = isMeter(series)
    ? `consumption ${formatSigned(consumed(valuesOf(result, series)) - consumed(series.values), series.decimals)} against the file`
    : `total ${formatSigned(net, series.decimals)}`;
  const cells = groupBehind(series)
    ? `${counted(changed, "cell")} of ${shortened(series.name, 32)}`
    : counted(changed, "row");
  const effect = `${cells} changed · ${total}`;
  if (edit.type !== "anchor") return effect;
  return `Reach ${counted(reach, "row")} ${isMeter(series) ? "before it" : "a side"} · ${effect}`;
}

/** Whether the gesture changes a value, and not just a confidence or the like. */
function isLifting({ list, beforeGesture, dragged }: WorkspaceState): boolean {
  const [now, before] = [list, beforeGesture?.list].map((one) =>
    Reflect.get(one?.edits[dragged ?? -1] ?? {}, "value"),
  );
  return now !== before;
}

function stepShown({ list, later }: WorkspaceState): string {
  if (later === 0) return "";
  const last = list.edits.length - later - 1;
  const [step, all] = [list.edits.slice(0, last + 1), list.edits].map((edits) => entriesOf(edits).length);
  return step === 0 ? "As it was before any edit" : `As it was after edit ${step} of ${all}`;
}

/** One line that names what can be done right now, what a drag is doing, or which earlier step shows. */
export function Hint(): ReactElement {
  const hint = useSyncExternalStore(subscribeToAll, hintNow);
  const touch = useView((view) => view.touch);
  const readout = usePaced(workspace, readoutOf);
  const stopped = usePaced(workspace, ({ result }) => result.stoppedBy !== undefined);
  const step = usePaced(workspace, stepShown);
  // The arrow keys make gestures too, but only the pointer's have a reach to change.
  const byPointer = useView(({ cursor }) => cursor === null) && !touch;
  const lifting = usePaced(workspace, isLifting);
  return (
    <>
      {step && <div className="past-frame" />}
      <p id="hint" hidden={Boolean(readout || step)}>
        {hint}
      </p>
      {readout ? (
        <p className={stopped ? "sign stopped" : "sign"}>
          {readout}
          {byPointer && lifting && readout.startsWith("Reach") && <small>Scroll or [ ] for the reach</small>}
        </p>
      ) : (
        step && (
          <p className="sign past">
            <History /> {step}
            <ActionButton
              look="labelled"
              action={ACTIONS.now}
              hint="Show the series with all its edits (Esc)"
            />
          </p>
        )
      )}
    </>
  );
}
