import { distance } from "fastest-levenshtein";
import { listed, quoted } from "./phrases.ts";

/** The end of a message about an unknown name: the nearest known one, and the others if it is far off. */
export function suggestName(unknown: string, known: readonly string[]): string {
  const gap = (name: string): number => distance(unknown.toLowerCase(), name.toLowerCase());
  const nearest = known.reduce((best, name) => (gap(name) < gap(best) ? name : best));
  const question = `Did you mean ${quoted(nearest)}?`;
  const close = gap(nearest) <= Math.max(2, nearest.length / 3);
  return close || known.length === 1 ? question : `${question} The choices are ${listed(known)}.`;
}
