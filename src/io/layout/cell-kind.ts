import { isMissingMarker } from "../numbers/missing.ts";
import { isNumber } from "../numbers/number.ts";
import { firstYearOfSpan, isDayAndMonth } from "../time/date.ts";
import { looksLikeDate, parseClock, parseElapsed } from "../time/stamp.ts";

export type CellKind = "missing" | "date" | "clock" | "number" | "text";

/** What a cell seems to hold, judged alone. Used to find the table's shape, never its values. */
export function cellKindOf(text: string): CellKind {
  if (isMissingMarker(text)) return "missing";
  if (looksLikeDate(text) || firstYearOfSpan(text) > 0 || isDayAndMonth(text)) return "date";
  if (isNumber(text)) return "number";
  return parseClock(text) || parseElapsed(text) >= 0 ? "clock" : "text";
}

/** Whether a line that starts with this cell is a comment. "#N/A" and "#12" are cells. */
export function opensComment(text: string): boolean {
  if (text[0] !== "#") return text.startsWith("//");
  return !/^#(?:N\/A|NV|[A-Z/0]+[!?]|\d+)$/.test(text);
}
