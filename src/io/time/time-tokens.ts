import { monthNamed } from "../../data/calendar.ts";
import { parseZone } from "../../data/time-zones.ts";
import { plainText } from "../text/plain-text.ts";
import { WEEKDAY } from "./date.ts";

/** A piece of a written time. Zones, other words and marks are the same for the rows around it. */
export interface Token {
  readonly kind: "digits" | "month" | "weekday" | "meridiem" | "ordinal" | "zone" | "word" | "mark";
  readonly text: string;
}

const PIECE = /\d+|(?<=\d ?)[ap]\.? ?m\b\.?|\p{L}+\.?|\s+|./giu;
const OFFSET = /([-+−]\d{1,2}(?::?\d\d)?)(?=$|\0| \D| \d{4}$|\[)/;

/** `offset` is the row's own, which tells a zone from the end of a date; null where the file has none. */
export function tokenise(written: string, offset: number | null): Token[] {
  const text = plainText(written);
  const pieces: string[] = [];
  const zones = new Set<number>();
  for (const [index, part] of (offset === null ? [text] : text.split(OFFSET)).entries()) {
    if (index % 2 === 1 && parseZone(part) === offset) zones.add(pieces.push(part) - 1);
    else pieces.push(...(part.match(PIECE) ?? []));
  }
  return pieces.map((piece, index) => {
    if (index === 0 && WEEKDAY.test(text)) return { kind: "weekday", text: piece };
    return { kind: zones.has(index) ? "zone" : tokenKindOf(piece, pieces[index - 1] ?? ""), text: piece };
  });
}

/** Equal for times that are written to the same pattern. */
export function shapeOf(tokens: readonly Token[]): string {
  return tokens.map(({ kind, text }) => (kind === "mark" ? text.trim() : kind)).join("|");
}

function tokenKindOf(piece: string, previous: string): Token["kind"] {
  if (/^\d/.test(piece)) return "digits";
  if (!/^\p{L}/u.test(piece)) return "mark";
  if (/^[ap]\.? ?m\.?$/i.test(piece)) return "meridiem";
  if (/^(?:st|nd|rd|th|er)$/i.test(piece) && /^\d/.test(previous)) return "ordinal";
  return monthNamed(piece) > 0 ? "month" : "word";
}
