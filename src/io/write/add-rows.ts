import type { Gap } from "../../data/absent-times.ts";
import type { Moment } from "../../data/clock-change.ts";
import type { Dataset } from "../../data/dataset.ts";
import { periodEnds } from "../../data/future-times.ts";
import { longestAxis, withTimes } from "../../data/new-rows.ts";
import type { Series, TimeAxis } from "../../data/series.ts";
import { sameNumbers } from "../../data/series.ts";
import { InputError } from "../../errors.ts";
import { quoted } from "../../phrases.ts";
import { readOwnBytes } from "../read.ts";
import { recordsOf, type Table } from "../table.ts";
import { fieldAt, recordAt, rowCount } from "../text/place.ts";
import type { Records } from "../text/records.ts";
import { type SeriesRows, TimeSpeller } from "../time/time-speller.ts";
import { addLines, type NewLine } from "./new-lines.ts";
import { withCounters } from "./row-counters.ts";
import { createPlacer } from "./row-places.ts";

/** What messages call the rows between the file's own, and those after its last. */
type Kind = "absent" | "new";

/** The rows of one id of a long table, or else of the whole table, and the times to go among them. */
type Addition = SeriesRows & { readonly gaps: readonly Gap[] };

/** Times are spelled to the microsecond. */
const TOLERANCE = 0.001;

/** The table of the file with an empty line for each row that only `dataset` has, or the same table for none. */
export function addRows(table: Table, dataset: Dataset): Table {
  const [{ time, values }] = table.series;
  if (time) return addTimes(addTimes(table, dataset, "absent"), dataset, "new");
  const length = dataset.series[0].values.length - values.length;
  if (length <= 0) return table;
  const row = table.layout.series[0].rows[values.length - 1];
  const lines = Array.from({ length }, (_, order) => ({
    row,
    order,
    model: row,
    time: [],
    id: 0,
    instant: order,
  }));
  return insertLines(table, recordsOf(table), lines, [], "new");
}

function addTimes(table: Table, dataset: Dataset, kind: Kind): Table {
  const { layout } = table;
  const additions = table.series.flatMap(({ time }, index): Addition[] => {
    if (!time || index % layout.columns.length > 0) return [];
    const gaps = gapsBetween(time, dataset.series[index].time ?? time);
    const own = gaps.filter(({ row }) => (row === time.instants.length - 1) === (kind === "new"));
    return [{ time, rows: layout.series[index].rows, gaps: own }];
  });
  if (additions.every(({ gaps }) => gaps.length === 0)) return table;
  const records = recordsOf(table);
  const place = createPlacer(additions, rowCount(layout.columns[0].place));
  const longest = longestAxis(table);
  const lines = additions.flatMap(({ time, rows, gaps }, id) => {
    if (gaps.length === 0) return [];
    const speller = new TimeSpeller(records, layout.time, { time, rows }, periodEnds(time, longest));
    // After a clock change, the zone is spelled as in the latest row that had the same offset.
    const latest = new Map(
      kind === "new" ? Array.from(time.offsets ?? [], (offset, row) => [offset, row]) : [],
    );
    return gaps.flatMap((gap) =>
      gap.moments.map((moment) => ({
        ...place(id, gap, moment.instant),
        model: rows[gap.row],
        time: speller.spell(moment, latest.get(moment.offset) ?? gap.row),
        id,
        instant: moment.instant,
      })),
    );
  });
  return insertLines(table, records, lines, additions, kind);
}

/** The times of `all` that follow a row of `own` and are none of its rows. */
function gapsBetween(own: TimeAxis, all: TimeAxis): Gap[] {
  const gaps: { row: number; moments: Moment[] }[] = [];
  for (let at = 0, next = 0; own !== all && at < all.instants.length; at++) {
    if (all.instants[at] === own.instants[next]) next++;
    else if (next > 0) {
      if (gaps.at(-1)?.row !== next - 1) gaps.push({ row: next - 1, moments: [] });
      gaps[gaps.length - 1].moments.push({ instant: all.instants[at], offset: all.offsets?.[at] ?? 0 });
    }
  }
  return gaps;
}

/** Throws InputError unless the old rows read as they did, and the others are empty and at just the times meant. */
function insertLines(
  table: Table,
  records: Records,
  lines: NewLine[],
  additions: Addition[],
  kind: Kind,
): Table {
  const insert = (added: readonly NewLine[]): Table => {
    const grown = reopen(addLines(table, records, added), table, kind);
    const wanted = additions.map(({ time, gaps }) => withTimes(time, gaps));
    for (const [index, old] of table.series.entries()) {
      const found = grown.series[index];
      if (found?.name !== old.name || grown.series.length !== table.series.length) throw misread(old, kind);
      const id = Math.floor(index / table.layout.columns.length);
      if (old.time && !sameTimes(wanted[id].time, found.time))
        throw unspellable(table, records, additions[id], kind);
      const keepsRows = old.time || (!found.time && found.values.length === old.values.length + added.length);
      if (!keepsRows || !keepsValues(old, found, wanted[id]?.oldRows)) throw misread(old, kind);
    }
    return grown;
  };
  const counted = kind === "new" && withCounters(table, records, lines);
  try {
    if (counted) return insert(counted);
  } catch (error) {
    // Numbers that jump between the blocks of a long table can make a counter pass for a series.
    if (!(error instanceof InputError)) throw error;
  }
  return insert(lines);
}

function reopen(bytes: Uint8Array, table: Table, kind: Kind): Table {
  try {
    return readOwnBytes(bytes, table.layout.options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`With the ${kind} rows, the file would not reopen. ${error.message}`);
  }
}

export function sameTimes(wanted: TimeAxis | null, found: TimeAxis | null): boolean {
  if (!wanted || !found || wanted === found) return wanted === found;
  const matches = (instant: number, row: number) =>
    Math.abs(found.instants[row] - instant) <= TOLERANCE && found.offsets?.[row] === wanted.offsets?.[row];
  return wanted.instants.length === found.instants.length && wanted.instants.every(matches);
}

function keepsValues(old: Series, found: Series, oldRows: Int32Array | undefined): boolean {
  const wanted = new Float64Array(found.values.length).fill(Number.NaN);
  for (let row = 0; row < old.values.length; row++) wanted[oldRows?.[row] ?? row] = old.values[row];
  return found.decimals === old.decimals && sameNumbers(wanted, found.values);
}

function misread({ name }: Series, kind: Kind): InputError {
  return new InputError(
    `The ${kind} rows would change how ${quoted(name)} or the columns beside it are read. Give every column a heading, and remove those that are not needed.`,
  );
}

function unspellable({ layout }: Table, records: Records, { rows, gaps }: Addition, kind: Kind): InputError {
  const row = rows[gaps[0]?.row ?? 0];
  const cells = layout.time.columns.map(({ place }) =>
    records.text(recordAt(place, row), fieldAt(place, row)),
  );
  return new InputError(
    `The ${kind} times cannot be written in the style of ${quoted(cells.join(" "))} so that they read back. Write the file's times like 2024-03-31 14:00.`,
  );
}
