import { InputError } from "../../errors.ts";
import { quoted } from "../../phrases.ts";
import { suggestName } from "../../suggest-name.ts";
import { isCurrent } from "../edition.ts";
import { isMissingMarker } from "../numbers/missing.ts";
import { isNumber, parseTypedNumber } from "../numbers/number.ts";
import type { ReadOptions } from "../table.ts";
import type { Column } from "../text/column.ts";
import { holdsMostly, sampleTexts } from "../text/column.ts";
import { timeOrder } from "./build-series.ts";
import { withSpellingsJoined } from "./id-spellings.ts";
import { restartsWithEach, takeTurns } from "./staggered-ids.ts";
import { namesGrouping, namesIdentifier, namesParticular, namesSeries, namesStep } from "./vocabulary.ts";

/** A long table: columns that say which series each row belongs to, and each series' rows in time order. */
export interface Groups {
  readonly columns: readonly Column[];
  readonly rows: ReadonlyMap<string, Uint32Array>;
}

const MOST_ID_COLUMNS = 6;

/** The rows that tell whether a column could hold ids. */
const SAMPLE_ROWS = 2000;

/** The ids among some columns, none of which gives the time. `order` lists the rows in time order. */
export function findGroups(
  columns: readonly Column[],
  instants: Float64Array,
  order: Uint32Array,
  options: ReadOptions,
  warnings: string[],
): Groups | null {
  const chosen = options.ids === undefined ? null : columnsNamed(options.ids, columns);
  if (chosen?.length === 0 || columns.length < 2) return null;
  const groups = chosen
    ? { columns: chosen, rows: groupRows(chosen.map(filledDown), order) }
    : groupsOfRepeats(columns, instants, order);
  if (!isCurrent(options)) return groups;
  const found = groups ?? staggeredGroups(columns, instants, order, warnings);
  return found && { ...found, rows: withSpellingsJoined(found.rows, instants, warnings) };
}

/** Where there are no dates: a column that is named like a time, and counts the rows of each id. */
export function timeBesideIds(columns: readonly Column[], options: ReadOptions): Column | undefined {
  if (!isCurrent(options) || options.time !== undefined || options.ids === "") return undefined;
  return columns.find((column) => {
    if (!namesStep(column.heading) || !sampleTexts(column).every((text) => /^\d+$/.test(text))) return false;
    const steps = Float64Array.from({ length: column.rows }, (_, row) => Number(column.text(row)));
    const others = columns.filter((other) => other !== column);
    const order = timeOrder(column.rows, { instants: steps, offsets: null });
    const counts = (rows: Uint32Array): boolean =>
      steps[rows[rows.length - 1]] - steps[rows[0]] < 2 * rows.length;
    const groups = others.length > 1 ? groupsOfRepeats(others, steps, order) : null;
    return groups !== null && [...groups.rows.values()].every(counts);
  });
}

function columnsNamed(names: string, columns: readonly Column[]): Column[] {
  const all = columns.map(({ name }) => name);
  const wanted = all.includes(names)
    ? [names]
    : names
        .split(",")
        .map((name) => name.trim())
        .filter(Boolean);
  const unknown = wanted.find((name) => !all.includes(name));
  if (unknown !== undefined)
    throw new InputError(
      `There is no column ${quoted(unknown)} to take ids from. ${suggestName(unknown, all)}`,
    );
  return columns.filter(({ name }) => wanted.includes(name));
}

function staggeredGroups(
  columns: readonly Column[],
  instants: Float64Array,
  order: Uint32Array,
  warnings: string[],
): Groups | null {
  const candidates = columns
    .filter((column) => {
      const kind = idKind(column, order.subarray(0, SAMPLE_ROWS));
      return (
        !column.isShared &&
        (kind === "text" ||
          (kind === "number" &&
            namesSeries(column.heading) &&
            (namesParticular(column.heading) || namesIdentifier(column.heading))))
      );
    })
    .sort((a, b) => +namesSeries(b.heading) - +namesSeries(a.heading))
    .slice(0, MOST_ID_COLUMNS);
  const measure =
    candidates.length > 0 &&
    columns.find(
      (column) =>
        !candidates.includes(column) && !namesIdentifier(column.heading) && holdsMostly(column, isNumber),
    );
  if (!measure) return null;
  const rows = { instants, order, valueAt: (row: number): number => parseTypedNumber(measure.text(row)) };
  const named = candidates.filter(({ heading }) => namesSeries(heading));
  const choices = [...candidates.map((one) => [one]), named, candidates];
  const inBlocks = choices.find((ids) =>
    restartsWithEach((row) => ids.map((id) => id.text(row)).join("\n"), rows),
  );
  const inTurns = inBlocks ? [] : named.filter((column) => takeTurns(column, rows, warnings));
  const ids =
    inBlocks ??
    (inTurns.length > 0
      ? inTurns
      : candidates.filter((one) => !named.includes(one) && takeTurns(one, rows, warnings)));
  // A unit or a second name that only goes with the first id adds nothing to it.
  const sizeOf = (some: readonly Column[]): number => groupRows(some, order.subarray(0, SAMPLE_ROWS)).size;
  const needed =
    inBlocks ?? ids.filter((_, i) => i === 0 || sizeOf(ids.slice(0, i + 1)) > sizeOf(ids.slice(0, i)));
  const inOrder = columns.filter((column) => needed.includes(column));
  return inOrder.length > 0 ? { columns: inOrder, rows: groupRows(inOrder, order) } : null;
}

/** The one or more columns that explain why times repeat. */
function groupsOfRepeats(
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
