import { labelOf } from "../data/positions.ts";
import { numberingOf } from "../edits/list.ts";
import type { Edit, EditList } from "../edits/registry.ts";
import { kindOf } from "../edits/registry.ts";
import { isOfSeveral } from "../edits/several.ts";
import { severalOf, subjectOf } from "../edits/terms.ts";
import { inertThroughout, quoteField } from "../io/text/fields.ts";
import type { Changes } from "./changes.ts";

const HEADER = ["series", "at", "original", "new", "flag", "edits", "reasons"];
/** Tells a spreadsheet that the file is UTF-8. */
const BYTE_ORDER_MARK = "\uFEFF";

/** A CSV line for each changed cell: what it was, what it is, and which edits moved it. */
export function changeLog(changes: readonly Changes[], { edits }: EditList): string {
  const numberOf = numberingOf(edits);
  const descriptions = edits.map((edit, index) => describe(edit, numberOf(index)));
  const lines = changes.flatMap(({ series, values, rows, flags, causes }) =>
    Array.from(rows, (row, i) => [
      series.name,
      labelOf(series, row),
      Number.isNaN(series.values[row]) ? "" : `${series.values[row]}`,
      Number.isNaN(values[row]) ? "" : `${values[row]}`,
      flags[i],
      causes[i].map((index) => descriptions[index]).join("; "),
      [...new Set(causes[i].flatMap((index) => reasonsOf(edits[index])))].join("; "),
    ]),
  );
  const spell = (cells: string[]): string =>
    `${cells.map((cell) => quoteField(inertThroughout(cell), ",")).join(",")}\r\n`;
  return BYTE_ORDER_MARK + [HEADER, ...lines].map(spell).join("");
}

function reasonsOf(edit: Edit): string[] {
  return [kindOf(edit).words?.(edit) ?? "", edit.reason ?? edit.together?.reason ?? ""].filter(Boolean);
}

/** Such as "2. total from 2024-03-01 to 2024-03-31 value 50000". Lists of points are only counted. */
function describe(edit: Edit, number: string): string {
  const { type, enabled, reason, flag, together, ...fields } = edit;
  const group = isOfSeveral(severalOf(edit)) ? [`of ${subjectOf(edit)}`] : [];
  const said = ["column", "text", ...(group.length > 0 ? ["columns", "where", "each"] : [])];
  const terms = Object.entries(fields)
    .filter(([name, value]) => !said.includes(name) && value !== undefined)
    .map(([name, value]) => {
      const counted = Array.isArray(value) && !value.every((one) => typeof one === "string");
      if (counted || Array.isArray(value) || typeof value !== "object")
        return `${name} ${counted ? `(${value.length})` : value}`;
      return `${name} ${Object.entries(value ?? {})
        .flatMap(([key, one]) => (one === undefined ? [] : `${key}=${one}`))
        .join(" ")}`;
    });
  return [`${number}. ${type}`, ...group, ...terms].join(" ");
}
