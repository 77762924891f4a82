import type { Series } from "../data/series.ts";
import { describeStep } from "../data/step.ts";
import { quoted } from "../phrases.ts";
import type { Table } from "./table.ts";
import type { Column } from "./text/column.ts";
import type { RowTimes } from "./time/time-column.ts";

const SEPARATORS = {
  ",": "comma-separated",
  ";": "semicolon-separated",
  "\t": "tab-separated",
  "|": "bar-separated",
  " ": "space-separated",
  "": "one column",
};

/** The reader's guesses in one line. */
export function summarise(
  { encoding, separator, columns }: Table["layout"],
  series: readonly Series[],
  times: RowTimes | null,
  ids: readonly Column[],
): string {
  const marks = new Set(columns.map(({ mark }) => (mark === "," ? "comma" : "point")));
  const names = (named: readonly Column[]) => named.map(({ name }) => quoted(name)).join(" + ");
  const parts = [
    encoding.toUpperCase().replace("WINDOWS", "Windows"),
    SEPARATORS[separator],
    `decimal ${[...marks].join(" and ")}`,
    times ? `time from ${names(times.columns)}${times.spelling && ` (${times.spelling})`}` : "no time column",
  ];
  if (series[0].time) parts.push(describeStep(series[0].time.instants));
  if (ids.length > 0) parts.push(`one series per ${names(ids)}`);
  return parts.join(", ");
}
