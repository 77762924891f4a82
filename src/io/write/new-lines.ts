import type { TimeAxis } from "../../data/series.ts";
import { learnStyle } from "../numbers/number-style.ts";
import type { ColumnLayout, Table } from "../table.ts";
import { needsQuotes, quotesNeedlessly } from "../text/fields.ts";
import { fieldAt, type Place, recordAt } from "../text/place.ts";
import type { Records } from "../text/records.ts";
import { spellMissing } from "./changed-cells.ts";
import type { NewCell } from "./new-cells/new-cells.ts";
import type { RowPlace } from "./row-places.ts";
import { Splicer } from "./splicer.ts";

/** A table's lines of data. In a cross table each holds many times, and stands for the first. */
export interface Lines {
  /** By row, its record. */
  readonly records: Uint32Array;
  /** For each id, or else once: its rows in time order. */
  readonly ids: readonly { readonly time: TimeAxis | null; readonly rows: Uint32Array }[];
  /** By field, the column whose values it holds. */
  readonly values: ReadonlyMap<number, ColumnLayout>;
}

export interface NewLine extends RowPlace {
  /** The file's row that lends its quotes and spacing. */
  readonly model: number;
  /** Which id of a long table it belongs to, or else 0. */
  readonly id: number;
  /** Orders the lines for their counters; without times, any rising number does. */
  readonly instant: number;
  /** By field, the cells that are not empty. */
  readonly cells: ReadonlyMap<number, NewCell>;
}

export function linesOf({ layout, series }: Table): Lines {
  const { place } = layout.columns[0];
  const ids = layout.series.flatMap(({ column, rows }, index) =>
    column === 0 ? [{ time: series[index].time, rows }] : [],
  );
  if ("records" in place) {
    const values = new Map(layout.columns.map((column) => [fieldAt(column.place, 0), column]));
    return { records: place.records, ids, values };
  }
  const cells = "cells" in place ? place.cells : { records: [place.record], fields: place.fields };
  const records = Uint32Array.from(new Set(cells.records));
  const rowOf = new Map(Array.from(records, (record, row) => [record, row]));
  return {
    records,
    ids: ids.map(({ time, rows }) => {
      const firsts = [...rows.keys()].filter((i) => i === 0 || !shareLine(place, rows[i - 1], rows[i]));
      return {
        time: time && {
          ...time,
          instants: Float64Array.from(firsts, (i) => time.instants[i]),
          offsets: null,
        },
        rows: Uint32Array.from(firsts, (i) => rowOf.get(recordAt(place, rows[i])) ?? 0),
      };
    }),
    values: new Map(Array.from(new Set(cells.fields), (field) => [field, layout.columns[0]])),
  };
}

function shareLine(place: Place, a: number, b: number): boolean {
  return recordAt(place, a) === recordAt(place, b);
}

/** A missing value as a new cell of a column spells it. */
export function missingCell(table: Table, records: Records, column: ColumnLayout): string {
  const style = learnStyle(records, column);
  return spellMissing(style, table) || (style.missing ?? (style.quoted ? '""' : ""));
}

/** Text in the quotes of another cell. */
export function spellLike(text: string, records: Records, record: number, field: number): string {
  const [spelling, old] = [records.spelling(record, field), records.text(record, field)];
  const isQuoted = spelling.includes('"');
  if (text === "") return records.separator === " " || quotesNeedlessly(records, record, field) ? '""' : "";
  if (
    old !== "" &&
    spelling.includes(old) &&
    (isQuoted || !needsQuotes(text, records)) &&
    !text.includes('"')
  )
    return spelling.replace(old, () => text);
  return isQuoted || needsQuotes(text, records) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The table's file with lines added and every other byte kept. */
export function addLines(
  table: Table,
  records: Records,
  own: Lines,
  lines: readonly NewLine[],
): Uint8Array<ArrayBuffer> {
  const { separator, columns } = table.layout;
  const { units } = records.source;
  const missing = new Map(columns.map((column) => [column, missingCell(table, records, column)]));
  const leastWidth = Math.max(...own.values.keys()) + 1;

  const output = new Splicer(table, records);
  const slotOf = ({ row, above }: RowPlace) => 2 * row - (above ? 1 : 0);
  for (const line of lines.toSorted((a, b) => slotOf(a) - slotOf(b) || a.order - b.order)) {
    const neighbour = own.records[line.row];
    const { end, lineBreak } = lineEnd(records, neighbour);
    const at = line.above ? records.start(neighbour, 0) - records.indent(neighbour).length : end;
    const record = own.records[line.model];
    const width = records.width(record);
    // Below a row the line break goes first, since the file's last line may have none.
    let text = (line.above ? "" : lineBreak) + records.indent(record);
    for (let field = 0; field < Math.max(width, leastWidth); field++) {
      if (field >= width) text += separator;
      else if (field > 0) text += units.slice(records.end(record, field - 1), records.start(record, field));
      const [cell = "", column] = [line.cells.get(field), own.values.get(field)];
      if (column) text += missing.get(column);
      else if (typeof cell === "string") text += spellLike(cell, records, record, field);
      else if (field < records.width(own.records[cell.row])) {
        output.splice(text, at);
        output.copy(records.start(own.records[cell.row], field), records.end(own.records[cell.row], field));
        text = "";
      }
    }
    // What pads the last cell.
    text += /^ */.exec(units.slice(records.end(record, width - 1), lineEnd(records, record).end))?.[0];
    output.splice(line.above ? text + lineBreak : text, at);
  }
  return output.finish();
}

export function lineEnd(records: Records, record: number): { end: number; lineBreak: string } {
  const breaks = /\r*\n|\r/g;
  breaks.lastIndex = records.end(record, records.width(record) - 1);
  const match = breaks.exec(records.source.units);
  if (match) return { end: match.index, lineBreak: match[0] };
  return { end: records.source.units.length, lineBreak: lineEnd(records, record - 1).lineBreak };
}
