import type { Absences } from "../../data/absent-times.ts";
import { futureTimes } from "../../data/future-times.ts";
import type { Series } from "../../data/series.ts";
import { InputError } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import { grouped } from "../../phrases.ts";
import type { Table } from "../table.ts";
import { openSource } from "../text/encoding.ts";
import { rowCount } from "../text/place.ts";
import { Records } from "../text/records.ts";
import { TimeSpeller, type Track } from "../time/time-speller.ts";
import { type Growth, readGrown } from "./grown-table.ts";
import { addLines, type NewLine } from "./new-lines.ts";
import { findCounters } from "./row-counters.ts";
import { createPlacer } from "./row-places.ts";

type DatedGrowth = Growth & Track & Absences;

/** `instant` orders the lines for their counters; without times, any rising number does. */
type AppendedLine = NewLine & { readonly track: number; readonly instant: number };

/**
 * The table with `count` rows of missing values after each series' latest time, or the same table for none.
 * Throws InputError rather than return a file that would reopen to anything else.
 */
export function appendRows(table: Table, count: number): Table {
  checkRoom(table, count);
  if (count === 0) return table;
  const { bytes, encoding, separator, series: places } = table.layout;
  const records = new Records(openSource(bytes, encoding), separator);
  const dated = table.series[0].time && findTracks(table, count);
  const growths = dated ?? [{ time: null, rows: places[0].rows, gaps: [], added: count }];
  const lines = dated ? datedLines(table, records, dated) : undatedLines(places[0].rows, count);
  const grow = (added: readonly NewLine[]): Table => {
    const grown = readGrown(table, records, addLines(table, records, added), growths, "new");
    const series = grown.series.map((found, index) => withAppended(table.series[index], found, count));
    return { ...grown, series };
  };

  const counters = [...findCounters(table, records, growths)];
  if (counters.length === 0) return grow(lines);
  const counted = lines
    .toSorted((a, b) => a.instant - b.instant)
    .map((line) => ({ ...line, cells: new Map(counters.map(([field, next]) => [field, next(line.track)])) }));
  try {
    return grow(counted);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // Numbers that jump between the blocks of a long table can make a counter pass for a series.
    return grow(lines);
  }
}

function checkRoom({ rows, series, layout, reading }: Table, count: number): void {
  if (!Number.isInteger(count) || count < 0) {
    throw new InputError(`${count} rows cannot be appended. Give a whole number, 0 or more.`);
  }
  if (count > 0 && !("records" in layout.columns[0].place)) {
    throw new InputError(
      "The file has its times across the page, so rows cannot be appended for new ones. Transpose it to one row per time.",
    );
  }
  const [room, limit] = (
    [
      [LIMITS.newRows, `${grouped(LIMITS.newRows)} new rows`],
      [LIMITS.rows - rows, `${grouped(LIMITS.rows)} rows`],
      [LIMITS.cells / reading.columns.length - rows, `${grouped(LIMITS.cells)} cells`],
    ] as const
  ).reduce((least, other) => (other[0] < least[0] ? other : least));
  const most = Math.max(0, Math.floor(room / (series.length / layout.columns.length)));
  if (count <= most) return;
  throw new InputError(`The file would pass the limit of ${limit}. Append at most ${grouped(most)}.`);
}

/** One track for each id of a long table, or else one in all. Its future is a gap after its last row. */
function findTracks({ series, layout }: Table, count: number): DatedGrowth[] {
  const tracks = series.flatMap(({ time }, index) =>
    time && index % layout.columns.length === 0 ? [{ time, rows: layout.series[index].rows }] : [],
  );
  const longest = tracks.reduce((best, other) => (other.rows.length > best.rows.length ? other : best));
  return tracks.map(({ time, rows }) => {
    const future = futureTimes(time, count, longest.time);
    if (!future) {
      throw new InputError(
        "The file has a single time, so nothing shows its step. Add a row for the next time.",
      );
    }
    const gaps = [{ row: rows.length - 1, moments: future.moments }];
    return { time, rows, gaps, added: count, endOf: future.endOf };
  });
}

function datedLines({ layout }: Table, records: Records, tracks: readonly DatedGrowth[]): AppendedLine[] {
  const place = createPlacer(tracks, rowCount(layout.columns[0].place));
  return tracks.flatMap((own, track) => {
    const speller = new TimeSpeller(records, layout.time, own);
    const [gap] = own.gaps;
    // After a clock change, the zone is spelled as in the latest row that had the same offset.
    const models = new Map<number, number>();
    for (const [row, offset] of own.time.offsets?.entries() ?? []) models.set(offset, row);
    return gap.moments.map((moment) => ({
      ...place(track, gap, moment.instant),
      model: own.rows[gap.row],
      time: speller.spell(moment, models.get(moment.offset) ?? gap.row),
      track,
      instant: moment.instant,
    }));
  });
}

function undatedLines(rows: Uint32Array, count: number): AppendedLine[] {
  const row = rows[rows.length - 1];
  return Array.from({ length: count }, (_, order) => ({
    row,
    order,
    model: row,
    time: [],
    track: 0,
    instant: order,
  }));
}

/** Appended rows have indexes of their own, which count on from the file's. */
function withAppended(old: Series, { name, values, decimals, time }: Series, count: number): Series {
  const series = { name, values, decimals, time, appended: (old.appended ?? 0) + count };
  if (!old.ownRows) return series;
  const ownRows = new Int32Array(old.ownRows.length + count);
  ownRows.set(old.ownRows);
  for (let i = 0; i < count; i++) ownRows[old.ownRows.length + i] = old.values.length + i;
  return { ...series, ownRows };
}
