import type { Series } from "../data/series.ts";
import { InputError } from "../errors.ts";
import { counted, quoted } from "../phrases.ts";
import { inSteps, type Progress, stageOf } from "../progress.ts";
import { isCurrent } from "./edition.ts";
import { findBlocks } from "./layout/blocks.ts";
import { buildSeries, timeOrder } from "./layout/build-series.ts";
import { withoutCodes } from "./layout/codes.ts";
import { withoutFlagLines } from "./layout/flag-lines.ts";
import { NO_NUMBERS } from "./layout/header.ts";
import { countRepeats, findGroups, timeBesideIds } from "./layout/long-table.ts";
import { recognise } from "./layout/recognise.ts";
import { Grid } from "./layout/recogniser.ts";
import { warnOfPeriodsAcross } from "./layout/recognisers/cross-table.ts";
import { findDecimalMarks } from "./numbers/decimal-mark.ts";
import { holdsNumbers, isLabel, readNumberColumn } from "./numbers/number-column.ts";
import { withoutQualityCodes } from "./numbers/quality-code.ts";
import type { Encoding } from "./options.ts";
import { checkOptions } from "./options.ts";
import { readSheet } from "./several-tables.ts";
import type { Reading, ReadOptions, Table } from "./table.ts";
import { LABELS } from "./table.ts";
import { type Column, sampleTexts } from "./text/column.ts";
import { detectEncoding, openSource, refuseMarkup } from "./text/encoding.ts";
import { Records } from "./text/records.ts";
import { detectSeparator, nameOfSeparator } from "./text/separator.ts";
import { checkSeries } from "./text/size-limits.ts";
import { findTimes, type RowTimes } from "./time/time-column.ts";
import { describeTimes, timeReading } from "./time/time-reading.ts";

/** Reads delimited text into a table that keeps `bytes` itself. Throws as `readTable` does. */
export function readDelimited(bytes: Uint8Array, given: ReadOptions, onProgress?: Progress): Table {
  const options = checkOptions(given);
  const progress = inSteps(onProgress);
  const warnings: string[] = [];
  const { records: all, encoding } = openRecords(bytes, options, warnings, stageOf(progress, 0.05, 0.3));
  const records = isCurrent(options) ? withoutFlagLines(all, warnings) : all;
  const read = (some: Records, own = options) =>
    readGrid(new Grid(some, own, [...warnings]), bytes, encoding, progress);
  const blocks = isCurrent(options) && options.header !== 0 ? findBlocks(records) : [];
  return blocks.length > 0 ? readSheet(blocks, records, options, read) : read(records);
}

/** One table: its columns, then their times, ids and numbers. */
function readGrid(grid: Grid, bytes: Uint8Array, encoding: Encoding, progress: Progress): Table {
  const { options, warnings } = grid;
  const { separator } = grid.records;
  const found = recognise(grid);
  const { columns, format } = found;
  progress(0.35);

  const times = found.times === undefined ? timesIn(columns, options, warnings) : found.times;
  if (!times && options.time === undefined && !options.headings) warnOfPeriodsAcross(columns, warnings);
  progress(0.5);
  const order = found.order ?? timeOrder(columns[0].rows, times);
  const others = columns.filter((column) => !times?.columns.includes(column));
  const groups = format
    ? found.groups
    : times && findGroups(others, times.instants, order, options, warnings);
  const rowsById = groups?.rows ?? new Map([["", order]]);

  const candidates = others.filter((column) => !column.isShared && !groups?.columns.includes(column));
  const kept = format
    ? candidates
    : seriesAmong(candidates, columns[0], [...rowsById.values()], grid, stageOf(progress, 0.5, 0.8));
  checkSeries(kept.length * (groups?.rows.size ?? 1));
  const dates = times ? sampleTexts(times.columns[0]) : [];
  const { marks, usual } = findDecimalMarks(
    kept,
    { separator, dates },
    format ? { decimal: "point", ...options } : options,
    warnings,
  );
  const numbers = kept.map((column, index) => {
    progress(0.8 + (0.18 * index) / kept.length);
    return readNumberColumn(column, marks[index], options, warnings);
  });
  if (numbers.length === 0) throw new InputError(NO_NUMBERS);

  const { series, places } = buildSeries(
    numbers,
    rowsById,
    times,
    others.filter((column) => !kept.includes(column)),
    options,
  );
  const repeats = times
    ? [...rowsById.values()].reduce((sum, rows) => sum + countRepeats(times.instants, rows), 0)
    : 0;
  if (repeats > 0)
    warnings.push(
      `${counted(repeats, "row")} with the same time as another: all are kept, in the file's order.`,
    );

  const layout = {
    bytes,
    encoding,
    separator,
    options,
    columns: numbers.map((column) => column.layout),
    series: places,
    time: { columns: (times?.columns ?? []).map(asKey), spelling: times?.spelling ?? "" },
    ids: (groups?.columns ?? []).map(asKey),
    format,
  };
  const reading: Reading = {
    encoding,
    separator: nameOfSeparator(separator),
    header: found.header,
    decimal: usual === "," ? "comma" : "point",
    dates: times?.order ?? null,
    time: times?.columns[0].name ?? null,
    ids: (groups?.columns ?? []).map(({ name }) => name).join(),
    ...timeReading(series[0].time),
    columns: columns.map(({ name }) => name),
    missing: [...new Set(layout.columns.flatMap(({ sentinels }) => sentinels))].sort((a, b) => a - b),
  };
  const summary = describeReading(reading, layout, series, times, groups?.columns ?? []);
  progress(1);
  const shape = {
    columns: columns.length,
    isPadded: !format && "cells" in layout.columns[0].place,
    givesValues: isCurrent(options) && "records" in layout.columns[0].place,
    ...(format && { format }),
  };
  return {
    rows: order.length,
    series,
    dayFirst: reading.dates !== "mdy",
    ...(reading.dates && { ordersDates: true }),
    shape,
    warnings,
    summary,
    reading,
    layout,
  };
}

function openRecords(bytes: Uint8Array, options: ReadOptions, warnings: string[], progress: Progress) {
  const encoding = detectEncoding(bytes, options);
  if (!options.encoding && !/^utf|1252$/.test(encoding)) {
    warnings.push(`The text was taken to be ${encoding}. If names look wrong, set the encoding.`);
  }
  const source = openSource(bytes, encoding, options);
  refuseMarkup(source);
  const separator = detectSeparator(source, options);
  const records = new Records(source, separator, Number.POSITIVE_INFINITY, progress);
  return { records, encoding };
}

function timesIn(columns: readonly Column[], options: ReadOptions, warnings: string[]): RowTimes | null {
  const own: string[] = [];
  const dates = findTimes(columns, options, own);
  const counter = dates ? undefined : timeBesideIds(columns, options);
  if (counter)
    warnings.push(`${quoted(counter.name)} counts the rows of each id, and was taken for their time.`);
  else warnings.push(...own);
  return counter ? findTimes(columns, { ...options, time: counter.name }, warnings) : dates;
}

/** The columns of numbers, but for those that only label their rows. */
function seriesAmong(
  candidates: readonly Column[],
  first: Column,
  rowsOfIds: Uint32Array[],
  { records, options, warnings }: Grid,
  progress: Progress,
): readonly Column[] {
  const numeric = withoutQualityCodes(candidates, records.separator, options, warnings).filter(
    (column, index) => {
      progress(index / candidates.length);
      return holdsNumbers(column, warnings);
    },
  );
  const measured = numeric.filter(
    (column) => !isLabel(column, column === first) && !options[LABELS]?.includes(column.name),
  );
  return withoutCodes(measured.length > 0 ? measured : numeric, rowsOfIds, options, warnings);
}

function asKey({ heading, place }: Column) {
  return { heading, place };
}

/** The reader's guesses in one line. */
function describeReading(
  { encoding, separator }: Reading,
  { columns }: Table["layout"],
  series: readonly Series[],
  times: RowTimes | null,
  ids: readonly Column[],
): string {
  const marks = new Set(columns.map(({ mark }) => (mark === "," ? "comma" : "point")));
  const names = (named: readonly Column[]) => named.map(({ name }) => quoted(name)).join(" + ");
  const parts = [
    encoding.toUpperCase().replace("WINDOWS", "Windows"),
    separator === "none" ? "one column" : `${separator}-separated`,
    `decimal ${[...marks].join(" and ")}`,
    times ? `time from ${names(times.columns)}${times.spelling && ` (${times.spelling})`}` : "no time column",
  ];
  if (series[0].time) parts.push(describeTimes(series[0].time));
  if (ids.length > 0) parts.push(`one series per ${names(ids)}`);
  return parts.join(", ");
}
