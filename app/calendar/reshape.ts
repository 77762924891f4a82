import { Precision } from "../../src/data/precision.ts";
import type { Series } from "../../src/data/series.ts";
import type { Span } from "../../src/data/spans.ts";
import { madeTogether } from "../../src/edits/list.ts";
import type { Edit } from "../../src/edits/registry.ts";
import { versionOf } from "../../src/edits/terms.ts";
import { clamp, extent } from "../../src/math/vector.ts";
import { placeOnSelection } from "../edits/edits.ts";
import { allRowsOf } from "../edits/selection.ts";
import { isLastOnItsRows, latestOn } from "../edits/slots.ts";
import { useView } from "../view.ts";
import { currentEdits, workspace } from "../workspace.ts";
import { bumpAround, type Week } from "./week.ts";

/** Of the height of the shape. More would only clutter the list. */
const NEIGHBOUR_DIGITS = 5;

interface Subject {
  readonly series: Series;
  readonly span: Span | null;
  readonly week: Week;
  /** As it shows when the gesture begins. */
  readonly shape: Float64Array;
  readonly reach: number;
}

/**
 * Begins a gesture on a slot, and returns what sets its mean. Each slot that moves gets an average, which takes the
 * place of its last one unless later edits have built on that.
 */
export function beginReshaping(
  { series, span, week, shape, reach }: Subject,
  held: number,
): (level: number) => void {
  const edits = currentEdits();
  const { first, last } = span ?? allRowsOf(series);
  const moved = bumpAround(week, held, reach)
    .filter(({ slot }) => !Number.isNaN(shape[slot]))
    .map((one) => ({ ...one, rows: { first, last, when: week.slots[one.slot].when } }));
  const replaced = moved
    .map(({ rows }) => latestOn(edits, series, rows, "average"))
    .filter((index) => index >= 0 && versionOf(edits[index]) > 1 && isLastOnItsRows(edits, index));
  const kept = edits.filter((_, index) => !replaced.includes(index));
  const dragged = kept.length + moved.findIndex(({ slot }) => slot === held);
  const [low, high] = extent(shape);
  const places = clamp(NEIGHBOUR_DIGITS - Math.ceil(Math.log10(high - low)), 0, series.decimals + 2);
  useView.setState({ selected: null });
  return (level) => {
    const averages = moved.map(({ slot, share, rows }): Edit => {
      const lifted = shape[slot] + share * (level - shape[held]);
      const value = level >= 0 && shape[slot] >= 0 ? Math.max(0, lifted) : lifted;
      return {
        type: "average",
        ...placeOnSelection(series, rows),
        value: slot === held ? level : new Precision(places, Math.abs(value)).round(value),
        // A drag wins over earlier targets, and the evaluator sees to that only for the edit that is held.
        ...(moved.length > 1 && { override: true }),
      };
    });
    const added = moved.length > 1 ? madeTogether(averages, workspace.getState().list.edits) : averages;
    workspace.amend([...kept, ...added], dragged);
  };
}
