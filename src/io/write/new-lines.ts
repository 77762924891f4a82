import { learnStyle } from "../numbers/number-style.ts";
import type { Table } from "../table.ts";
import { needsQuotes, quotesNeedlessly } from "../text/fields.ts";
import { fieldAt, type Place, recordAt } from "../text/place.ts";
import type { Records } from "../text/records.ts";
import { spellMissing } from "./changed-cells.ts";
import type { RowPlace } from "./row-places.ts";
import { Splicer } from "./splicer.ts";

export interface NewLine extends RowPlace {
  /** The file's row that lends its ids, quotes and spacing. */
  readonly model: number;
  /** Which id of a long table it belongs to, or else 0. */
  readonly id: number;
  /** Orders the lines for their counters; without times, any rising number does. */
  readonly instant: number;
  /** One text for each time column. */
  readonly time: readonly string[];
  /** By field, the text of any other cells that are not empty. */
  readonly cells?: ReadonlyMap<number, string>;
}

/** The table's file with lines added and every other byte kept. */
export function addLines(table: Table, records: Records, lines: readonly NewLine[]): Uint8Array<ArrayBuffer> {
  const { separator, columns, time, ids } = table.layout;
  const { units } = records.source;
  const fieldOf = ({ place }: { place: Place }) => fieldAt(place, 0);
  const [timeFields, idFields] = [time.columns.map(fieldOf), ids.map(fieldOf)];
  const missing = new Map(
    columns.map((column) => {
      const style = learnStyle(records, column);
      return [fieldOf(column), spellMissing(style, table) || (style.missing ?? (style.quoted ? '""' : ""))];
    }),
  );
  const leastWidth = columns.reduce((width, column) => Math.max(width, fieldOf(column) + 1), 0);

  const spellCell = (line: NewLine, record: number, field: number): string => {
    const [spelling, text] = [records.spelling(record, field), records.text(record, field)];
    const part = line.time[timeFields.indexOf(field)] ?? line.cells?.get(field);
    if (part !== undefined) {
      if (text !== "") return spelling.replace(text, () => part);
      return spelling !== "" || needsQuotes(part, records) ? `"${part}"` : part;
    }
    const isQuoted = separator === " " || quotesNeedlessly(records, record, field);
    return missing.get(field) ?? (isQuoted ? '""' : "");
  };

  const output = new Splicer(table, records);
  const slotOf = ({ row, above }: RowPlace) => 2 * row - (above ? 1 : 0);
  for (const line of lines.toSorted((a, b) => slotOf(a) - slotOf(b) || a.order - b.order)) {
    const neighbour = recordAt(columns[0].place, line.row);
    const { end, lineBreak } = lineEnd(records, neighbour);
    const at = line.above ? records.start(neighbour, 0) - records.indent(neighbour).length : end;
    const record = recordAt(columns[0].place, line.model);
    const width = records.width(record);
    // Below a row the line break goes first, since the file's last line may have none.
    let text = (line.above ? "" : lineBreak) + records.indent(record);
    for (let field = 0; field < Math.max(width, leastWidth); field++) {
      if (field >= width) text += separator;
      else if (field > 0) text += units.slice(records.end(record, field - 1), records.start(record, field));
      if (field < width && idFields.includes(field)) {
        output.splice(text, at);
        output.copy(records.start(record, field), records.end(record, field));
        text = "";
      } else text += spellCell(line, record, field);
    }
    output.splice(line.above ? text + lineBreak : text, at);
  }
  return output.finish();
}

function lineEnd(records: Records, record: number): { end: number; lineBreak: string } {
  const breaks = /\r*\n|\r/g;
  breaks.lastIndex = records.end(record, records.width(record) - 1);
  const match = breaks.exec(records.source.units);
  if (match) return { end: match.index, lineBreak: match[0] };
  return { end: records.source.units.length, lineBreak: lineEnd(records, record - 1).lineBreak };
}
