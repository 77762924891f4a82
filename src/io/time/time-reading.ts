import type { TimeAxis } from "../../data/series.ts";
import { describeStep } from "../../data/step.ts";
import type { Reading } from "../table.ts";

/** The guesses behind an axis, spelled as the options that would correct them. */
export function timeReading(time: TimeAxis | null): Pick<Reading, "stamps" | "years" | "yearStart"> {
  return {
    ...(time?.closes && { stamps: "end" }),
    ...(time?.yearShifts && { years: "typical" }),
    ...(time?.numbering && { yearStart: time.numbering.yearStart }),
  };
}

/** The same for the summary. */
export function describeTimes({ instants, closes, yearShifts, numbering }: TimeAxis): string {
  const weeks = numbering && "weeks" in numbering ? numbering.weeks : null;
  return [
    weeks ? `steps of ${weeks.join("-")} ${weeks[0] === 1 ? "week" : "weeks"}` : describeStep(instants),
    ...(closes ? ["stamped at their end"] : []),
    ...(yearShifts ? ["a typical year"] : []),
  ].join(", ");
}
