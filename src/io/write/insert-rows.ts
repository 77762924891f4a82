import { type Absences, findAbsences, NONE_ABSENT } from "../../data/absent-times.ts";
import { InputError } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import type { Table } from "../table.ts";
import { openSource } from "../text/encoding.ts";
import { rowCount } from "../text/place.ts";
import { Records } from "../text/records.ts";
import { TimeSpeller, type Track } from "../time/time-speller.ts";
import { readGrown } from "./grown-table.ts";
import { addLines, type NewLine } from "./new-lines.ts";
import { createPlacer } from "./row-places.ts";

type GappedTrack = Track & Absences;

/** Beyond ten new rows for each old one, a mistyped year is likelier than an outage. */
const mostAbsent = (rows: number) => Math.min(LIMITS.newRows, Math.max(1000, 10 * rows));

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
  const place = createPlacer(tracks, rowCount(columns[0].place));
  const lines: NewLine[] = [];
  for (const [index, track] of tracks.entries()) {
    if (track.gaps.length === 0) continue;
    const speller = new TimeSpeller(records, time, track);
    for (const gap of track.gaps) {
      for (const moment of gap.moments) {
        lines.push({
          ...place(index, gap, moment.instant),
          model: track.rows[gap.row],
          time: speller.spell(moment, gap.row),
        });
      }
    }
  }

  const growths = tracks.map((track) => ({ ...track, added: countIn(track) }));
  return readGrown(table, records, addLines(table, records, lines), growths, "absent");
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
