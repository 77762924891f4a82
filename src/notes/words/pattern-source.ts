/**
 * A pattern's source, written over several lines. Line breaks and the indents after them are no part of it.
 */
export function source(parts: TemplateStringsArray, ...inserts: string[]): string {
  return String.raw(parts, ...inserts).replace(/\n */g, "");
}
