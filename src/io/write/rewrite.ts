import { formatNumber } from "../numbers/format-number.ts";
import { isSuspect, MEANT } from "../numbers/missing.ts";
import {
  learnStyle,
  type NumberStyle,
  needsQuotes,
  plainStyle,
  writtenNumber,
} from "../numbers/number-style.ts";
import type { ColumnLayout, Table } from "../table.ts";
import { recordsOf } from "../table.ts";
import { ByteList } from "../text/byte-list.ts";
import { createEncoder } from "../text/encoding.ts";
import { fieldAt, recordAt, rowCount } from "../text/place.ts";
import type { Records } from "../text/records.ts";

/** A plain cell gives up as much of the column's style as it must to read the same in any company. */
export type Manner = "styled" | "plain";

/** The cells to write, by entry in the layout's columns and then by that column's own rows. */
export type Changes = Map<number, ({ readonly value: number; readonly manner: Manner } | undefined)[]>;

/** The table's file with some cells replaced and every other byte kept. */
export function rewriteCells(table: Table, changes: Changes): Uint8Array<ArrayBuffer> {
  const { bytes, encoding, separator, columns } = table.layout;
  const records = recordsOf(table);
  const encode = createEncoder(encoding);
  const { unitBytes } = records.source;
  const writers = [...changes]
    .sort(([a], [b]) => a - b)
    .map(([index, cells]) => {
      const styled = learnStyle(records, columns[index]);
      return { column: columns[index], cells, styles: { styled, plain: plainStyle(styled) } };
    });
  const output = new ByteList(Math.ceil(1.01 * bytes.length));
  let copied = 0;
  let lengthened = { record: -1, field: 0 };
  for (const [{ column, cells, styles }, row] of inFileOrder(writers, columns[0])) {
    const cell = cells[row];
    if (!cell) continue;
    const [record, field] = [recordAt(column.place, row), fieldAt(column.place, row)];
    const style = styles[cell.manner];
    let text: string;
    if (Number.isNaN(cell.value)) text = spellMissing(style, table);
    else {
      const plain = cell.manner === "plain";
      const old = writtenNumber(records.text(record, field), column);
      const passesForCode = table.layout.options.missing?.includes(cell.value) ?? isSuspect(cell.value);
      text = formatNumber(cell.value, style, old, plain && passesForCode ? MEANT : "");
      // In a file of one column, a bare decimal comma can pass for a separator.
      const splits = plain && separator === "" && text.includes(",");
      if (splits || needsQuotes(text, records) || (style.quoted ?? quotesAll(records, record, field)))
        text = `"${text}"`;
    }

    // A row that stops short of the cell first gains the separators that it lacks.
    const last = records.width(record) - 1;
    const reached = lengthened.record === record ? lengthened.field : last;
    if (field > last) lengthened = { record, field };
    const end = records.end(record, Math.min(field, last));
    output.append(bytes.subarray(copied, unitBytes * (field > last ? end : records.start(record, field))));
    output.append(encode(separator.repeat(Math.max(0, field - reached)) + text));
    copied = unitBytes * end;
  }
  output.append(bytes.subarray(copied));
  return output.finish();
}

function* inFileOrder<Writer extends { readonly cells: readonly unknown[] }>(
  writers: readonly Writer[],
  { place }: ColumnLayout,
): Generator<[writer: Writer, row: number]> {
  // With time across the page, each column lies along one line.
  const runs = "records" in place ? [writers] : writers.map((writer) => [writer]);
  for (const run of runs) {
    for (let row = 0; row < rowCount(place); row++) {
      for (let i = 0; i < run.length; i++) if (run[i].cells[row]) yield [run[i], row];
    }
  }
}

/** Whether a row quotes even the cells that need no quotes, judged by a neighbour of the field. */
function quotesAll(records: Records, record: number, field: number): boolean {
  const neighbour = field === 0 ? 1 : 0;
  return (
    records.spelling(record, neighbour).startsWith('"') &&
    !needsQuotes(records.text(record, neighbour), records)
  );
}

/** An empty cell would vanish between spaces, or with its whole line where there is no time beside it. */
export function spellMissing({ missing = "" }: NumberStyle, table: Table): string {
  const mayVanish = table.layout.separator === " " || table.series[0].time === null;
  return mayVanish && /^"*$/.test(missing) ? "NaN" : missing;
}
