import type { ReactElement } from "react";
import { useView } from "../view.ts";
import { showColumn } from "./columns.ts";

/** In place of a panel that cannot work on a group. */
export function OneSeriesOnly({ what }: { what: string }): ReactElement {
  const column = useView((view) => view.column);
  return (
    <section aria-label="One series only">
      <p className="quiet">{what} needs one series, and a group is selected.</p>
      <button type="button" onClick={() => showColumn(column)}>
        Select {column}
      </button>
    </section>
  );
}
