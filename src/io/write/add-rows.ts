import type { Gap } from "../../data/absent-times.ts";
import type { Dataset } from "../../data/dataset.ts";
import { periodEnds } from "../../data/future-times.ts";
import { longestAxis, withAppendedRows, withGaps } from "../../data/new-rows.ts";
import { sameNumbers, type TimeAxis } from "../../data/series.ts";
import type { Moment } from "../../data/time-zones.ts";
import { InputError, unlessRefused } from "../../errors.ts";
import { quoted } from "../../phrases.ts";
import { readDelimited } from "../read-delimited.ts";
import { recordsOf, type Table } from "../table.ts";
import { rowCount, textAt } from "../text/place.ts";
import type { Records } from "../text/records.ts";
import { TimeSpeller } from "../time/time-speller.ts";
import { addLines, type NewLine } from "./new-lines.ts";
import { withCounters } from "./row-counters.ts";
import { createPlacer } from "./row-places.ts";

/** What messages call the rows between the file's own, and those after its last. */
type Kind = "absent" | "new";

/** Times are spelled to the microsecond. */
const TOLERANCE = 0.001;

/** The table of the file with an empty line for each row that only `dataset` has, or the same table for none. */
export function addRows(table: Table, dataset: Dataset): Table {
  const [{ time, values }] = table.series;
  if (time) return addTimes(addTimes(table, dataset, "absent"), dataset, "new");
  const length = dataset.series[0].values.length - values.length;
  if (length <= 0) return table;
  const row = table.layout.series[0].rows[values.length - 1];
  const line = { row, model: row, time: [], id: 0 };
  const lines = Array.from({ length }, (_, order) => ({ ...line, order, instant: order }));
  return insertLines(table, recordsOf(table), lines, withAppendedRows(table, length), "new");
}

function addTimes(table: Table, dataset: Dataset, kind: Kind): Table {
  const { layout } = table;
  const additions = table.series.flatMap(({ time }, index) => {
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
  const wanted = withGaps(table, new Map(additions.map(({ time, gaps }) => [time, gaps])));
  return insertLines(table, records, lines, wanted, kind);
}

/** The times of `all` that follow a row of `own` and are none of its rows. */
function gapsBetween(own: TimeAxis, all: TimeAxis): Gap[] {
  const gaps: { row: number; moments: Moment[] }[] = [];
  for (let at = 0, next = 0; own !== all && at < all.instants.length; at++) {
    // Rows that were written and read again may differ in the last bit.
    if (Math.abs(all.instants[at] - own.instants[next]) < TOLERANCE / 2) next++;
    else if (next > 0) {
      if (gaps.at(-1)?.row !== next - 1) gaps.push({ row: next - 1, moments: [] });
      gaps[gaps.length - 1].moments.push({ instant: all.instants[at], offset: all.offsets?.[at] ?? 0 });
    }
  }
  return gaps;
}

/** Throws InputError unless the file then reads as `wanted`. */
function insertLines(table: Table, records: Records, lines: NewLine[], wanted: Dataset, kind: Kind): Table {
  const insert = (added: readonly NewLine[]): Table => {
    const grown = reopen(addLines(table, records, added), table, kind);
    for (const [index, { name, time, values, decimals }] of wanted.series.entries()) {
      const found = grown.series[index];
      if (found?.name !== name || grown.series.length !== wanted.series.length) throw misread(name, kind);
      if (!sameTimes(time, found.time))
        throw time ? unspellable(table, records, lines, index, kind) : misread(name, kind);
      if (found.decimals !== decimals || !sameNumbers(values, found.values)) throw misread(name, kind);
    }
    return grown;
  };
  const counted = kind === "new" && withCounters(table, records, lines);
  // Numbers that jump between the blocks of a long table can make a counter pass for a series.
  return (counted && unlessRefused(() => insert(counted))) || insert(lines);
}

function reopen(bytes: Uint8Array, table: Table, kind: Kind): Table {
  try {
    return readDelimited(bytes, table.layout.options);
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

function misread(name: string, kind: Kind): InputError {
  return new InputError(
    `The ${kind} rows would change how ${quoted(name)} or the columns beside it are read. Give every column a heading, and remove those that are not needed.`,
  );
}

function unspellable(
  { layout }: Table,
  records: Records,
  lines: NewLine[],
  series: number,
  kind: Kind,
): InputError {
  const own = lines.find(({ id }) => id === Math.floor(series / layout.columns.length));
  const row = own?.model ?? layout.series[series].rows[0];
  const cells = layout.time.columns.map(({ place }) => textAt(records, place, row));
  return new InputError(
    `The ${kind} times cannot be written in the style of ${quoted(cells.join(" "))} so that they read back. Write the file's times like 2024-03-31 14:00.`,
  );
}
