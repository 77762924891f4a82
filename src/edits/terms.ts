// What can be told of edits without a dataset.

import type { When } from "../data/calendars/when.ts";
import { whenInWords } from "../data/calendars/when.ts";
import { counted } from "../phrases.ts";
import type { Version } from "./list.ts";
import { stepsOf, upgraded } from "./list.ts";
import type { Edit, EditList } from "./registry.ts";
import { KINDS, kindOf } from "./registry.ts";
import type { Several } from "./several.ts";
import { groupName } from "./several.ts";

const FIRST = { id: 0, version: 1 } as const;

/** The column that an edit names as its own. */
export function columnOf(edit: Edit): string | undefined {
  return "column" in edit && !(edit as Several).where ? edit.column : undefined;
}

/** What an edit says of several series. A relation's own list of columns is no such thing. */
export function severalOf(edit: Edit): Several & { readonly column?: string } {
  return kindOf(edit).columnList ? {} : (edit as Several);
}

/** Whether an edit of several series is of their sum. A note that is evidence serves each one's fills. */
export function speaksOfSum(edit: Edit): boolean {
  return (kindOf(edit).sums ?? false) && !severalOf(edit).each && kindOf(edit).precedes?.(edit) === undefined;
}

/** Its columns in words, if it has several. */
export function subjectOf(edit: Edit): string | undefined {
  const { each } = severalOf(edit);
  const name = groupName(severalOf(edit));
  return kindOf(edit).subject?.(edit) ?? (name && each && kindOf(edit).sums ? `${name}, each` : name);
}

/** The columns that a relation joins; none for any other edit. */
export function relatedColumns(edit: Edit): readonly string[] {
  const { columnList } = kindOf(edit);
  return columnList ? [columnOf(edit) ?? [], Reflect.get(edit, columnList) as string[]].flat() : [];
}

export function withColumnsRenamed(list: EditList, rename: (column: string) => string): EditList {
  const renamed = (edit: Edit): Edit => {
    const [column, { columnList = "columns" }] = [columnOf(edit), kindOf(edit)];
    const names: unknown = Reflect.get(edit, columnList);
    return {
      ...edit,
      ...(column && { column: rename(column) }),
      ...(Array.isArray(names) && { [columnList]: names.map(rename) }),
      ...("source" in edit &&
        edit.source.column && { source: { ...edit.source, column: rename(edit.source.column) } }),
    };
  };
  const kinds = list.kinds && {
    kinds: Object.fromEntries(Object.entries(list.kinds).map(([name, kind]) => [rename(name), kind])),
  };
  return { ...list, ...kinds, edits: list.edits.map(renamed) };
}

/** Whether the seed makes any difference to an edit. */
export function isDrawn(edit: Edit): boolean {
  return edit.enabled !== false && (kindOf(edit).isDrawn?.(edit) ?? false);
}

/** An edit without what changes no value. */
export function bare(edit: Edit): Edit {
  return { ...edit, reason: undefined, flag: undefined, together: undefined };
}

/** The index of the last edit that replaces the grid, or −1. Those before it speak of rows that are gone. */
export function lastRegrid(edits: readonly Edit[]): number {
  return edits.findLastIndex((edit) => edit.enabled !== false && kindOf(edit).regrid);
}

/** Of some edits that are switched on, those that add rows: type by type, in the order in which they do. */
export function growthOf(edits: readonly Edit[]): Edit[][] {
  const growing = edits
    .filter((edit) => kindOf(edit).grow)
    .map((edit) => ({
      ...bare(edit),
      together: versionOf(edit) === 1 ? FIRST : undefined,
    }));
  return Object.keys(KINDS)
    .map((type) => growing.filter((edit) => edit.type === type))
    .filter((own) => own.length > 0);
}

/** The same for lists that give a file the same rows on the same calendar, and empty if they leave both alone. */
export function rowsKey(list: EditList): string {
  const edits = upgraded(list).edits.filter((edit) => kindOf(edit).grow || kindOf(edit).regrid);
  const growth = stepsOf({ version: 2, edits }).map((step) => {
    const own = step.map((index) => edits[index]);
    // The file's own values on another grid depend on their kinds.
    const grids = own.filter((edit) => kindOf(edit).regrid).map((edit) => [bare(edit), list.kinds]);
    return [...grids, ...growthOf(own)];
  });
  return growth.length > 0 || list.calendar
    ? JSON.stringify([list.calendar, growth], (name, value) => (name === "mode" ? undefined : value))
    : "";
}

/** The version whose defaults an edit has, in a list of version 2. */
export function versionOf({ together }: Edit): Version {
  return together?.version ?? 2;
}

export function nameOf(edit: Edit): string {
  const kind = kindOf(edit);
  return kind.name?.(edit) ?? kind.title;
}

/** What an entry of the list does, in a line: one edit, or those of a `together`. `span` names their rows. */
export function phraseOf(edits: readonly Edit[], span: string | null): string {
  const last = edits[edits.length - 1];
  const kind = kindOf(last);
  const { confidence = 1 } = last as { confidence?: number };
  const doubt = confidence < 1 ? `, ${Math.round(100 * confidence)}% sure` : "";
  const { when } = last as { when?: When };
  const where = span && when ? `${span} ${whenInWords(when)}` : span;
  if (edits.length === 1) return ((where !== null && kind.phrase?.(last, where)) || nameOf(last)) + doubt;
  const own = where !== null && versionOf(last) > 1 && kind.phraseTogether?.(edits, where);
  return own || `Solved together: ${counted(edits.length, "edit")}`;
}
