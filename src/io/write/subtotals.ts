import { DAY, monthNumber } from "../../data/calendar.ts";
import { periodClock } from "../../data/series.ts";
import { changedRows } from "../../data/spans.ts";
import { bisect } from "../../math/bisect.ts";
import { groupBy } from "../../math/vector.ts";
import { counted, listed, quoted } from "../../phrases.ts";
import { isCurrent } from "../edition.ts";
import { spanOf } from "../layout/subtotals.ts";
import { isTotalLabel } from "../layout/vocabulary.ts";
import { formatNumber } from "../numbers/format-number.ts";
import { readNumberCell } from "../numbers/number-cell.ts";
import { learnStyle, writtenNumber } from "../numbers/number-style.ts";
import { readDelimited } from "../read-delimited.ts";
import { type ColumnLayout, recordsOf, type Table } from "../table.ts";
import { quoteField, quotesNeedlessly } from "../text/fields.ts";
import { fieldAt, recordAt, textAt } from "../text/place.ts";
import type { Records } from "../text/records.ts";
import { readCodedPeriod, readPeriod } from "../time/date.ts";
import { Splicer } from "./splicer.ts";

/** The cells of a changed series along one line or down one field, in the file's order, and the subtotals among them. */
interface Lane {
  readonly column: ColumnLayout;
  readonly decimals: number;
  readonly before: readonly number[];
  readonly after: readonly number[];
  /** How many of the cells make a month; NaN where they are days or weeks. */
  readonly perMonth: number;
  /** Each cell's `monthNumber`. */
  readonly months: readonly number[];
  readonly subtotals: readonly Subtotal[];
}

interface Subtotal {
  readonly label: string;
  readonly span: number;
  readonly record: number;
  readonly field: number;
  /** How many of the lane's cells come before it. */
  readonly at: number;
}

/** By record, or by field with time across the page. */
type Labels = [position: number, label: string][];
type Range = readonly [from: number, to: number];

/**
 * `edited`, an export of `table` with the same rows, with the subtotals among its periods brought up to date. Only
 * those that were the sum of their periods are, and none in a `workbook`. A remark says what became of them.
 */
export function updateSubtotals(
  table: Table,
  edited: Table,
  workbook: Table["workbook"],
  remarks: string[],
): Table {
  const mayWrite = !workbook;
  if (!isCurrent(table.layout.options) || table.layout.format || edited === table) return edited;
  const records = recordsOf(edited);
  const { labels, areFooter } = labelsOf(table, records);
  remarks.push(...staleTotalsAcross(table, edited, records));
  if (labels.length === 0) return edited;
  if (areFooter) {
    // Formulas have their own remark.
    if (!workbook?.hasFormulas)
      remarks.push(
        `The file's ${listed([...new Set(labels.map(([, label]) => label))])} stays as it was, and does not count the edits.`,
      );
    return edited;
  }
  const found = new Map(edited.series.map(({ name, values }) => [name, values]));
  const lanes = table.series.flatMap(({ name, values }, index) =>
    lanesOf(table, index, found.get(name) ?? values.map(() => Number.NaN), labels, records),
  );
  const updates: { column: ColumnLayout; subtotal: Subtotal; value: number }[] = [];
  const stale: Subtotal[] = [];
  for (const lane of lanes) {
    const { column, before, after, decimals } = lane;
    const valueIn = ({ record, field }: Subtotal) =>
      readNumberCell(records.text(record, field), { ...column, unit: "" }, 0).value;
    // A total of figures that were rounded for show may be off by their rounding.
    const slack = ([from, to]: Range) => 10 ** -decimals * (decimals > 0 ? Math.sqrt(to - from) : 1e-3);
    const sums = (value: number) => (range: Range) =>
      Math.abs(sumOver(before, range) - value) <= slack(range);
    const dated = lane.subtotals.map((subtotal) => datedRange(subtotal, lane));
    // "Q1 2023" may be a fiscal quarter, unless some such label sums the calendar's.
    const civilSpans = new Set(
      lane.subtotals.filter((one, i) => dated[i].some(sums(valueIn(one)))).map(({ span }) => span),
    );
    for (const [index, subtotal] of lane.subtotals.entries()) {
      const value = valueIn(subtotal);
      const isCivil = dated[index].length > 0 && civilSpans.has(subtotal.span);
      const ranges = isCivil ? dated[index] : [...dated[index], ...rangesOf(subtotal, lane)];
      const summed = ranges.find(sums(value));
      const [from, to] = summed ?? ranges[0] ?? [0, 0];
      if (Number.isNaN(value) || before.slice(from, to).every((old, i) => Object.is(old, after[from + i])))
        continue;
      if (!summed || !mayWrite) stale.push(subtotal);
      else {
        const updated = +(value + sumOver(after, summed) - sumOver(before, summed)).toPrecision(14);
        if (updated !== value)
          updates.push({ column, subtotal, value: +updated.toFixed(Math.min(100, decimals + 6)) });
      }
    }
  }
  const where = ({ label, record }: Subtotal) => `first ${quoted(label)} on line ${records.line(record)}`;
  if (stale.length > 0) {
    const reason = mayWrite ? "as they were not the sums of their periods" : "unless they are formulas";
    remarks.push(
      `The edits leave ${counted(stale.length, "subtotal")} out of date, ${reason} (${where(stale[0])}).`,
    );
  }
  if (updates.length === 0) return edited;
  remarks.push(`Brought ${counted(updates.length, "subtotal")} up to date (${where(updates[0].subtotal)}).`);
  return readDelimited(rewriteOthers(edited, updates), edited.layout.options);
}

function sumOver(values: readonly number[], [from, to]: Range): number {
  return values.slice(from, to).reduce((sum, value) => sum + (value || 0), 0);
}

/** With time across the page: a remark on the lines of totals over the series that the edits have left behind. */
function staleTotalsAcross(table: Table, edited: Table, records: Records): string[] {
  const { layout, series, reading, workbook } = table;
  if (!("fields" in layout.columns[0].place) || workbook?.hasFormulas) return [];
  const changed = layout.series.flatMap(({ column }, index) =>
    changedRows(series[index].values, edited.series[index].values).length > 0
      ? recordAt(layout.columns[column].place, 0)
      : [],
  );
  const stale: string[] = [];
  const end = layout.block?.[1] ?? records.count;
  for (let record = records.recordOnLine(reading.header) + 1; record < end; record++) {
    const label = records.text(record, 0);
    if (isTotalLabel(label) && !changed.includes(record)) stale.push(label);
  }
  return stale.length > 0 && changed.length > 0
    ? [`Totals over several lines are not recalculated: ${listed(stale)} stays as it was.`]
    : [];
}

/** The months that a label spans. Outside the series, 2021KW01 is a quarter. */
function monthsIn(label: string): number {
  const coded = readCodedPeriod(label)?.length;
  return coded === "year" ? 12 : coded === "half" ? 6 : coded === "quarter" ? 3 : spanOf(label);
}

/** The cells within the calendar's year, half or quarter that the label names, if it names one. */
function datedRange({ label, span }: Subtotal, { months }: Lane): Range[] {
  if (/FY/i.test(label)) return [];
  const start = /^\d{4}$/.test(label)
    ? Date.UTC(+label, 0)
    : (readCodedPeriod(label) ?? readPeriod(label, { order: "dmy", pivot: 50, weeks: false }))?.start;
  const first = monthNumber(start ?? Number.NaN);
  const isWithin = (month: number) => month >= first && month < first + span;
  const [from, to] = [months.findIndex(isWithin), months.findLastIndex(isWithin) + 1];
  return from >= 0 && months.slice(from, to).every(isWithin) ? [[from, to]] : [];
}

/** The cells that a subtotal may sum by its place, the likeliest first. */
function rangesOf({ label, span, at }: Subtotal, { before: { length }, perMonth, subtotals }: Lane): Range[] {
  const peers = subtotals.filter((other) => other.span >= span).map((other) => other.at);
  const [since, until] = [
    peers.findLast((other) => other < at) ?? 0,
    peers.find((other) => other > at) ?? length,
  ];
  const size = span * perMonth;
  const ranges: Range[] = [];
  if (Number.isFinite(size)) {
    // Subtotals that stand together, before or after all the periods, follow the order of theirs.
    const together = subtotals.filter((other) => other.at === at && other.span === span);
    const place = together.findIndex((other) => other.label === label);
    const start = at === 0 ? place * size : at - (together.length - place) * size;
    const above: Range[] = [
      [Math.max(since, at - size), at],
      [since, Math.min(at, since + size)],
    ];
    const below: Range[] = [
      [at, Math.min(until, at + size)],
      [Math.max(at, until - size), until],
    ];
    if (together.length > 1) ranges.push([Math.max(0, start), start + size]);
    else ranges.push(...(subtotals[0].at === 0 ? [...below, ...above] : [...above, ...below]));
  } else {
    ranges.push([since, at], [at, until], [0, at], [at, length]);
    for (const other of subtotals) ranges.push([other.at, at]);
  }
  return ranges.filter(([from, to]) => to > from);
}

function lanesOf(table: Table, index: number, after: Float64Array, labels: Labels, records: Records): Lane[] {
  const { layout, series } = table;
  const { values, time, decimals } = series[index];
  if (changedRows(values, after).length === 0) return [];
  const { rows } = layout.series[index];
  const column = layout.columns[layout.series[index].column];
  const { place } = column;
  const isDown = "records" in place;
  const [laneAt, positionAt] = isDown ? [fieldAt, recordAt] : [recordAt, fieldAt];
  const hasOwnIds = (record: number) =>
    layout.ids.every((id) =>
      ["", textAt(records, id.place, rows[0])].includes(records.text(record, fieldAt(id.place, 0))),
    );
  const own = labels.filter(([position]) => !isDown || hasOwnIds(position));
  const months = time ? Math.round(shortestStep(time.instants) / DAY / 30.4) : 0;
  const inFileOrder = [...rows.keys()].sort((a, b) => rows[a] - rows[b]);
  return [...groupBy(inFileOrder, (i) => laneAt(place, rows[i]))].map(([lane, cells]) => ({
    column,
    decimals,
    before: cells.map((i) => values[i]),
    after: cells.map((i) => after[i]),
    perMonth: months > 0 ? 1 / months : Number.NaN,
    months: time ? cells.map((i) => monthNumber(periodClock(time, i))) : [],
    subtotals: own.map(([position, label]) => ({
      label,
      span: monthsIn(label),
      record: isDown ? position : lane,
      field: isDown ? lane : position,
      at: bisect(0, cells.length, (i) => positionAt(place, rows[cells[i]]) > position),
    })),
  }));
}

function shortestStep(instants: Float64Array): number {
  return Math.min(...instants.subarray(1, 13).map((instant, i) => instant - instants[i]));
}

/** The subtotals' labels. Totals that follow all the periods, with no other subtotal, are a footer. */
function labelsOf({ layout, reading }: Table, records: Records): { labels: Labels; areFooter: boolean } {
  const { place } = layout.columns[0];
  const [from, to] = layout.block ?? [0, records.count];
  const header = reading.header > 0 ? records.recordOnLine(reading.header) : from - 1;
  const isDown = "records" in place;
  const isPeriod = new Uint8Array(isDown ? to : records.width(header));
  for (const { column, rows } of layout.series)
    if (column === 0) for (const row of rows) isPeriod[(isDown ? recordAt : fieldAt)(place, row)] = 1;
  const taken = new Set((isDown ? layout.columns : layout.time.columns).map((one) => fieldAt(one.place, 0)));
  const labelAt = (position: number) => {
    const isLabel = (text: string, field: number) => !taken.has(field) && monthsIn(text) > 1;
    return isDown
      ? records.texts(position).findLast(isLabel)
      : [records.text(header, position)].find((text) => isLabel(text, position));
  };
  const labels: Labels = [];
  for (let position = isDown ? header + 1 : 1; position < isPeriod.length; position++) {
    const label = !isPeriod[position] && labelAt(position);
    if (label) labels.push([position, label]);
  }
  const last = isPeriod.lastIndexOf(1);
  const isFooter = ([position, label]: Labels[number]) =>
    position > last && spanOf(label) > 12 && !/td/i.test(label);
  return { labels, areFooter: labels.every(isFooter) };
}

/** Cells that belong to no series, each written in the style of the series that it sums. */
function rewriteOthers(
  table: Table,
  updates: readonly { column: ColumnLayout; subtotal: Subtotal; value: number }[],
) {
  const records = recordsOf(table);
  const output = new Splicer(table, records);
  const styles = new Map(
    [...new Set(updates.map(({ column }) => column))].map((one) => [one, learnStyle(records, one)]),
  );
  const inFileOrder = updates.toSorted(
    ({ subtotal: a }, { subtotal: b }) => a.record - b.record || a.field - b.field,
  );
  for (const {
    column,
    subtotal: { record, field },
    value,
  } of inFileOrder) {
    const old = writtenNumber(records.text(record, field), column);
    const text = formatNumber(value, styles.get(column) ?? learnStyle(records, column), old, "");
    const quotes = quotesNeedlessly(records, record, field);
    output.splice(
      quoteField(text, records.separator, quotes),
      records.start(record, field),
      records.end(record, field),
    );
  }
  return output.finish();
}
