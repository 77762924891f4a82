import type { Series } from "../../src/data/series.ts";
import { sameNumbers } from "../../src/data/series.ts";
import type { Address } from "../../src/workspace/groups/curve.ts";
import { groupAt } from "../../src/workspace/groups/curve.ts";
import { seriesNamed } from "../../src/workspace/scenario.ts";
import { useView } from "../view.ts";
import { currentLanes, currentSeries, workspace } from "../workspace.ts";

export const MAX_LANES = 8;

/** Sends edits to a series. If it has no lane yet, it takes that of the series that was being edited. */
export function showColumn(name: string): void {
  const [old, series] = [currentSeries(), seriesNamed(workspace.getState().result, name)];
  if (!old || !series || old === series || old.name === name) return;
  const lanes = currentLanes().map((lane) => lane.name);
  const hasLane = lanes.includes(name);
  useView.setState({
    column: name,
    group: undefined,
    lanes: hasLane ? lanes : lanes.map((lane) => (lane === old.name ? name : lane)),
    selected: null,
    ...(sameRows(old, series) ? {} : { span: null, cursor: null, ...(hasLane ? {} : { range: null }) }),
  });
}

/** Sends edits to a group, whose curve takes the lane of the series that was being edited. */
export function showGroup(address: Address): void {
  const [old, group] = [currentSeries(), groupAt(workspace.getState().result.originals, address)];
  if (!old || !group || old === group.series) return;
  if (group.members.length === 1) {
    showColumn(group.members[0].name);
    return;
  }
  useView.setState({
    column: group.members[0].name,
    group: address,
    lanes: useView.getState().lanes.filter((lane) => lane !== old.name),
    selected: null,
    each: false,
    ...(sameRows(old, group.series) ? {} : { span: null, cursor: null, range: null }),
  });
}

/** The series of a long table each have their own times. */
function sameRows(a: Series, b: Series): boolean {
  return a.time === b.time || sameNumbers(a.time?.instants, b.time?.instants);
}

export function toggleLane(name: string): void {
  const lanes = currentLanes().map((lane) => lane.name);
  const others = lanes.filter((lane) => lane !== name);
  if (others.length === 0) return;
  if (name === currentSeries()?.name) showColumn(others[0]);
  useView.setState({ lanes: others.length < lanes.length ? others : [...lanes.slice(1 - MAX_LANES), name] });
}

/** Gives columns lanes, ahead of any that are on the chart already. Edits go to one of them. */
export function showLanes(names: readonly string[]): void {
  if (names.length === 0) return;
  const [current, others] = [currentSeries()?.name ?? "", currentLanes().map((lane) => lane.name)];
  const column = names.includes(current) ? current : names[0];
  showColumn(column);
  const kept = others.length > 1 ? others : [];
  useView.setState({ lanes: [...new Set([column, ...names, ...kept])].slice(0, MAX_LANES) });
}

export function stepColumn(by: 1 | -1): void {
  const { result } = workspace.getState();
  const { originals } = result;
  const index = originals.indexOf(seriesNamed(result, useView.getState().column) ?? originals[0]);
  if (index >= 0) showColumn(originals[(index + by + originals.length) % originals.length].name);
}
