import type { ReactElement } from "react";
import type { SeriesKind } from "../../src/data/kinds/kind.ts";
import type { Series } from "../../src/data/series.ts";
import { ActionButton } from "../controls/ActionButton.tsx";
import { Choice } from "../controls/fields.tsx";
import { ACTIONS } from "../shell/actions.ts";
import { workspace } from "../workspace.ts";

const KIND_NAMES: Record<SeriesKind, string> = {
  amount: "Amount",
  level: "Level",
  cumulative: "Meter",
  angle: "Angle",
  percent: "Percentage",
  stepped: "Stepped",
};

/** What the series is, and the way to its faults. */
export function ColumnPanel({ series }: { series: Series }): ReactElement {
  return (
    <section aria-label="Series">
      <div className="fields">
        <Choice
          label="Kind of series"
          value={series.kind ?? "level"}
          options={KIND_NAMES}
          onChoose={(kind) => workspace.setKind(series.name, kind)}
        />
        <ActionButton
          look="labelled"
          action={ACTIONS.check}
          hint="Find spikes, stuck values, jumps and gaps in every column"
        />
      </div>
    </section>
  );
}
