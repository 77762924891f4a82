import { InputError } from "../errors.ts";
import { type Absences, findAbsences, NONE_ABSENT } from "./absent-times.ts";
import { openSource } from "./encoding.ts";
import { fieldAt, recordAt, rowsIn } from "./grid.ts";
import { addLines, type NewLine } from "./new-lines.ts";
import { quoted } from "./phrases.ts";
import { readOwnBytes } from "./read.ts";
import { Records } from "./records.ts";
import { createPlacer } from "./row-places.ts";
import type { Series, TimeAxis } from "./series.ts";
import type { Table } from "./table.ts";
import { TimeSpeller, type Track } from "./time-speller.ts";

type GappedTrack = Track & Absences;

const MOST_ROWS = 1_000_000;
/** Beyond ten new rows for each old one, a mistyped year is likelier than an outage. */
const mostAbsent = (rows: number) => Math.min(MOST_ROWS, Math.max(1000, 10 * rows));
/** Times are spelled to the microsecond. */
const TOLERANCE = 0.001;

/** How many rows `insertAbsentRows` would add; 0 where the table cannot take any. Reads no cells. */
export function countAbsentRows(table: Table): number {
  try {
    return findTracks(table).reduce((sum, track) => sum + countIn(track), 0);
  } catch (error) {
    if (error instanceof InputError) return 0;
    throw error;
  }
}

/**
 * The table with a line of missing values for each time absent from its regular grid, or the same table if
 * there is none. Throws InputError rather than return a file that would reopen to anything else.
 */
export function insertAbsentRows(table: Table): Table {
  const tracks = findTracks(table);
  if (tracks.every(({ gaps }) => gaps.length === 0)) return table;
  const { bytes, encoding, separator, columns, time } = table.layout;
  const records = new Records(openSource(bytes, encoding), separator);
  const place = createPlacer(tracks, rowsIn(columns[0].place));
  const lines: NewLine[] = [];
  for (const [index, track] of tracks.entries()) {
    if (track.gaps.length === 0) continue;
    const speller = new TimeSpeller(records, time, track);
    for (const gap of track.gaps) {
      for (const moment of gap.moments) {
        const { after, order } = place(index, gap, moment.instant);
        lines.push({ after, order, model: track.rows[gap.row], time: speller.spell(moment, gap.row) });
      }
    }
  }

  const filled = reopen(addLines(table, records, lines), table);
  const ownRows = new Map<TimeAxis | null, Int32Array>();
  const series = table.series.map((old, index) => {
    const found = filled.series[index];
    if (found?.name !== old.name || filled.series.length !== table.series.length) throw misread(old);
    const track = tracks[Math.floor(index / columns.length)];
    const rows = ownRows.get(track.time) ?? matchTimes(track, found.time);
    if (!rows) throw unspellable(table, records, track);
    if (!keepsValues(old, found, rows)) throw misread(old);
    ownRows.set(track.time, rows);
    return { ...found, ownRows: rows };
  });
  return { ...filled, series };
}

/** One track for each id of a long table, or else one in all. */
function findTracks({ series, layout, rows: tableRows }: Table): GappedTrack[] {
  if (!("records" in layout.columns[0].place)) {
    throw new InputError(
      "The file has its times across the page, so rows cannot be inserted for them. Transpose it to one row per time.",
    );
  }
  const tracks: GappedTrack[] = [];
  let room = mostAbsent(tableRows);
  let isRegular = false;
  for (let index = 0; index < series.length; index += layout.columns.length) {
    const { time } = series[index];
    if (!time) {
      throw new InputError(
        "The file has no time column, so nothing shows which rows are absent. Add a column of dates, or name the time column.",
      );
    }
    const absences = findAbsences(time, room);
    const track = { time, rows: layout.series[index].rows, ...(absences ?? NONE_ABSENT) };
    isRegular ||= absences !== null;
    room -= countIn(track);
    tracks.push(track);
  }
  if (isRegular) return tracks;
  throw new InputError(
    "The times come at uneven steps, so there is no grid for rows to be absent from. Resample the file to a regular step, or add the rows to it yourself.",
  );
}

function countIn({ gaps }: Absences): number {
  return gaps.reduce((sum, { moments }) => sum + moments.length, 0);
}

function reopen(bytes: Uint8Array, table: Table): Table {
  try {
    return readOwnBytes(bytes, table.layout.options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`With the absent rows inserted, the file would not reopen. ${error.message}`);
  }
}

/** Where each old row is among the times found, or null unless those are just the old and the absent. */
function matchTimes(track: GappedTrack, found: TimeAxis | null): Int32Array | null {
  const { instants, offsets } = track.time;
  if (found?.instants.length !== instants.length + countIn(track)) return null;
  const ownRows = new Int32Array(instants.length);
  let at = 0;
  let gap = 0;
  for (let row = 0; row < instants.length; row++) {
    if (found.instants[at] !== instants[row] || found.offsets?.[at] !== offsets?.[row]) return null;
    ownRows[row] = at++;
    if (track.gaps[gap]?.row !== row) continue;
    for (const { instant } of track.gaps[gap++].moments) {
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

function misread({ name }: Series): InputError {
  return new InputError(
    `Inserting the absent rows would change how ${quoted(name)} or the columns beside it are read. Give every column a heading, and remove those that are not needed.`,
  );
}

function unspellable({ layout }: Table, records: Records, { rows, gaps }: GappedTrack): InputError {
  const row = rows[gaps[0]?.row ?? 0];
  const cells = layout.time.columns.map(({ place }) =>
    records.text(recordAt(place, row), fieldAt(place, row)),
  );
  return new InputError(
    `The absent times cannot be written in the style of ${quoted(cells.join(" "))} so that they read back. Write the file's times like 2024-03-31 14:00.`,
  );
}
