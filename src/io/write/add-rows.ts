import type { Gap } from "../../data/absent-times.ts";
import type { Dataset } from "../../data/dataset.ts";
import { withSeries } from "../../data/dataset.ts";
import { periodEnds } from "../../data/future-times.ts";
import { longestAxis, withEmptyRows, withGaps } from "../../data/new-rows.ts";
import { sameNumbers, type TimeAxis } from "../../data/series.ts";
import type { Moment } from "../../data/time-zones.ts";
import { InputError, unlessRefused } from "../../errors.ts";
import { quoted } from "../../phrases.ts";
import { readDelimited } from "../read-delimited.ts";
import type { ReadOptions } from "../table.ts";
import { LABELS, recordsOf, type Table } from "../table.ts";
import { fieldAt, recordAt, textAt } from "../text/place.ts";
import type { Records } from "../text/records.ts";
import { TimeSpeller } from "../time/time-speller.ts";
import type { NewTime } from "./new-cells/whole-lines.ts";
import { wholeLines } from "./new-cells/whole-lines.ts";
import { addColumns } from "./new-columns.ts";
import { addLines, linesOf, type NewLine } from "./new-lines.ts";
import { withCounters } from "./row-counters.ts";

/** What messages call the rows between the file's own, and those after its last. */
type Kind = "absent" | "new";

/** Reads a file with new rows. Throws InputError unless it has just those that were asked for. */
type Check = (bytes: Uint8Array, labels?: readonly string[]) => Table;

/** Times are spelled to the microsecond. */
const TOLERANCE = 0.001;

/**
 * The table of the file with an empty line or column for each row that only `dataset` has, or the same table for
 * none. A cross table gains whole lines or columns, and so perhaps more rows than that.
 */
export function addRows(table: Table, dataset: Dataset, remarks: string[]): Table {
  const [{ time, values }] = table.series;
  if (time) return addTimes(addTimes(table, dataset, "absent", remarks), dataset, "new", remarks);
  const length = dataset.series[0].values.length - values.length;
  if (length <= 0) return table;
  const records = recordsOf(table);
  const { place } = table.layout.columns[0];
  const index = values.length - 1;
  const times = Array.from({ length }, (_, instant) => ({ id: 0, index, instant, offset: 0, texts: [] }));
  const check: Check = checker(table, withEmptyRows(table, length), "new");
  if ("fields" in place) {
    const header = records.recordOnLine(table.reading.header);
    const [before, last] = [index - 1, index].map((row) => records.text(header, place.fields[row]));
    const headed = times.map((one, i) => ({ ...one, texts: [countedOn(before, last, i + 1)] }));
    return check(addColumns(table, records, [header], headed));
  }
  return withLines(table, records, [], times, "new", check, remarks);
}

/** A heading such as d_90 or "Week 8 (2 m)", so many steps on. The heading before shows which number counts. */
function countedOn(before: string, last: string, steps: number): string {
  const earlier = before.split(/(\d+)/);
  return last
    .split(/(\d+)/)
    .map((piece, i) => {
      const step = i % 2 === 1 ? +piece - +earlier[i] : 0;
      return step ? String(+piece + steps * step).padStart(piece.length, "0") : piece;
    })
    .join("");
}

function addTimes(table: Table, dataset: Dataset, kind: Kind, remarks: string[]): Table {
  const { layout } = table;
  const additions = table.series.flatMap(({ time }, index) => {
    if (!time || index % layout.columns.length > 0) return [];
    const placed = dataset.series[index].time ?? time;
    const gaps = gapsBetween(time, placed);
    const own = gaps.filter(({ row }) => (row === time.instants.length - 1) === (kind === "new"));
    return [{ time, placed, rows: layout.series[index].rows, gaps: own }];
  });
  if (additions.every(({ gaps }) => gaps.length === 0)) return table;
  const records = recordsOf(table);
  const longest = longestAxis(table);
  const times = additions.flatMap(({ time, placed, rows, gaps }, id) => {
    if (gaps.length === 0) return [];
    const speller = new TimeSpeller(records, layout.time, { time, rows }, periodEnds(time, longest));
    // After a clock change, the zone is spelled as in the latest row that had the same offset.
    const latest = new Map(
      kind === "new" ? Array.from(time.offsets ?? [], (offset, row) => [offset, row]) : [],
    );
    return gaps.flatMap(({ row, moments }) =>
      moments.map((moment) => ({
        ...moment,
        id,
        index: row,
        placed,
        texts: speller.spell(moment, latest.get(moment.offset) ?? row),
      })),
    );
  });
  const wanted = withGaps(table, new Map(additions.map(({ time, gaps }) => [time, gaps])));
  return placeTimes(table, records, times, kind, checker(table, wanted, kind), remarks);
}

/** Each time column runs down the page or across it, and a cross table has some of each. */
function placeTimes(
  table: Table,
  records: Records,
  times: NewTime[],
  kind: Kind,
  check: Check,
  remarks: string[],
): Table {
  const { columns, time, series } = table.layout;
  const values = columns[0].place;
  const isAcross = time.columns.map((one) => recordAt(one.place, 0) < recordAt(values, 0));
  const fields = time.columns.map((one, i) => (isAcross[i] ? -1 : fieldAt(one.place, 0)));
  const timeRecords = time.columns.map((one, i) => (isAcross[i] ? recordAt(one.place, 0) : -1));
  if ("records" in values) return withLines(table, records, fields, times, kind, check, remarks);
  if ("fields" in values) return check(addColumns(table, records, timeRecords, times));

  // One line or column serves all the times that it is the first to name. Years are always the outer part.
  const gainsColumns = time.columns.some(({ heading }, i) => isAcross[i] && heading === "Year");
  const keyOf = (id: number, texts: readonly string[]) =>
    JSON.stringify([gainsColumns || id, texts.filter((_, i) => isAcross[i] === gainsColumns)]);
  const known = new Set(
    series.flatMap(({ rows }, id) =>
      Array.from(rows, (row) =>
        keyOf(
          id,
          time.columns.map((one) => textAt(records, one.place, row)),
        ),
      ),
    ),
  );
  const firsts = times.filter(({ id, texts }) => known.size < known.add(keyOf(id, texts)).size);
  if (firsts.length === 0) throw unspellable(table, 0, kind);
  if (gainsColumns) return check(addColumns(table, records, timeRecords, firsts));
  return withLines(table, records, fields, firsts, kind, check, remarks);
}

function withLines(
  table: Table,
  records: Records,
  timeFields: readonly number[],
  times: readonly NewTime[],
  kind: Kind,
  check: Check,
  remarks: string[],
): Table {
  const own = linesOf(table);
  const lines = wholeLines(table, records, own, timeFields, times);
  const counted = kind === "new" && withCounters(records, own, lines);
  // Months 1 to 12 pass for a row counter until they start again.
  const labels = table.reading.columns.filter((_, field) => {
    const cell = lines[0].cells.get(field);
    return "records" in table.layout.columns[0].place && typeof cell === "string" && cell !== "";
  });
  const insert = (added: readonly NewLine[]) => check(addLines(table, records, own, added), labels);
  const keys = new Set([...timeFields, ...table.layout.ids.map(({ place }) => fieldAt(place, 0))]);
  const bare = (line: NewLine) => ({
    ...line,
    cells: new Map([...line.cells].filter(([field]) => keys.has(field))),
  });
  // Numbers that jump between the blocks of a long table can make a counter pass for a series, and labels without
  // values a footnote.
  const whole = (counted && unlessRefused(() => insert(counted))) || unlessRefused(() => insert(lines));
  if (whole) return whole;
  remarks.push(
    `The ${kind} rows have only their times, ids and values, since their other cells would change how the file is read.`,
  );
  return insert(lines.map(bare));
}

/** The times of `all` that follow a row of `own` and are none of its rows. */
function gapsBetween(own: TimeAxis, all: TimeAxis): Gap[] {
  const gaps: { row: number; moments: Moment[] }[] = [];
  for (let at = 0, next = 0; own !== all && at < all.instants.length; at++) {
    // Rows that were written and read again may differ in the last bit.
    while (own.instants[next] < all.instants[at] - TOLERANCE) next++;
    if (Math.abs(all.instants[at] - own.instants[next]) < TOLERANCE / 2) next++;
    else if (next > 0) {
      if (gaps.at(-1)?.row !== next - 1) gaps.push({ row: next - 1, moments: [] });
      gaps[gaps.length - 1].moments.push({ instant: all.instants[at], offset: all.offsets?.[at] ?? 0 });
    }
  }
  return gaps;
}

/** `dataset` with missing values for the cells that complete a cross table's new lines or columns. */
export function padded(dataset: Dataset, { layout, series }: Table): Dataset {
  if (!("cells" in layout.columns[0].place)) return dataset;
  const gaps = dataset.series.flatMap(({ time }, index) =>
    time ? [[time, gapsBetween(time, series[index]?.time ?? time)] as const] : [],
  );
  return withGaps(
    withSeries(
      dataset,
      dataset.series.map((one) => ({ ...one, ownRows: undefined })),
    ),
    new Map(gaps),
  );
}

function checker(table: Table, wanted: Dataset, kind: Kind): Check {
  return (bytes, labels = []) => {
    const { options } = table.layout;
    const grown = reopen(bytes, { ...options, [LABELS]: [...(options[LABELS] ?? []), ...labels] }, kind);
    for (const [index, { name, time, values, decimals }] of padded(wanted, grown).series.entries()) {
      const found = grown.series[index];
      if (found?.name !== name || grown.series.length !== wanted.series.length) throw misread(name, kind);
      if (!sameTimes(time, found.time)) throw time ? unspellable(table, index, kind) : misread(name, kind);
      if (found.decimals !== decimals || !sameNumbers(values, found.values)) throw misread(name, kind);
    }
    return grown;
  };
}

function reopen(bytes: Uint8Array, options: ReadOptions, kind: Kind): Table {
  try {
    return readDelimited(bytes, options);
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

function unspellable(table: Table, series: number, kind: Kind): InputError {
  const { rows } = table.layout.series[series];
  const records = recordsOf(table);
  const cells = table.layout.time.columns.map(({ place }) => textAt(records, place, rows[rows.length - 1]));
  return new InputError(
    `The ${kind} times cannot be written in the style of ${quoted(cells.join(" "))} so that they read back. Write the file's times like 2024-03-31 14:00.`,
  );
}
