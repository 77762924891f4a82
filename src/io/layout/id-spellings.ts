import { distance } from "fastest-levenshtein";
import { groupBy, median } from "../../math/vector.ts";
import { counted, quoted } from "../../phrases.ts";

/** A series with this few rows, among others many times as long, may be a slip of the hand. */
const FEW_ROWS = 2;
const MANY_TIMES = 4;
const MOST_WARNINGS = 5;

/** An id without what a typist varies: case, spaces, closing punctuation and Unicode form. */
function folded(id: string): string {
  return id
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[.,;:]+(?= \/ |$)/g, "")
    .replace(/\s+/g, " ")
    .trim();
}

/**
 * Joins ids that differ only in their spelling, under the commonest, unless they have rows at the same times. Warns of
 * that, and of any other id that has hardly any rows. Each id's rows are in time order.
 */
export function withSpellingsJoined(
  rows: ReadonlyMap<string, Uint32Array>,
  instants: Float64Array,
  warnings: string[],
): Map<string, Uint32Array> {
  const remarks: string[] = [];
  const joined = new Map<string, Uint32Array>();
  for (const spellings of groupBy(rows, ([id]) => folded(id)).values()) {
    const [[id, own], ...others] = spellings.toSorted(([, a], [, b]) => b.length - a.length);
    joined.set(id, own);
    for (const [other, more] of others) {
      const present = joined.get(id) ?? own;
      const times = new Set(Array.from(present, (row) => instants[row]));
      const isApart = more.some((row) => times.has(instants[row]));
      if (isApart) joined.set(other, more);
      else
        joined.set(
          id,
          Uint32Array.from([...present, ...more]).sort((a, b) => instants[a] - instants[b] || a - b),
        );
      remarks.push(
        isApart
          ? `${quoted(other)} and ${quoted(id)} are kept apart, as they have rows at the same times.`
          : `${quoted(other)} (${counted(more.length, "row")}) was read as another spelling of ${quoted(id)}.`,
      );
    }
  }
  const usual = median(Array.from(joined.values(), ({ length }) => length));
  const isShort = ({ length }: Uint32Array): boolean => length <= FEW_ROWS && MANY_TIMES * length <= usual;
  const long = [...joined].filter(([, own]) => !isShort(own)).map(([id]) => id);
  for (const [id, own] of joined) {
    if (!isShort(own) || remarks.length > MOST_WARNINGS) continue;
    const like = long.find((other) => distance(folded(other), folded(id)) <= Math.min(2, id.length / 2));
    remarks.push(
      `The id ${quoted(id)} has only ${counted(own.length, "row")}, and is a series of its own.${like ? ` If it means ${quoted(like)}, correct it in the file.` : ""}`,
    );
  }
  warnings.push(...remarks.slice(0, MOST_WARNINGS));
  if (remarks.length > MOST_WARNINGS)
    warnings.push("Further ids are spelled in several ways, or have hardly any rows.");
  return joined;
}
