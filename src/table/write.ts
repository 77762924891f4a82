import { InputError } from "../errors.ts";
import { createEncoder, openSource } from "./encoding.ts";
import { formatNumber } from "./format-number.ts";
import { fieldAt, recordAt, rowsIn } from "./grid.ts";
import { learnStyle, type NumberStyle, needsQuotes, writtenNumber } from "./number-style.ts";
import { quoted } from "./phrases.ts";
import { Records } from "./records.ts";
import type { Series } from "./series.ts";
import type { ColumnLayout, Table } from "./table.ts";

/** New values for the cells of one column, by the column's own rows. */
interface ColumnChanges {
  readonly values: Float64Array;
  readonly changed: Uint8Array;
}

/** The file again, with the cells whose value changed rewritten in their column's style and every other byte kept. */
export function writeTable(
  table: Table,
  edited: readonly Pick<Series, "name" | "values">[],
): Uint8Array<ArrayBuffer> {
  const { bytes, encoding, separator, columns } = table.layout;
  const changes = findChanges(table, edited);
  if (changes.size === 0) return new Uint8Array(bytes);

  const records = new Records(openSource(bytes, encoding), separator);
  const encode = createEncoder(encoding);
  const { unitBytes } = records.source;
  const styles = new Map([...changes.keys()].map((index) => [index, learnStyle(records, columns[index])]));
  const output = new ByteList(bytes.length);
  let copied = 0;
  let lengthened = { record: -1, field: 0 };
  for (const [index, row, value] of inFileOrder(changes, columns)) {
    const column = columns[index];
    const [record, field] = [recordAt(column.place, row), fieldAt(column.place, row)];
    const style = styles.get(index) ?? learnStyle(records, column);
    const text = Number.isNaN(value)
      ? spellMissing(style, table)
      : spellNumber(value, style, column, records, record, field);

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

function findChanges(
  table: Table,
  edited: readonly Pick<Series, "name" | "values">[],
): Map<number, ColumnChanges> {
  const indexes = new Map(table.series.map(({ name }, index) => [name, index]));
  const changes = new Map<number, ColumnChanges>();
  for (const { name, values } of edited) {
    const index = indexes.get(name);
    if (index === undefined) throw new InputError(`The table has no series ${quoted(name)} to write.`);
    const before = table.series[index].values;
    if (values.length !== before.length) {
      throw new InputError(
        `${quoted(name)} has ${before.length} rows in the file, but ${values.length} values were given.`,
      );
    }
    const { column, rows } = table.layout.series[index];
    const { place, sentinels } = table.layout.columns[column];
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value === before[i] || (Number.isNaN(value) && Number.isNaN(before[i]))) continue;
      if (Math.abs(value) === Number.POSITIVE_INFINITY || sentinels.includes(value)) {
        throw new InputError(
          `${value} cannot be written to ${quoted(name)}, where it would read as missing. Choose another value.`,
        );
      }
      const change = changes.get(column) ?? {
        values: new Float64Array(rowsIn(place)),
        changed: new Uint8Array(rowsIn(place)),
      };
      change.values[rows[i]] = value;
      change.changed[rows[i]] = 1;
      changes.set(column, change);
    }
  }
  return changes;
}

function* inFileOrder(
  changes: ReadonlyMap<number, ColumnChanges>,
  columns: readonly ColumnLayout[],
): Generator<[column: number, row: number, value: number]> {
  const sorted = [...changes].sort(([a], [b]) => a - b);
  const { place } = columns[0];
  // With time across the page, each column lies along one line.
  const runs = "records" in place ? [sorted] : sorted.map((one) => [one]);
  for (const run of runs) {
    for (let row = 0; row < rowsIn(place); row++) {
      for (const [column, { values, changed }] of run) {
        if (changed[row]) yield [column, row, values[row]];
      }
    }
  }
}

function spellNumber(
  value: number,
  style: NumberStyle,
  column: ColumnLayout,
  records: Records,
  record: number,
  field: number,
): string {
  const text = formatNumber(value, style, writtenNumber(records.text(record, field), column));
  const neighbour = field === 0 ? 1 : 0;
  const quotesAll = () =>
    records.spelling(record, neighbour).startsWith('"') &&
    !needsQuotes(records.text(record, neighbour), records);
  return needsQuotes(text, records) || (style.quoted ?? quotesAll()) ? `"${text}"` : text;
}

/** An empty cell would vanish between spaces, or with its whole line where there is no time beside it. */
function spellMissing({ missing = "" }: NumberStyle, table: Table): string {
  const mayVanish = table.layout.separator === " " || table.series[0].time === null;
  return mayVanish && /^"*$/.test(missing) ? "NaN" : missing;
}

class ByteList {
  private bytes: Uint8Array<ArrayBuffer>;
  private length = 0;

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
  }

  append(piece: ArrayLike<number>): void {
    if (this.length + piece.length > this.bytes.length) {
      const grown = new Uint8Array(Math.ceil(1.5 * (this.length + piece.length)));
      grown.set(this.bytes);
      this.bytes = grown;
    }
    this.bytes.set(piece, this.length);
    this.length += piece.length;
  }

  finish(): Uint8Array<ArrayBuffer> {
    return this.bytes.slice(0, this.length);
  }
}
