const dateIn = (month: number, style: "short" | "long"): string =>
  new Date(Date.UTC(2001, month - 1)).toLocaleDateString("en", { month: style, timeZone: "UTC" });

/** From 1. */
export const MONTHS = Array.from({ length: 12 }, (_, i) => ({
  number: i + 1,
  short: dateIn(i + 1, "short"),
  long: dateIn(i + 1, "long"),
}));

export function clockOf(hour: number): string {
  return `${String(hour).padStart(2, "0")}:00`;
}
