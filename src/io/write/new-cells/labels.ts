import { partsNamed } from "../../../data/calendar-columns/formulas.ts";
import { namesQuality, wordsOf } from "../../layout/vocabulary.ts";
import type { Lane } from "./lane.ts";

/** A label lasts at least this many rows, on average. */
const SHORTEST_RUN = 4;
const REMARK = /(?:^| )(?:flags?|status|attributes|comments?|notes?|remarks?|bemerkung|kommentar)(?: |$)/;

/**
 * For a new cell after the lane's `index`th: the cell whose label it carries, if any. A label that changes now and
 * then goes on where its neighbours agree. One that is written once goes on if the ids are written so too.
 */
export function learnLabel(
  { heading, rows, text }: Lane,
  idsOnce: boolean,
): (index: number) => number | undefined {
  const { length } = rows;
  const starts = [0];
  for (let index = 1; index < length && starts.length <= 2 + length / SHORTEST_RUN; index++)
    if (text(index) !== text(index - 1)) starts.push(index);
  const filled = starts.filter((index) => text(index) !== "");
  if (filled.length === 0) return () => undefined;
  if (starts.length === 1) return (index) => index;
  // A few empty cells do not end a constant.
  const blank = starts.reduce(
    (sum, start, i) => sum + (text(start) ? 0 : (starts[i + 1] ?? length) - start),
    0,
  );
  const isWhole = starts.length <= 2 + length / SHORTEST_RUN;
  if (isWhole && blank <= length / 10 && filled.every((index) => text(index) === text(filled[0])))
    return () => filled[0];
  const top = rows[0] < rows[length - 1] ? 0 : length - 1;
  const isRemark = namesQuality(heading) || REMARK.test(wordsOf(heading));
  if (isRemark || partsNamed(heading).size > 0) return () => undefined;
  if (idsOnce && starts.length === 2 && text(top) !== "" && text(top === 0 ? 1 : top - 1) === "")
    return () => top;
  // A flag departs from its usual value for a single row. An empty cell may be a slip.
  const isBlip = (start: number, i: number) => i > 0 && starts[i + 1] === start + 1 && text(start) !== "";
  if (starts.length > Math.max(2, length / SHORTEST_RUN) || starts.some(isBlip)) return () => undefined;
  return (index) => (text(index) === text(index + 1 < length ? index + 1 : index - 1) ? index : undefined);
}
