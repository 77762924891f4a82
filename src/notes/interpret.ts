import { labelOf, type Position, spanBetween } from "../data/positions.ts";
import type { Series } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { InputError } from "../errors.ts";
import { type NoteOptions, type NoteReading, readNote } from "./read-note.ts";

/** A note on the rows of its series. */
export interface PlacedNote extends Span, Omit<NoteReading, "span"> {
  readonly use?: "edit" | "evidence";
}

interface Note extends Pick<PlacedNote, "use">, Pick<NoteOptions, "when"> {
  readonly text: string;
  readonly from?: Position;
  readonly to?: Position;
  readonly redated?: boolean;
}

const readings = new WeakMap<Series, Map<string, NoteReading>>();

/** Remembered, since every frame of a drag places all the notes again. */
function readingOf(text: string, series: Series, options: NoteOptions): NoteReading {
  const known = readings.get(series) ?? new Map<string, NoteReading>();
  const key = JSON.stringify([options, text]);
  const reading = known.get(key) ?? readNote(text, series, options);
  readings.set(series, known.set(key, reading));
  return reading;
}

/**
 * A note's `from` and `to` narrow the dates in its text. They take the place of those of evidence, and of one plain
 * stretch of dates if the note is `redated` or of version 1. Null for one that is withdrawn and undated.
 */
export function placeNote(
  note: Note,
  series: Series,
  dayFirst?: boolean | null,
  version = 2,
): PlacedNote | null {
  const { text, from, to, use, when, redated } = note;
  const among = from !== undefined || to !== undefined ? spanBetween(series, from, to) : undefined;
  const ends = (span: Span): string => `${labelOf(series, span.first)} to ${labelOf(series, span.last)}`;
  if (!among) {
    const { span, ...reading } = readingOf(text, series, { dayFirst, when, version });
    if (span && span !== "outside") return { ...reading, ...span, use };
    if (reading.withdrawn) return null;
    throw new InputError(
      span
        ? `The note's dates lie outside the series, which runs from ${ends({ first: 0, last: series.values.length - 1 })}. Extend the series, or change them.`
        : (reading.doubt?.message ??
            'When is this? The note names no date. Add one, such as "3–7 March" or "week 40", or give "from" and "to".'),
    );
  }
  const isRedated = redated || version === 1;
  const { span, ...reading } = readingOf(text, series, { dayFirst, when, among, isRedated, version });
  const placed = { ...reading, lasting: to === undefined, use };
  // In version 1 a note without an amount is a guess about all of its rows, whatever else it mentions.
  if (version === 1 && !reading.amount && (reading.doubt || span === "outside"))
    return { ...placed, ...among, pieces: [among], doubt: null };
  if (use === "evidence" || !span) return { ...placed, ...among, pieces: [among] };
  if (span !== "outside") return { ...placed, ...span };
  const message = `The dates in the note's text lie outside its "from" and "to", ${ends(among)}. Change the one or the other.`;
  return {
    ...placed,
    ...among,
    pieces: [among],
    doubt: reading.withdrawn ? null : { message, isSure: true },
  };
}
