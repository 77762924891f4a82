import { InputError } from "../errors.ts";
import { counted } from "../phrases.ts";
import { inSteps, type Progress, stageOf } from "../progress.ts";
import { checkOptions } from "./check-options.ts";
import { buildSeries, timeOrder } from "./layout/build-series.ts";
import { warnOfPeriodsAcross } from "./layout/cross-table.ts";
import { findColumns } from "./layout/grid.ts";
import { findHead, NO_NUMBERS } from "./layout/header.ts";
import { countRepeats, findGroups } from "./layout/long-table.ts";
import { findDecimalMarks } from "./numbers/decimal-mark.ts";
import { holdsNumbers, isLabel, readNumberColumn } from "./numbers/number-column.ts";
import { summarise } from "./summary.ts";
import type { Reading, ReadOptions, Table } from "./table.ts";
import { type Column, sampleTexts } from "./text/column.ts";
import { detectEncoding, openSource } from "./text/encoding.ts";
import { Records } from "./text/records.ts";
import { detectSeparator, nameOfSeparator } from "./text/separator.ts";
import { checkSeries } from "./text/size-limits.ts";
import { findTimes } from "./time/time-column.ts";

/** Reads delimited text. Throws InputError, or AmbiguityError where an option has to settle the reading. */
export function readTable(bytes: Uint8Array, options: ReadOptions = {}, onProgress?: Progress): Table {
  const table = readOwnBytes(bytes, checkOptions(options), inSteps(onProgress));
  // A copy, so that the caller may reuse or transfer its buffer.
  return { ...table, layout: { ...table.layout, bytes: new Uint8Array(bytes) } };
}

/** Reads with options that are already checked, into a table that keeps `bytes` itself. */
export function readOwnBytes(bytes: Uint8Array, options: ReadOptions, progress: Progress = () => {}): Table {
  const warnings: string[] = [];
  const encoding = detectEncoding(bytes, options.encoding);
  if (!options.encoding && !/^utf|1252$/.test(encoding)) {
    warnings.push(`The text was taken to be ${encoding}. If names look wrong, set the encoding.`);
  }
  const source = openSource(bytes, encoding);
  refuseMarkup(source.units.slice(source.start, source.start + 200));
  const separator = detectSeparator(source, options);
  const records = new Records(source, separator, Number.POSITIVE_INFINITY, stageOf(progress, 0.05, 0.3));
  const head = findHead(records, options.header, warnings);
  const columns = findColumns(records, head, options, warnings);
  progress(0.35);

  const times = findTimes(columns, options, warnings);
  if (!times && options.time === undefined) warnOfPeriodsAcross(columns, warnings);
  progress(0.5);
  const order = timeOrder(columns[0].rows, times);
  const others = columns.filter((column) => !times?.columns.includes(column));
  const groups = times && others.length > 1 ? findGroups(others, times.instants, order) : null;

  const numeric = others.filter((column, index) => {
    progress(0.5 + (0.3 * index) / others.length);
    return !column.isShared && !groups?.columns.includes(column) && holdsNumbers(column, warnings);
  });
  const measured = numeric.filter((column) => !isLabel(column, column === columns[0]));
  const kept = measured.length > 0 ? measured : numeric;
  checkSeries(kept.length * (groups?.rows.size ?? 1));
  const dates = times ? sampleTexts(times.columns[0]) : [];
  const { marks, usual } = findDecimalMarks(kept, { separator, dates }, options, warnings);
  const numbers = kept.map((column, index) => {
    progress(0.8 + (0.18 * index) / kept.length);
    return readNumberColumn(column, marks[index], options.missing, warnings);
  });
  if (numbers.length === 0) throw new InputError(NO_NUMBERS);

  const rowsById = groups?.rows ?? new Map([["", order]]);
  const { series, places } = buildSeries(numbers, rowsById, times);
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
  };
  const reading: Reading = {
    encoding,
    separator: nameOfSeparator(separator),
    header: head.names ? records.line(head.headerRecord) : 0,
    decimal: usual === "," ? "comma" : "point",
    dates: times?.order ?? null,
    time: times?.columns[0].name ?? null,
    columns: columns.map(({ name }) => name),
    missing: [...new Set(layout.columns.flatMap(({ sentinels }) => sentinels))].sort((a, b) => a - b),
  };
  const summary = summarise(layout, series, times, groups?.columns ?? []);
  progress(1);
  const shape = { columns: columns.length, timeAcross: !("records" in layout.columns[0].place) };
  return {
    rows: order.length,
    series,
    dayFirst: reading.dates !== "mdy",
    shape,
    warnings,
    summary,
    reading,
    layout,
  };
}

function asKey({ heading, place }: Column) {
  return { heading, place };
}

export function refuseMarkup(head: string): void {
  if (/^\s*(?:\{\s*"|\[\s*[[{]|<(?:\?xml|!doctype|html|table))/i.test(head)) {
    throw new InputError(
      "The file is JSON, XML or a web page, not a table of text. Export the data as CSV and open that.",
    );
  }
}
