// The words that kinds share when they say what an edit does.
import { formatValue } from "../data/format.ts";

/** A number that the user gave. */
export function stated(value: number): string {
  return formatValue(value, 6);
}

/** A target's value: "set to 45,000", "+8%" or "+1,000". */
export function aimedAt(value: number | string): string {
  if (typeof value === "number") return `set to ${stated(value)}`;
  return value.endsWith("%") ? value : value[0] + stated(Math.abs(Number(value)));
}
