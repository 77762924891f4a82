// What can be told of edits without a dataset.
import type { Edit, EditList } from "./registry.ts";
import { KINDS, kindOf } from "./registry.ts";

/** The column that an edit names as its own. */
export function columnOf(edit: Edit): string | undefined {
  return "column" in edit ? edit.column : undefined;
}

/** The columns that a relation joins; none for any other edit. */
export function relatedColumns(edit: Edit): readonly string[] {
  const { columnList } = kindOf(edit);
  return columnList ? [columnOf(edit) ?? [], Reflect.get(edit, columnList) as string[]].flat() : [];
}

export function withColumnsRenamed(list: EditList, rename: (column: string) => string): EditList {
  const renamed = (edit: Edit): Edit => {
    const [column, { columnList }] = [columnOf(edit), kindOf(edit)];
    return {
      ...edit,
      ...(column && { column: rename(column) }),
      ...(columnList && { [columnList]: (Reflect.get(edit, columnList) as string[]).map(rename) }),
    };
  };
  return { ...list, edits: list.edits.map(renamed) };
}

/** Whether the seed makes any difference to an edit. */
export function isDrawn(edit: Edit): boolean {
  return edit.enabled !== false && (kindOf(edit).isDrawn?.(edit) ?? false);
}

/** The types of edit that add rows, in the order in which they do, each with its size. */
export function growthOf(edits: readonly Edit[]): [type: string, size: number][] {
  const sizes = new Map(Object.keys(KINDS).map((type) => [type, 0]));
  for (const edit of edits) {
    const size = edit.enabled === false ? 0 : (kindOf(edit).grid?.size(edit) ?? 0);
    if (size > (sizes.get(edit.type) ?? 0)) sizes.set(edit.type, size);
  }
  return [...sizes].filter(([, size]) => size > 0);
}

/** The same for lists that give a file the same rows. */
export function rowsKey({ edits }: EditList): string {
  return growthOf(edits).join();
}

export function nameOf(edit: Edit): string {
  const kind = kindOf(edit);
  return kind.name?.(edit) ?? kind.title;
}
