import { labelOf, type Position, spanBetween } from "../data/positions.ts";
import type { Series } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { InputError } from "../errors.ts";
import { type NoteReading, readNote } from "./read-note.ts";

/** A note on the rows of its series. */
export interface PlacedNote extends Span, Omit<NoteReading, "span"> {
  readonly use?: "edit" | "evidence";
}

const readings = new WeakMap<Series, Map<string, NoteReading>>();

/** Remembered, since every frame of a drag places all the notes again. */
function readingOf(text: string, series: Series, dayFirst?: boolean): NoteReading {
  const known = readings.get(series) ?? new Map<string, NoteReading>();
  const key = `${dayFirst} ${text}`;
  const reading = known.get(key) ?? readNote(text, series, { dayFirst });
  readings.set(series, known.set(key, reading));
  return reading;
}

/** A note's own `from` and `to` come before any dates in its text. Null for one that is withdrawn and undated. */
export function placeNote(
  { text, from, to, use }: Pick<PlacedNote, "use"> & { text: string; from?: Position; to?: Position },
  series: Series,
  dayFirst?: boolean,
): PlacedNote | null {
  const { span: named, ...reading } = readingOf(text, series, dayFirst);
  const given = from !== undefined || to !== undefined;
  const span = given ? spanBetween(series, from, to) : named;
  if (span && span !== "outside")
    return { ...reading, ...span, lasting: given ? to === undefined : reading.lasting, use };
  if (reading.withdrawn) return null;
  const ends = `${labelOf(series, 0)} to ${labelOf(series, series.values.length - 1)}`;
  throw new InputError(
    span
      ? `The note's dates lie outside the series, which runs from ${ends}. Extend the series, or change them.`
      : 'When is this? The note names no date. Add one, such as "3–7 March" or "week 40", or give "from" and "to".',
  );
}
