import { create } from "zustand";
import type { Series } from "../../src/data/series.ts";
import { type Caution, cautionsFor } from "../../src/model/realism/cautions.ts";
import { useDocument } from "./document.ts";
import { currentSeries, useResults, valuesOf } from "./results.ts";
import { useView } from "./view.ts";

/** The last final result of the series being edited, and how it goes beyond the data. */
export const useCautions = create<{ series?: Series; values?: Float64Array; cautions: readonly Caution[] }>(
  () => ({
    cautions: [],
  }),
);

export function startCautions(): void {
  const update = (): void => {
    const { shown, pending } = useResults.getState();
    const series = currentSeries();
    if (!series || pending || useDocument.getState().beforeGesture) return;
    const values = valuesOf(shown, series);
    if (values === useCautions.getState().values) return;
    useCautions.setState({
      series,
      values,
      cautions: values === series.values ? [] : cautionsFor(series.values, values),
    });
  };
  for (const store of [useResults, useView, useDocument]) store.subscribe(update);
}
