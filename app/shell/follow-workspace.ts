import { matching } from "../../src/data/calendars/when.ts";
import { formatWithComma } from "../../src/data/format.ts";
import { columnOf, relatedColumns, rowsKey } from "../../src/edits/terms.ts";
import { unlessRefused } from "../../src/errors.ts";
import { onNewCalendar } from "../../src/workspace/calendar.ts";
import { membersAt } from "../../src/workspace/groups/curve.ts";
import { groupOfEdit, type RevisionResult } from "../../src/workspace/scenario.ts";
import type { View } from "../../src/workspace/services.ts";
import { quietly } from "../browser/quietly.ts";
import { positionsOf } from "../chart/axis.ts";
import { showColumn, showGroup, showLanes } from "../columns/columns.ts";
import type { Selection } from "../edits/selection.ts";
import { SAMPLES } from "../files/samples.ts";
import { clearSelection, NOTHING_SELECTED, useView } from "../view.ts";
import { workspace } from "../workspace.ts";

/** Where the page looks when its document is opened, read again or given other edits. */
export const pageView: View = {
  current: useView.getState,

  onOpen({ name, credit, table }, { edits }, stored) {
    const sample = SAMPLES.find((one) => one.name === name && one.credit === credit);
    const column = sample?.column ?? edits.map(columnOf).find(Boolean);
    const group = column || stored ? undefined : edits.map(groupOfEdit).findLast(Boolean);
    const [member] = group ? membersAt(table.series, group) : [];
    const series = member ?? table.series.find((one) => one.name === column) ?? table.series[0];
    const xs = positionsOf(series);
    const range =
      sample && sample.rows < xs.length ? ([xs[xs.length - sample.rows], xs[xs.length - 1]] as const) : null;
    useView.setState({
      ...NOTHING_SELECTED,
      column: series.name,
      lanes: [],
      range,
      snap: null,
      copied: null,
      group,
      by: undefined,
      ...stored,
    });
  },

  onReread(rename) {
    const { column, lanes } = useView.getState();
    useView.setState({
      ...NOTHING_SELECTED,
      range: null,
      group: undefined,
      column: rename(column),
      lanes: lanes.map(rename),
    });
  },

  onLoadEdits({ edits }) {
    clearSelection();
    const enabled = edits.filter((edit) => edit.enabled !== false);
    const column = enabled.map(columnOf).find(Boolean);
    const group = enabled.map(groupOfEdit).findLast(Boolean);
    if (column) showColumn(column);
    else if (group) showGroup(group);
    showLanes(enabled.flatMap(relatedColumns));
  },
};

/** An edit's index means nothing in another scenario, nor a row's among other rows. */
export function dropStaleSelections(): void {
  workspace.subscribe(({ key, result, whole }, before) => {
    if (whole.refusals.length === 0 && useView.getState().dismissedClash)
      useView.setState({ dismissedClash: "" });
    if (key !== before.key) useView.setState({ selected: null });
    if (result.originals !== before.result.originals && rowsKey(result.list) !== rowsKey(before.result.list))
      useView.setState({
        span: key === before.key ? keptSelection(before.result, result) : null,
        cursor: null,
      });
    // Another grid may lie in other years, or have too few rows for the view.
    const [grid, old] = [result, before.result].map(({ originals }) => originals[0]?.laid?.instants);
    if (key === before.key && (grid?.[0] !== old?.[0] || grid?.length !== old?.length))
      useView.setState({ range: null });
  });
}

/** A selection outlasts a change of calendar, which may arrive after it was made. */
function keptSelection(before: RevisionResult, after: RevisionResult): Selection | null {
  const { span, column } = useView.getState();
  const [old, now] = [before, after].map(({ originals }) => originals.find(({ name }) => name === column));
  if (!span || !old || !now || before.list.calendar === after.list.calendar) return null;
  const [rows, { when }] = [onNewCalendar(span, old, now), span];
  if (!rows || !when) return rows;
  return unlessRefused(() => ({ ...rows, when, only: matching(now.time, when) })) ?? null;
}

const FLAGS_KEY = "reweave-flags";

/** Whether exports have flags is a preference of this browser, like the theme. */
export function rememberFlags(): void {
  workspace.setFlags(quietly(() => localStorage.getItem(FLAGS_KEY)) === "true");
  workspace.subscribe(
    ({ flags }, before) =>
      flags !== before.flags && quietly(() => localStorage.setItem(FLAGS_KEY, `${flags}`)),
  );
}

export function showNumbersAsInFile(): void {
  workspace.subscribe(
    ({ file }, before) => file !== before.file && formatWithComma(file?.table.reading.decimal === "comma"),
  );
}
