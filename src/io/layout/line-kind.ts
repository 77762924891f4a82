// What a line seems to be, given what the table's columns hold.
import { type CellKind, cellKindOf } from "./cell-kind.ts";

/** Whether a line has a date where the table has its dates or, without dates, mostly numbers in place. */
export function isDataLine(texts: readonly string[], kinds: readonly CellKind[]): boolean {
  if (kinds.includes("date"))
    return texts.some((text, column) => kinds[column] === "date" && cellKindOf(text) === "date");
  let balance = 0;
  for (const [column, text] of texts.entries()) {
    const found = kinds[column] === "number" ? cellKindOf(text) : "missing";
    if (found !== "missing") balance += found === "number" ? 1 : -1;
  }
  return balance > 0 || opensWithClock(texts, kinds);
}

/** In a table that has times of day for its times, a line with one is a row even without values. */
export function opensWithClock(texts: readonly string[], kinds: readonly CellKind[]): boolean {
  return kinds[0] === "clock" && kinds.includes("number") && cellKindOf(texts[0] ?? "") === "clock";
}

export function hasNumbers(texts: readonly string[], kinds: readonly CellKind[]): boolean {
  return texts.some((text, column) => kinds[column] === "number" && cellKindOf(text) === "number");
}

export function isGap(texts: readonly string[]): boolean {
  return texts.every((text) => cellKindOf(text) === "missing" && !/^(?:[-_*]{3,}|x)$/i.test(text));
}

export function isAllNames(texts: readonly string[], kinds: readonly CellKind[]): boolean {
  return kinds.every(
    (kind, column) => (kind !== "number" && kind !== "date") || cellKindOf(texts[column] ?? "") === "text",
  );
}
