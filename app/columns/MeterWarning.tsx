import type { ReactElement } from "react";
import type { Series } from "../../src/data/series.ts";
import { usePaced } from "../controls/pace.ts";
import { partsOf } from "../edits/edits.ts";
import { workspace } from "../workspace.ts";
import { isMeter } from "./meter.ts";

/** That an edit of a meter, or else its latest, carries forward. The list of edits says so too, but may be out of sight. */
export function MeterWarning({ series, index }: { series: Series; index?: number }): ReactElement | null {
  const warning = usePaced(workspace, ({ result: { list, report } }) => {
    if (!isMeter(series)) return undefined;
    return report.edits[index ?? list.edits.findLastIndex((edit) => partsOf(edit, series).length > 0)]
      ?.warning;
  });
  return warning ? <p className="warning wide">{warning}</p> : null;
}
