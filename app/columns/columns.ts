import { seriesNamed } from "../../src/workspace/scenario.ts";
import { useView } from "../view.ts";
import { currentLanes, currentSeries, workspace } from "../workspace.ts";

export const MAX_LANES = 8;

/** Sends edits to a series. If it has no lane yet, it takes that of the series that was being edited. */
export function showColumn(name: string): void {
  const [old, series] = [currentSeries(), seriesNamed(workspace.getState().result, name)];
  if (!old || !series || old === series) return;
  const lanes = currentLanes().map((lane) => lane.name);
  const hasLane = lanes.includes(name);
  useView.setState({
    column: name,
    lanes: hasLane ? lanes : lanes.map((lane) => (lane === old.name ? name : lane)),
    selected: null,
    // The series of a long table each have their own times.
    ...(series.time === old.time ? {} : { span: null, cursor: null, ...(hasLane ? {} : { range: null }) }),
  });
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
  const { originals } = workspace.getState().result;
  const index = originals.indexOf(currentSeries() ?? originals[0]);
  if (index >= 0) showColumn(originals[(index + by + originals.length) % originals.length].name);
}
