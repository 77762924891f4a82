// A file whose time runs down the page, with all its lines of data written anew.
import { HOUR } from "../../../data/calendar.ts";
import type { Series } from "../../../data/series.ts";
import { extent } from "../../../math/vector.ts";
import { counted } from "../../../phrases.ts";
import { formatNumber } from "../../numbers/format-number.ts";
import { learnStyle } from "../../numbers/number-style.ts";
import type { Table } from "../../table.ts";
import { needsQuotes, quotesNeedlessly } from "../../text/fields.ts";
import { fieldAt } from "../../text/place.ts";
import type { Records } from "../../text/records.ts";
import type { NewCell } from "../new-cells/new-cells.ts";
import { lineEnd, missingCell, spellLike } from "../new-lines.ts";
import { Splicer } from "../splicer.ts";
import type { CellAt, IdRows } from "./other-cells.ts";
import { learnOtherCell } from "./other-cells.ts";
import type { Stamping } from "./stamps.ts";

export class Body {
  readonly remarks: string[] = [];
  /** The first and last records that hold a time and its values. */
  private readonly top: number;
  private readonly bottom: number;
  /** The record that lends its quotes and spacing. */
  private readonly model: number;
  private readonly timeFields: number[];
  /** For every other field. Text is as it goes into the file, quotes included. */
  private readonly cells: (CellAt | undefined)[];
  private readonly order: [id: number, row: number][];

  constructor(
    private readonly table: Table,
    private readonly records: Records,
    /** By row of the file, its record. */
    private readonly lines: Uint32Array,
    private readonly ids: readonly IdRows[],
    private readonly series: readonly Series[],
  ) {
    const { layout } = table;
    const used = Float64Array.from(ids.flatMap(({ old }) => Array.from(old.rows, (row) => lines[row])));
    [this.top, this.bottom] = extent(used);
    this.model = used.reduce((best, record) => (records.width(record) > records.width(best) ? record : best));
    this.timeFields = layout.time.columns.map(({ place }) => fieldAt(place, 0));
    const valueFields = layout.columns.map(({ place }) => fieldAt(place, 0));
    const width = Math.max(records.width(this.model), ...valueFields.map((field) => field + 1));
    this.cells = Array.from({ length: width }, (_, field): CellAt | undefined => {
      if (this.timeFields.includes(field)) return undefined;
      if (valueFields.includes(field)) return this.valueCell(valueFields.indexOf(field), field);
      const cellAt = learnOtherCell(table, records, lines, ids, field);
      return (...at) => {
        const cell = cellAt(...at);
        return typeof cell === "string" ? spellLike(cell, records, this.model, field) : cell;
      };
    });
    this.order = orderOf(ids);
    const hasText = (record: number): boolean => records.texts(record).some(Boolean);
    const among = Array.from({ length: this.bottom - this.top + 1 }, (_, i) => this.top + i);
    const lost = among.filter(hasText).length - used.length;
    if (lost > 0)
      this.remarks.push(
        `The new rows leave no place for ${counted(lost, "line")} without a time among the old ones, such as subtotals.`,
      );
    const end = Math.min(records.count, layout.block?.[1] ?? Infinity);
    const below = Array.from({ length: end - this.bottom - 1 }, (_, i) => records.texts(this.bottom + 1 + i));
    if (below.some((texts) => valueFields.some((field) => /\d/.test(texts[field] ?? ""))))
      this.remarks.push("The figures below the table were worked out for its old rows.");
  }

  /** Null if the stamping needs other columns, and the header is not the one line that could name them. */
  write({ spell, headings }: Stamping): Uint8Array<ArrayBuffer> | null {
    const { table, records, lines, model, timeFields } = this;
    const { separator } = table.layout;
    const output = new Splicer(table, records);
    const gapBefore = (field: number): string =>
      field < records.width(model)
        ? records.source.units.slice(records.end(model, field - 1), records.start(model, field))
        : separator;
    const gaps = this.cells.map((_, field) => (field > 0 ? gapBefore(field) : separator));
    /** Time cells beyond the file's columns follow its last, and columns beyond the cells go. */
    const writeLine = (
      at: number,
      like: number,
      stamp: readonly string[],
      cellAt: (field: number) => NewCell | number,
    ) => {
      let [text, isFirst] = [records.indent(like), true];
      for (const [field, gap] of gaps.entries()) {
        const column = timeFields.indexOf(field);
        if (column >= stamp.length) continue;
        if (!isFirst) text += gap;
        isFirst = false;
        if (column >= 0) {
          const own = stamp.slice(column, column === timeFields.length - 1 ? undefined : column + 1);
          text += own.map((one) => spellTime(one, records, like, field)).join(gap);
          continue;
        }
        const cell = cellAt(field);
        if (typeof cell === "string") text += cell;
        else {
          const record = typeof cell === "number" ? cell : lines[cell.row];
          if (field >= records.width(record)) continue;
          output.splice(text, at);
          output.copy(records.start(record, field), records.end(record, field));
          text = "";
        }
      }
      output.splice(text, at);
    };
    const startOf = (record: number): number => records.start(record, 0) - records.indent(record).length;

    if (headings && table.reading.header > 0) {
      const header = records.recordOnLine(table.reading.header);
      if (header + 1 < this.top || records.width(header) > gaps.length) return null;
      writeLine(startOf(header), header, headings, () => header);
      output.splice("", startOf(header), lineEnd(records, header).end);
    }
    const [at, { lineBreak }] = [startOf(this.top), lineEnd(records, this.top)];
    this.order.forEach(([id, row], line) => {
      if (line > 0) output.splice(lineBreak, at);
      writeLine(
        at,
        model,
        spell(this.ids[id].time, row),
        (field) => this.cells[field]?.(id, row, line) ?? "",
      );
    });
    output.splice("", at, lineEnd(records, this.bottom).end);
    return output.finish();
  }

  /** A value that one of the file's cells holds for that row keeps that cell's bytes. */
  private valueCell(index: number, field: number): CellAt {
    const { table, records, model } = this;
    const { columns } = table.layout;
    const style = learnStyle(records, columns[index]);
    const missing = missingCell(table, records, columns[index]);
    const isQuoted = style.quoted ?? quotesNeedlessly(records, model, field === 0 ? 1 : 0);
    return (id, row) => {
      const { old, first } = this.ids[id];
      const [now, was] = [this.series, table.series].map((all) => all[id * columns.length + index].values);
      if (Number.isNaN(now[row])) return missing;
      if (now[row] === was[first[row]]) return { row: old.rows[first[row]] };
      const text = formatNumber(now[row], style, null, "") + style.code;
      return isQuoted || needsQuotes(text, records) ? `"${text}"` : text;
    };
  }
}

/** A clock that is added to a date must not split it in a file that spaces separate. */
function spellTime(text: string, records: Records, record: number, field: number): string {
  return spellLike(
    records.separator === " " ? text.replace(/(?<=^\d{4}-\d\d-\d\d) /, "T") : text,
    records,
    record,
    field,
  );
}

/** Keeps the file's order: oldest or newest first, and id by id or time by time. */
function orderOf(ids: readonly IdRows[]): [id: number, row: number][] {
  const extents = ids.map(({ old }) => extent(Float64Array.from(old.rows)));
  const byTop = [...ids.keys()].sort((a, b) => extents[a][0] - extents[b][0]);
  const falls = ids.filter(({ old: { rows } }) => rows[0] > rows[rows.length - 1]).length > ids.length / 2;
  const isInBlocks = byTop.every((id, i) => i === 0 || extents[id][0] > extents[byTop[i - 1]][1]);
  const clocks = ids.map(({ time }) => clockOrderOf(time.instants));
  const sign = falls ? -1 : 1;
  const inTime = ([a, i]: [number, number], [b, j]: [number, number]): number =>
    sign * (clocks[a].starts[i] - clocks[b].starts[j]) ||
    clocks[a].passes[i] - clocks[b].passes[j] ||
    sign * (ids[a].time.instants[i] - ids[b].time.instants[j]);
  const lines = byTop.flatMap((id) =>
    Array.from(ids[id].time.instants, (_, row): [number, number] => [id, row]).sort(inTime),
  );
  return isInBlocks ? lines : lines.sort(inTime);
}

/**
 * Without offsets, the hour that repeats in autumn has each time twice in a row. For its rows, `starts` has that hour's
 * first time, and `passes` whether the clock shows them for the second time.
 */
function clockOrderOf(instants: Float64Array): { starts: Float64Array; passes: Uint8Array } {
  const [starts, passes] = [instants.slice(), new Uint8Array(instants.length)];
  for (let [first, end] = [0, 0]; first < instants.length; first = end = Math.max(end, first + 1)) {
    while (end + 1 < instants.length && instants[end] === instants[end + 1]) end += 2;
    if (instants[end - 1] - instants[first] >= HOUR) continue;
    for (let row = first; row < end; row++) [starts[row], passes[row]] = [instants[first], (row - first) % 2];
  }
  return { starts, passes };
}
