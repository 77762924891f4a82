/**
 * A pattern's source, written over several lines. Line breaks and the indents after them are no part of it.
 */
export function source(parts: TemplateStringsArray, ...inserts: string[]): string {
  return String.raw(parts, ...inserts).replace(/\n */g, "");
}

/** The text on either side of a match. */
export function around({ input, index, 0: all }: RegExpExecArray): { before: string; after: string } {
  return { before: input.slice(0, index), after: input.slice(index + all.length) };
}

export const CLAUSE_BREAK = new RegExp(source`
    [;!?()]|[,.](?!\d)|(?<!total|average|peak|max|min|cap|maximum|minimum):|(?<![\d%]) - | - (?!\d)|=>|->
    |→| (?:so|but|(?<!between \S{1,20} )and) | (?=(?:because|due to|owing to|as the) )`);
