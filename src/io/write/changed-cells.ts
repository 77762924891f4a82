import { formatNumber } from "../numbers/format-number.ts";
import { isSuspect, MEANT } from "../numbers/missing.ts";
import { learnStyle, type NumberStyle, plainStyle, writtenNumber } from "../numbers/number-style.ts";
import { type ColumnLayout, recordsOf, type Table } from "../table.ts";
import { needsQuotes, quotesNeedlessly, splitCode } from "../text/fields.ts";
import { fieldAt, recordAt, rowCount } from "../text/place.ts";
import { Splicer } from "./splicer.ts";

/**
 * The cells to write, by entry in the layout's columns and then by that column's own rows. A plain cell gives up as
 * much of the column's style as it must to read the same whatever the others hold.
 */
export type CellChanges = Map<number, ({ readonly value: number; readonly plain: boolean } | undefined)[]>;

/** The table's file with some cells replaced and every other byte kept. */
export function rewriteCells(table: Table, changes: CellChanges): Uint8Array<ArrayBuffer> {
  const { separator, columns } = table.layout;
  const records = recordsOf(table);
  const writers = [...changes]
    .sort(([a], [b]) => a - b)
    .map(([index, cells]) => {
      const styled = learnStyle(records, columns[index]);
      return { column: columns[index], cells, styles: { styled, plain: plainStyle(styled) } };
    });
  const output = new Splicer(table, records);
  let lengthened = { record: -1, field: 0 };
  for (const [{ column, cells, styles }, row] of inFileOrder(writers, columns[0])) {
    const cell = cells[row];
    if (!cell) continue;
    const [record, field] = [recordAt(column.place, row), fieldAt(column.place, row)];
    const style = cell.plain ? styles.plain : styles.styled;
    let text: string;
    if (Number.isNaN(cell.value)) text = column.missingCode?.toString() ?? spellMissing(style, table);
    else {
      const { plain } = cell;
      const [written, code] = splitCode(records.text(record, field), column.codeMark);
      const old = writtenNumber(written, column);
      const passesForCode = table.layout.options.missing?.includes(cell.value) ?? isSuspect(cell.value);
      text =
        formatNumber(cell.value, style, old, plain && passesForCode ? MEANT : "") + (old ? code : style.code);
      // In a file of one column, a bare decimal comma can pass for a separator.
      const splits = plain && separator === "" && text.includes(",");
      if (
        splits ||
        needsQuotes(text, records) ||
        (style.quoted ?? quotesNeedlessly(records, record, field === 0 ? 1 : 0))
      )
        text = `"${text}"`;
    }

    // A row that stops short of the cell first gains the separators that it lacks.
    const last = records.width(record) - 1;
    const reached = lengthened.record === record ? lengthened.field : last;
    if (field > last) lengthened = { record, field };
    const end = records.end(record, Math.min(field, last));
    const start = field > last ? end : records.start(record, field);
    output.splice(separator.repeat(Math.max(0, field - reached)) + text, start, end);
  }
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

/** An empty cell would vanish between spaces, or with its whole line where there is no time beside it. */
export function spellMissing({ missing = "" }: NumberStyle, table: Table): string {
  const mayVanish = table.layout.separator === " " || table.series[0].time === null;
  return mayVanish && /^"*$/.test(missing) ? "NaN" : missing;
}
