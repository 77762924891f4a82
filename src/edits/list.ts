// A list as it is stored nests the edits of a `together`. An open one has them side by side, each with a tag, so
// that one index finds any edit.

import type { CalendarSettings } from "../data/calendars/settings.ts";
import type { SeriesKinds } from "../data/kinds/kind.ts";
import type { Edit, EditList, EditOf, EditType } from "./registry.ts";
import { kindOf } from "./registry.ts";
import type { EditReport, Report } from "./report.ts";
import { UNMEASURED } from "./report.ts";

export type Version = 1 | 2;

/** The tag of the edits that stand in one `together`. */
export interface Together {
  /** Tells it from a neighbouring one. */
  readonly id: number;
  readonly version?: Version;
  readonly reason?: string;
  readonly flag?: string;
}

type SingleEdit = EditOf<Exclude<EditType, "together">>;
export type StoredEdit = SingleEdit | (Omit<EditOf<"together">, "edits"> & { edits: readonly SingleEdit[] });

export interface StoredList {
  readonly version: Version;
  readonly seed?: number;
  readonly kinds?: SeriesKinds;
  readonly calendar?: CalendarSettings;
  readonly edits: readonly StoredEdit[];
}

export function openedList(list: StoredList): EditList {
  const edits = list.edits.flatMap((edit, id): Edit[] => {
    if (edit.type !== "together") return [edit];
    const { type, edits: inner, enabled, ...tag } = edit;
    if (inner.length === 0) return [{ ...edit, edits: [] }];
    return inner.map((one) => ({ ...one, ...(enabled === false && { enabled }), together: { id, ...tag } }));
  });
  return { ...list, edits };
}

export function storedList(list: EditList): StoredList {
  const edits = entriesOf(list.edits).map((indexes) => {
    const inner = indexes
      .map((index) => list.edits[index])
      .map(({ together, ...edit }) => edit as SingleEdit);
    const { id, ...tag } = list.edits[indexes[0]].together ?? {};
    return id === undefined ? inner[0] : { type: "together" as const, ...tag, edits: inner };
  });
  return { ...list, edits };
}

/** A list of any version as one of version 2 with the same meaning, and the same indexes. */
export function upgraded(list: EditList): EditList {
  if (list.version === 2) return list;
  return {
    ...list,
    version: 2,
    edits: list.edits.map((edit) => ({ ...edit, together: { id: 0, version: 1 } })),
  };
}

/** New edits as one `together`, to be added to `edits`. */
export function madeTogether(added: readonly Edit[], edits: readonly Edit[]): Edit[] {
  const id = unusedId(edits);
  return added.map((edit) => ({ ...edit, together: { id } }));
}

/** One list's edits after another's, with no `together` running into another. */
export function joined(edits: readonly Edit[], added: readonly Edit[]): Edit[] {
  const first = unusedId(edits);
  const apart = added.map((edit) =>
    edit.together ? { ...edit, together: { ...edit.together, id: first + edit.together.id } } : edit,
  );
  return [...edits, ...apart];
}

function unusedId(edits: readonly Edit[]): number {
  return edits.reduce((most, { together }) => Math.max(most, together?.id ?? 0), 0) + 1;
}

/** The indexes of the edits that make each entry of the stored list. */
export function entriesOf(edits: readonly Edit[]): number[][] {
  const entries: number[][] = [];
  edits.forEach(({ together }, index) => {
    if (together && together.id === edits[index - 1]?.together?.id) entries[entries.length - 1].push(index);
    else entries.push([index]);
  });
  return entries;
}

/** Where each edit stands in the stored list: its entry and, within a `together`, its place there. */
export function addressesOf(edits: readonly Edit[]): { edit: number; inner?: number }[] {
  return entriesOf(edits).flatMap((indexes, edit) =>
    indexes.map((index, inner) => (edits[index].together ? { edit, inner } : { edit })),
  );
}

export type Numbering = (index: number) => string;

/** What messages call each edit: "3", or within a `together` "3.1". */
export function numberingOf(edits: readonly Edit[]): Numbering {
  let addresses: ReturnType<typeof addressesOf> | undefined;
  return (index) => {
    addresses ??= addressesOf(edits);
    const { edit, inner } = addresses[index] ?? { edit: index };
    return inner === undefined ? `${edit + 1}` : `${edit + 1}.${inner + 1}`;
  };
}

export function switchedOff(list: EditList, indexes: readonly number[]): EditList {
  const off = new Set(indexes);
  return off.size === 0
    ? list
    : {
        ...list,
        edits: list.edits.map((edit, index) => (off.has(index) ? { ...edit, enabled: false } : edit)),
      };
}

/** The edits that are switched on, by index, in the steps that are applied one after another. */
export function stepsOf(list: EditList): number[][] {
  const { edits } = upgraded(list);
  const enabled = entriesOf(edits)
    .map((entry) => entry.filter((index) => edits[index].enabled !== false))
    .filter((entry) => entry.length > 0);
  const firstOfType = new Map<string, number>();
  enabled.forEach((entry, place) => {
    for (const index of entry)
      if (!firstOfType.has(edits[index].type)) firstOfType.set(edits[index].type, place);
  });
  const placed = enabled.map((entry, place) => {
    const edit = edits[entry[0]];
    const served = edit.together ? undefined : firstOfType.get(kindOf(edit).precedes?.(edit) ?? "");
    return { entry, place: Math.min(place, (served ?? Infinity) - 0.5) };
  });
  const batchOf = ([index]: readonly number[]): string | false =>
    !edits[index].together && (kindOf(edits[index]).batches?.(edits[index]) ?? false) && edits[index].type;
  const steps: number[][] = [];
  for (const { entry } of placed.sort((a, b) => a.place - b.place)) {
    const last = steps.at(-1);
    const [edit, previous] = [edits[entry[0]], last?.length === 1 && edits[last[0]]];
    const joins = previous && !previous.together && !edit.together && kindOf(edit).joins?.(edit, previous);
    if (last && (joins || (batchOf(entry) && batchOf(entry) === batchOf(last)))) last.push(...entry);
    else steps.push(entry);
  }
  return steps;
}

/** The report of a list as it is stored: that of a `together` holds its edits', and indexes count entries. */
export function storedReport({ edits }: EditList, report: Report): Report {
  const addresses = addressesOf(edits);
  const own = (index: number): EditReport => {
    const { overriddenBy, heldBy } = report.edits[index];
    return {
      ...report.edits[index],
      ...(overriddenBy !== undefined && { overriddenBy: addresses[overriddenBy].edit }),
      ...(heldBy !== undefined && { heldBy: addresses[heldBy].edit }),
    };
  };
  const entries = entriesOf(edits).map((indexes): EditReport => {
    if (!edits[indexes[0]].together) return own(indexes[0]);
    const enabled = indexes.filter((index) => edits[index].enabled !== false);
    const met = enabled.length > 0 && enabled.every((index) => report.edits[index].met);
    return { type: "together", ...UNMEASURED, met, edits: indexes.map(own) };
  });
  return { ...report, edits: entries };
}
