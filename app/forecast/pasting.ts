import { type Position, positionOf } from "../../src/data/positions.ts";
import type { Series } from "../../src/data/series.ts";
import type { Edit } from "../../src/edits/registry.ts";
import { InputError } from "../../src/errors.ts";
import { counted } from "../../src/phrases.ts";
import { pastedNumbers } from "../controls/typing.ts";
import { placeOn } from "../edits/edits.ts";
import { useView } from "../view.ts";
import { currentEdits, workspace } from "../workspace.ts";
import { extendedTo } from "./extending.ts";
import { refine } from "./refining.ts";

/**
 * Refines pasted values. They start at the selection, or else after the file's last row, and the series is extended
 * as far as they need. Throws InputError to refuse them.
 */
export async function refinePasted(present: Series, text: string): Promise<void> {
  const values = pastedNumbers(text);
  const { list } = workspace.getState();
  const ownRows = present.values.length - (present.appended ?? 0);
  const first = useView.getState().span?.first ?? ownRows;
  const span = { first, last: first + values.length - 1 };
  const short = span.last >= present.values.length;
  const edits = short ? extendedTo(currentEdits(), span.last + 1 - ownRows) : currentEdits();
  const { value: grown, failure } = short
    ? await workspace.queries.seriesFor({ ...list, edits })
    : { value: [present] };
  const series = grown?.find(({ name }) => name === present.name);
  if (!series) {
    const cause = failure && "message" in failure ? failure.message : "";
    throw new InputError(`There is no room for ${counted(values.length, "value")}. ${cause}`);
  }
  if (workspace.getState().list !== list) throw new InputError("The edits changed meanwhile. Try again.");
  const points = values.flatMap((value, i): [Position, number][] =>
    value === null ? [] : [[positionOf(series, first + i), value]],
  );
  const sketch: Edit = { type: "trend", ...placeOn(series, span), points };
  refine(series, span, edits, sketch);
}
