import type { Series } from "../../src/data/series.ts";
import type { Edit, EditList } from "../../src/edits/schema.ts";
import type { Scenario } from "./document.ts";

export type Rename = (column: string) => string;

/** Another encoding or header line gives the same columns other names. They are matched by their place. */
export function renameBetween(before: readonly Series[], after: readonly Series[]): Rename {
  const [old, now] = [before, after].map((series) => series.map(({ name }) => name));
  return (column) =>
    old.length !== now.length || now.includes(column) ? column : (now[old.indexOf(column)] ?? column);
}

function renamedEdit(edit: Edit, rename: Rename): Edit {
  if (edit.type === "link") return { ...edit, columns: edit.columns.map(rename) };
  const own = "column" in edit && edit.column ? { ...edit, column: rename(edit.column) } : edit;
  return own.type === "whatif" ? { ...own, drivers: own.drivers.map(rename) } : own;
}

export function renamedIn({ name, list, past, future }: Scenario, rename: Rename): Scenario {
  const renamed = (one: EditList): EditList => ({
    ...one,
    edits: one.edits.map((edit) => renamedEdit(edit, rename)),
  });
  return { name, list: renamed(list), past: past.map(renamed), future: future.map(renamed) };
}
