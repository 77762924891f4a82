import type { Gap } from "../../data/absent-times.ts";
import type { Series, TimeAxis } from "../../data/series.ts";
import { InputError } from "../../errors.ts";
import { quoted } from "../../phrases.ts";
import { readOwnBytes } from "../read.ts";
import type { Table } from "../table.ts";
import { fieldAt, recordAt } from "../text/place.ts";
import type { Records } from "../text/records.ts";

/** What one id of a long table, or else the whole table, is meant to gain. Without times, rows go at the end. */
export interface Growth {
  readonly time: TimeAxis | null;
  readonly rows: Uint32Array;
  readonly gaps: readonly Gap[];
  readonly added: number;
}

/** What messages call the rows that are added. */
type Kind = "absent" | "new";

/** Times are spelled to the microsecond. */
const TOLERANCE = 0.001;

/**
 * Reads `bytes`, the table's file with lines added; each series says where its old rows are now. Throws
 * InputError unless the old rows read as they did, and the others are empty and at just the times meant.
 */
export function readGrown(
  table: Table,
  records: Records,
  bytes: Uint8Array,
  growths: readonly Growth[],
  kind: Kind,
): Table {
  const grown = reopen(bytes, table, kind);
  const places = new Map<Growth, Int32Array>();
  const series = table.series.map((old, index) => {
    const found = grown.series[index];
    if (found?.name !== old.name || grown.series.length !== table.series.length) throw misread(old, kind);
    const growth = growths[Math.floor(index / table.layout.columns.length)];
    const ownRows = places.get(growth) ?? matchTimes(growth, found);
    if (!ownRows) throw old.time ? unspellable(table, records, growth, kind) : misread(old, kind);
    if (!keepsValues(old, found, ownRows)) throw misread(old, kind);
    places.set(growth, ownRows);
    return { ...found, ownRows, ...(old.appended && { appended: old.appended }) };
  });
  return { ...grown, series };
}

function reopen(bytes: Uint8Array, table: Table, kind: Kind): Table {
  try {
    return readOwnBytes(bytes, table.layout.options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`With the ${kind} rows, the file would not reopen. ${error.message}`);
  }
}

/** Where each old row is among those found, or null unless those are just the old and the added. */
function matchTimes({ time, rows, gaps, added }: Growth, { time: found, values }: Series): Int32Array | null {
  if (values.length !== rows.length + added) return null;
  if (!time || !found) return time === found ? Int32Array.from(rows.keys()) : null;
  const { instants, offsets } = time;
  const ownRows = new Int32Array(instants.length);
  let at = 0;
  let gap = 0;
  for (let row = 0; row < instants.length; row++) {
    if (found.instants[at] !== instants[row] || found.offsets?.[at] !== offsets?.[row]) return null;
    ownRows[row] = at++;
    if (gaps[gap]?.row !== row) continue;
    for (const { instant } of gaps[gap++].moments) {
      if (Math.abs(found.instants[at++] - instant) > TOLERANCE) return null;
    }
  }
  return ownRows;
}

function keepsValues(old: Series, found: Series, ownRows: Int32Array): boolean {
  const wanted = new Float64Array(found.values.length).fill(Number.NaN);
  for (let row = 0; row < ownRows.length; row++) wanted[ownRows[row]] = old.values[row];
  return found.decimals === old.decimals && wanted.every((value, row) => Object.is(value, found.values[row]));
}

function misread({ name }: Series, kind: Kind): InputError {
  return new InputError(
    `The ${kind} rows would change how ${quoted(name)} or the columns beside it are read. Give every column a heading, and remove those that are not needed.`,
  );
}

function unspellable({ layout }: Table, records: Records, { rows, gaps }: Growth, kind: Kind): InputError {
  const row = rows[gaps[0]?.row ?? 0];
  const cells = layout.time.columns.map(({ place }) =>
    records.text(recordAt(place, row), fieldAt(place, row)),
  );
  return new InputError(
    `The ${kind} times cannot be written in the style of ${quoted(cells.join(" "))} so that they read back. Write the file's times like 2024-03-31 14:00.`,
  );
}
