import { InputError } from "../errors.ts";
import { checkOptions } from "./check-options.ts";
import { findDecimalMarks } from "./decimal-mark.ts";
import { detectEncoding, openSource } from "./encoding.ts";
import { type Column, findColumns, sampleTexts, uniqueNames } from "./grid.ts";
import { findHead, NO_NUMBERS } from "./header.ts";
import { countRepeats, findGroups } from "./long-table.ts";
import { holdsNumbers, isLabel, type NumberColumn, readNumberColumn } from "./number-column.ts";
import { counted } from "./phrases.ts";
import { inSteps, type Progress, stageOf } from "./progress.ts";
import { Records } from "./records.ts";
import { detectSeparator, nameOfSeparator } from "./separator.ts";
import type { Series, TimeAxis } from "./series.ts";
import { summarise } from "./summary.ts";
import type { Reading, ReadOptions, Table } from "./table.ts";
import { findTimes } from "./time-column.ts";

/** Reads delimited text. Throws InputError, or AmbiguityError where an option has to settle the reading. */
export function readTable(bytes: Uint8Array, given: ReadOptions = {}, onProgress?: Progress): Table {
  const options = checkOptions(given);
  const progress = inSteps(onProgress);
  const warnings: string[] = [];
  const encoding = detectEncoding(bytes, options.encoding);
  if (!options.encoding && !/^utf|1252$/.test(encoding)) {
    warnings.push(`The text was taken to be ${encoding}. If names look wrong, set the encoding.`);
  }
  const source = openSource(bytes, encoding);
  refuseMarkup(source.units.slice(source.start, source.start + 200));
  const separator = detectSeparator(source, options);
  const records = new Records(source, separator, Number.POSITIVE_INFINITY, stageOf(progress, 0.05, 0.4));
  const head = findHead(records, options.header, warnings);
  const columns = findColumns(records, head, warnings);
  progress(0.45);

  const times = findTimes(columns, options, warnings);
  progress(0.6);
  const order = timeOrder(columns[0].rows, times);
  const others = columns.filter((column) => !times?.columns.includes(column));
  const groups = times && others.length > 1 ? findGroups(others, times.instants, order) : null;

  const numeric = others.filter(
    (column) => !groups?.columns.includes(column) && holdsNumbers(column, warnings),
  );
  const measured = numeric.filter((column) => !isLabel(column, column === columns[0]));
  const kept = measured.length > 0 ? measured : numeric;
  const dates = times ? sampleTexts(times.columns[0]) : [];
  const { marks, usual } = findDecimalMarks(kept, { separator, dates }, options, warnings);
  const numbers = kept.map((column, index) => {
    progress(0.6 + (0.35 * index) / kept.length);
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

  // A copy, so that the caller may reuse or transfer its buffer.
  const layout = {
    bytes: new Uint8Array(bytes),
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
  return { rows: order.length, series, warnings, summary, reading, layout };
}

function asKey({ heading, place }: Column) {
  return { heading, place };
}

function refuseMarkup(head: string): void {
  if (/^\s*(?:\{\s*"|\[\s*[[{]|<(?:\?xml|!doctype|html|table))/i.test(head)) {
    throw new InputError(
      "The file is JSON, XML or a web page, not a table of text. Export the data as CSV and open that.",
    );
  }
}

/** The rows that have a time, earliest first; rows with the same time keep the file's order. */
function timeOrder(rows: number, time: TimeAxis | null): Uint32Array {
  const all = new Uint32Array(rows).map((_, row) => row);
  if (!time) return all;
  const { instants } = time;
  const order = all.filter((row) => !Number.isNaN(instants[row]));
  if (order.every((row, i) => i === 0 || instants[row] >= instants[order[i - 1]])) return order;
  if (order.every((row, i) => i === 0 || instants[row] < instants[order[i - 1]])) return order.reverse();
  return order.sort((a, b) => instants[a] - instants[b] || a - b);
}

function buildSeries(
  numbers: readonly NumberColumn[],
  rowsById: ReadonlyMap<string, Uint32Array>,
  times: TimeAxis | null,
) {
  const series: Series[] = [];
  const places: { column: number; rows: Uint32Array }[] = [];
  for (const [id, rows] of rowsById) {
    const pick = (values: ArrayLike<number>) => new Float64Array(rows.length).map((_, i) => values[rows[i]]);
    const time = times && {
      instants: pick(times.instants),
      offsets: times.offsets && new Int16Array(pick(times.offsets)),
    };
    for (const [column, { name, values, decimals }] of numbers.entries()) {
      const label = id === "" ? name : numbers.length === 1 ? id : `${id} / ${name}`;
      series.push({ name: label, values: pick(values), decimals, time });
      places.push({ column, rows });
    }
  }
  const names = uniqueNames(series.map(({ name }) => name));
  return { series: series.map((one, index) => ({ ...one, name: names[index] })), places };
}
