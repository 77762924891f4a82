import { isMissingMarker } from "../numbers/missing.ts";
import type { Column } from "../text/column.ts";
import { namesGrouping } from "./vocabulary.ts";

/** A long table: columns that say which series each row belongs to, and each series' rows in time order. */
export interface Groups {
  readonly columns: readonly Column[];
  readonly rows: ReadonlyMap<string, Uint32Array>;
}

const MOST_ID_COLUMNS = 6;

/** Finds the one or more columns that explain why times repeat. `order` lists the rows in time order. */
export function findGroups(
  columns: readonly Column[],
  instants: Float64Array,
  order: Uint32Array,
): Groups | null {
  const repeats = countRepeats(instants, order);
  if (repeats === 0) return null;
  const groups = groupsAmong(columns, instants, order, repeats);
  if (groups) return groups;
  const filled = columns.map(filledDown);
  if (filled.every((column, index) => column === columns[index])) return null;
  const found = groupsAmong(filled, instants, order, repeats);
  return found && { ...found, columns: found.columns.map((column) => columns[filled.indexOf(column)]) };
}

/** Pivot tables and merged cells write an id once, and leave it blank on the rows that share it. */
function filledDown(column: Column): Column {
  if (!/\p{L}/u.test(column.text(0)) && !(column.text(0) && namesGrouping(column.heading))) return column;
  const sources = new Uint32Array(column.rows);
  for (let row = 1; row < column.rows; row++) sources[row] = column.text(row) === "" ? sources[row - 1] : row;
  if (sources.every((source, row) => source === row)) return column;
  return { ...column, text: (row) => column.text(sources[row]) };
}

function groupsAmong(
  columns: readonly Column[],
  instants: Float64Array,
  order: Uint32Array,
  repeats: number,
): Groups | null {
  const times = order.length - repeats;
  const candidates = columns
    .map((column) => ({ column, kind: idKind(column, order) }))
    .filter(
      ({ column, kind }) => kind !== null && (namesGrouping(column.heading) || repeats >= order.length / 4),
    )
    .sort(
      (a, b) =>
        +namesGrouping(b.column.heading) - +namesGrouping(a.column.heading) ||
        +(b.kind === "text") - +(a.kind === "text"),
    )
    .slice(0, MOST_ID_COLUMNS);
  const choices = [
    ...candidates.map((one) => [one]),
    ...candidates.flatMap((one, index) => candidates.slice(index + 1).map((other) => [one, other])),
    ...[3, 4].filter((size) => size <= candidates.length).map((size) => candidates.slice(0, size)),
  ];
  for (const choice of choices) {
    const ids = columns.filter((column) => choice.some((candidate) => candidate.column === column));
    const rows = groupRows(ids, order);
    if (rows.size > order.length / 2) continue;
    let unexplained = 0;
    for (const group of rows.values()) unexplained += countRepeats(instants, group);
    // Unnamed whole numbers may be measurements, so they must fill the grid of ids and times.
    const doubtful = choice.some(({ column, kind }) => kind === "number" && !namesGrouping(column.heading));
    const fits = doubtful
      ? unexplained === 0 && order.length >= 0.9 * rows.size * times
      : unexplained <= 0.1 * repeats;
    if (fits) return { columns: ids, rows };
  }
  return null;
}

export function countRepeats(instants: Float64Array, order: Uint32Array): number {
  let repeats = 0;
  for (let i = 1; i < order.length; i++) repeats += instants[order[i]] === instants[order[i - 1]] ? 1 : 0;
  return repeats;
}

/** What a column's cells are, if they could be ids: filled, more than one, and each used again. */
function idKind(column: Column, order: Uint32Array): "text" | "number" | null {
  const ids = new Set<string>();
  for (const row of order) {
    const text = column.text(row);
    if (/^-?\d*[.,]\d+$/.test(text) || ids.add(text).size > order.length / 2) return null;
  }
  const filled = [...ids].filter((id) => id !== "");
  if (filled.length < 2) return null;
  return filled.every((id) => /^-?\d+$/.test(id) || isMissingMarker(id)) ? "number" : "text";
}

/** Groups come in the order in which the file first mentions them. */
function groupRows(ids: readonly Column[], order: Uint32Array): Map<string, Uint32Array> {
  const idAt = (column: Column, row: number) => column.text(row) || "(blank)";
  const groups = new Map<string, { first: number; rows: number[] }>();
  for (const row of order) {
    const key = ids.length === 1 ? idAt(ids[0], row) : ids.map((column) => idAt(column, row)).join(" / ");
    const group = groups.get(key) ?? { first: row, rows: [] };
    group.first = Math.min(group.first, row);
    if (group.rows.push(row) === 1) groups.set(key, group);
  }
  const inFileOrder = [...groups].sort(([, a], [, b]) => a.first - b.first);
  return new Map(inFileOrder.map(([key, { rows }]) => [key, Uint32Array.from(rows)]));
}
