import { readCodedPeriod } from "./date.ts";
import { parseLabel } from "./period-label.ts";
import { isCompactStamp } from "./recognisers/compact-stamps.ts";
import { isYearlessStamp } from "./recognisers/yearless-stamps.ts";

/** Whether a cell may be a time that only its whole column shows to be one, and so passes for text alone. */
export function mayBeOddStamp(text: string): boolean {
  return (
    readCodedPeriod(text) !== null ||
    parseLabel(text) !== null ||
    isCompactStamp(text) ||
    isYearlessStamp(text)
  );
}
