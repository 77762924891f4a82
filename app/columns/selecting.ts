import type { Series } from "../../src/data/series.ts";
import { groupBehind, membersAt } from "../../src/workspace/groups/curve.ts";
import { addressAround, addressFor } from "../../src/workspace/groups/labels.ts";
import { useView } from "../view.ts";
import { currentSeries, workspace } from "../workspace.ts";
import { showColumn, showGroup } from "./columns.ts";

/** The series that is being edited, or the members of the group that is. */
function selectedSeries(): readonly Series[] {
  const series = currentSeries();
  return groupBehind(series)?.members ?? (series ? [series] : []);
}

/** Sends edits to just these series. */
export function selectSeries(series: readonly Series[]): void {
  const { originals } = workspace.getState().result;
  const chosen = new Set(series);
  const inOrder = originals.filter((one) => chosen.has(one));
  if (inOrder.length === 1) showColumn(inOrder[0].name);
  else if (inOrder.length > 1) showGroup(addressFor(originals, inOrder));
}

/** Adds some series to the selection, or takes them out if they are all in it. */
export function toggleSeries(series: readonly Series[]): void {
  const [selected, own] = [new Set(selectedSeries()), new Set(series)];
  selectSeries(
    series.every((one) => selected.has(one))
      ? [...selected].filter((one) => !own.has(one))
      : [...selected, ...series],
  );
}

/** Sends edits to a branch of the tree. `label` is the one that it is named by. */
export function selectBranch(series: readonly Series[], label?: string): void {
  if (series.length === 1) showColumn(series[0].name);
  else showGroup(addressAround(workspace.getState().result.originals, series, label));
}

/** A branch's series without its totals and calendar columns. */
export function membersOfBranch(series: readonly Series[]): readonly Series[] {
  const { originals } = workspace.getState().result;
  return series.length === 1 ? series : membersAt(originals, addressAround(originals, series));
}

/** Goes to another measure of the same ids. */
export function showMeasure(measure: string): void {
  const idOf = ({ labels }: Series): string => JSON.stringify(labels);
  const ids = new Set(selectedSeries().map(idOf));
  const peers = workspace.getState().result.originals.filter((one) => one.measure === measure);
  const same = peers.filter((one) => ids.has(idOf(one)));
  selectSeries(same.length > 0 ? same : peers.slice(0, 1));
}

/** Sets the labels by which series are grouped, outermost first. */
export function groupSeriesBy(by: readonly string[]): void {
  useView.setState({ by });
  workspace.saveView();
}
