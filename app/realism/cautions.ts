import { cautionsFor } from "../../src/model/realism/cautions.ts";
import { valuesOf } from "../../src/workspace/scenario.ts";
import { useView } from "../view.ts";
import { currentSeries, subscribeToAll, workspace } from "../workspace.ts";

/** Checks each settled result of the series being edited for values far beyond the data. */
export function startCautions(): void {
  subscribeToAll(() => {
    const { result, pending, beforeGesture } = workspace.getState();
    const series = currentSeries();
    if (!series || pending || beforeGesture) return;
    const values = valuesOf(result, series);
    if (values === useView.getState().checked?.values) return;
    const cautions = values === series.values ? [] : cautionsFor(series.values, values);
    useView.setState({ checked: { series, values, cautions } });
  });
}
