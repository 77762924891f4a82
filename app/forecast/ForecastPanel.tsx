import type { ReactElement } from "react";
import type { Series } from "../../src/data/series.ts";
import { ExtendPanel } from "./ExtendPanel.tsx";
import { RefinePanel } from "./RefinePanel.tsx";

export default function ForecastPanel({ series }: { series: Series }): ReactElement {
  return (
    <>
      <ExtendPanel series={series} />
      <RefinePanel series={series} />
    </>
  );
}
