import type { ReactElement } from "react";
import { formatRow } from "../../src/data/format.ts";
import type { Series } from "../../src/data/series.ts";
import type { EditOf } from "../../src/edits/registry.ts";
import { subjectOf } from "../../src/edits/terms.ts";
import { LIMITS } from "../../src/limits.ts";
import { addressOf, groupBehind } from "../../src/workspace/groups/curve.ts";
import type { RevisionResult } from "../../src/workspace/scenario.ts";
import { forecastOf, reportOf } from "../../src/workspace/scenario.ts";
import { OneSeriesOnly } from "../columns/OneSeriesOnly.tsx";
import { ActionButton } from "../controls/ActionButton.tsx";
import { Check, Choice, Field } from "../controls/fields.tsx";
import { usePaced } from "../controls/pace.ts";
import { typedCount } from "../controls/typing.ts";
import { putEdit } from "../edits/edits.ts";
import { DRAW_MODES } from "../format.ts";
import { ACTIONS } from "../shell/actions.ts";
import { useView } from "../view.ts";
import { useEdits, useWorkspace } from "../workspace.ts";
import { extendTo, extensionIn, horizonOf, isOutdated, newRowsOf, OUTDATED } from "./extending.ts";
import { RefinePanel } from "./RefinePanel.tsx";

export default function ForecastPanel({ series }: { series: Series }): ReactElement {
  return (
    <>
      <ExtendPanel series={series} />
      {groupBehind(series) ? <OneSeriesOnly what="Refining a forecast" /> : <RefinePanel series={series} />}
    </>
  );
}

/** A group has a backtest of its own only if it is one of those that were reconciled. */
function summaryOf(result: RevisionResult, series: Series): string | undefined {
  const members = groupBehind(series)?.members;
  if (!members) return forecastOf(result, series)?.summary;
  if (!members.some((one) => forecastOf(result, one))) return undefined;
  const names = new Set(members.map(({ name }) => name));
  const own = result.report.edits
    .flatMap(({ forecasts = [] }) => forecasts)
    .findLast(({ columns }) => columns?.length === names.size && columns.every((name) => names.has(name)));
  return own?.summary ?? "This is the sum of its members' forecasts.";
}

function ExtendPanel({ series }: { series: Series }): ReactElement {
  const edits = useEdits();
  const dragged = usePaced(useView, (view) => view.horizon);
  const summary = useWorkspace(({ result }) => summaryOf(result, series));
  const several = useWorkspace(({ result }) => result.originals.length > 1);
  const found = extensionIn(edits);
  const edit = found?.enabled === false ? undefined : found;
  const outdated = useWorkspace(
    ({ result }) => edit !== undefined && isOutdated(result, edits.indexOf(edit)),
  );
  const isReconciled = useWorkspace(({ result }) => {
    const forecasts = edit && reportOf(result, edit)?.forecasts;
    // Until the result is there, labels promise groups.
    return forecasts ? forecasts.some(({ columns }) => columns) : series.measure !== undefined;
  });
  const rows = newRowsOf(series);
  const set = (changes: Partial<EditOf<"extend">>): void =>
    edit && putEdit({ ...edit, ...changes }, edits.indexOf(edit));
  const extended = edit && (subjectOf(edit) ?? edit.column);
  const only = [extended ?? series.name, series.name].map((name) => [name, `Only ${name}`]);
  const extend = (name: string): void =>
    set({ column: undefined, columns: undefined, where: undefined, ...(name && addressOf(series)) });
  return (
    <section aria-label="Extend">
      <h2>Extend {rows && <small>To {formatRow(series, rows.last)}</small>}</h2>
      <div className="fields">
        <Field
          wide={!edit}
          label="Rows ahead"
          value={`${dragged ?? (edit ? horizonOf(edits, edit.column) : "")}`}
          placeholder="such as 30"
          onCommit={(text) => extendTo(text ? typedCount(text, 0, LIMITS.steps) : 0)}
        />
        {edit && <ActionButton look="labelled" action={ACTIONS.extend} />}
        {edit && (
          <Choice
            label="New values"
            value={edit.mode ?? "sample"}
            options={DRAW_MODES}
            onChoose={(mode) => set({ mode })}
          />
        )}
        {edit && several && (
          <Choice
            label="Columns to extend"
            value={extended ?? ""}
            options={{ "": "All", ...Object.fromEntries(only) }}
            onChoose={extend}
          />
        )}
      </div>
      {edit && several && (edit.column === undefined || edit.where) && !edit.together && (
        <Check
          label="Reconcile"
          title="Forecast the groups and totals too, and make the series agree with them"
          checked={edit.reconcile ?? isReconciled}
          onChange={(reconcile) => set({ reconcile })}
        />
      )}
      {outdated && edit && (
        <>
          <p className="warning">{OUTDATED}</p>
          <button type="button" onClick={() => extendTo(horizonOf(edits, edit.column))}>
            Renew the forecast
          </button>
        </>
      )}
      <div aria-live="polite">
        {" "}
        {summary ? (
          <p>{summary}</p>
        ) : (
          !edit && <p className="quiet">Type a horizon, or drag the arrow at the end of the series.</p>
        )}
      </div>
      {summary && (
        <p className="quiet">
          The band should hold four outcomes in five. The new rows take anchors and totals like any others.
        </p>
      )}
    </section>
  );
}
