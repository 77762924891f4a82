import type { Series } from "../../data/series.ts";
import { describeStep } from "../../data/step.ts";
import { quoted } from "../../phrases.ts";
import type { Reading, Table } from "../table.ts";
import type { Column } from "../text/column.ts";
import type { RowTimes } from "../time/time-column.ts";

/** The reader's guesses in one line. */
export function summarise(
  { encoding, separator }: Reading,
  { columns }: Table["layout"],
  series: readonly Series[],
  times: RowTimes | null,
  ids: readonly Column[],
): string {
  const marks = new Set(columns.map(({ mark }) => (mark === "," ? "comma" : "point")));
  const names = (named: readonly Column[]) => named.map(({ name }) => quoted(name)).join(" + ");
  const parts = [
    encoding.toUpperCase().replace("WINDOWS", "Windows"),
    separator === "none" ? "one column" : `${separator}-separated`,
    `decimal ${[...marks].join(" and ")}`,
    times ? `time from ${names(times.columns)}${times.spelling && ` (${times.spelling})`}` : "no time column",
  ];
  if (series[0].time) parts.push(describeStep(series[0].time.instants));
  if (ids.length > 0) parts.push(`one series per ${names(ids)}`);
  return parts.join(", ");
}
