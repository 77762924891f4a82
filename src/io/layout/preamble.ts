// Statistical offices describe a series in lines of a label and a text, and then list its years before its months.
import { type CellKind, cellKindOf } from "./cell-kind.ts";
import { hasNumbers } from "./line-kind.ts";
import { namesTime } from "./vocabulary.ts";

interface Line {
  readonly record: number;
  readonly texts: readonly string[];
}

/** The first of the lines with a bare year that lead up to the `first` dated one. */
export function firstYearLine(lines: readonly Line[], kinds: readonly CellKind[], first: number): number {
  const isYear = ({ texts }: Line) =>
    /^(?:1[6-9]|20)\d\d$/.test(texts[kinds.indexOf("date")] ?? "") &&
    (texts.length < 2 || hasNumbers(texts, kinds));
  let from = first;
  while (from > 0 && isYear(lines[from - 1])) from--;
  return from;
}

/** Of the lines above a single series, the one with its title, unless `header` is a true header. */
export function titleOr(
  header: Line | null,
  above: readonly Line[],
  kinds: readonly CellKind[],
): Line | null {
  const title = above.find(({ texts }) => texts.length === 2 && /^title:?$/i.test(texts[0]));
  if (!header || !title || kinds.length !== 2) return header;
  const [label, text = ""] = header.texts;
  const isTrue = cellKindOf(text) === "text" && (namesTime(label) || header.record === above.at(-1)?.record);
  return isTrue ? header : { record: title.record, texts: ["Period", title.texts[1]] };
}
