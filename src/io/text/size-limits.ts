import { InputError } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import { grouped } from "../../phrases.ts";

/** In code units. Room for the most columns, each with a long name. */
export const LONGEST_LINE = 5e6;
/** Titles, comments and footnotes do not count against the rows. */
export const SPARE_LINES = 10_000;
const SPLIT = "Split it, or drop some columns.";

/** A check that refuses a count above `most`, which takes the place of # in `excess`. */
function limit(most: number, excess: string, wayOut: string): (count: number) => void {
  const message = () => `${excess.replace("#", grouped(most))}, the most that Reweave opens. ${wayOut}`;
  return (count) => {
    if (count > most) throw new InputError(message());
  };
}

export const checkBytes = limit(LIMITS.bytes, `The file is larger than ${LIMITS.bytes / 1e6} MB`, SPLIT);
export const checkCells = limit(LIMITS.cells, "The file has more than # cells", SPLIT);
export const checkRows = limit(
  LIMITS.rows,
  "The file has more than # rows",
  "Split it by time, and remove any empty lines.",
);
export const checkColumns = limit(
  LIMITS.columns,
  "The file has more than # columns",
  "Drop some, or put each time on a line of its own.",
);
export const checkSeries = limit(
  LIMITS.columns,
  "The file holds more than # series",
  "Keep only the ids and columns that you need.",
);
export const checkLineLength = limit(
  LONGEST_LINE,
  "A line is longer than # characters",
  "Put each time on a line of its own, and drop columns of long text.",
);
