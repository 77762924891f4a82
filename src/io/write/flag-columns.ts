import { findHead } from "../layout/header.ts";
import { splitNumber } from "../numbers/number.ts";
import { recordsOf, type Table } from "../table.ts";
import { inert, quoteField, quotesNeedlessly } from "../text/fields.ts";
import { recordAt, rowCount } from "../text/place.ts";
import type { Records, Separator } from "../text/records.ts";
import { Splicer } from "./splicer.ts";

export interface AddedColumn {
  /** The field whose originals are copied. */
  readonly field: number;
  /** One for each row of data, in the file's order. */
  readonly flags: readonly string[];
}

/** The edited file with the added columns at the end of its header and rows, and every byte of its own kept. */
export function appendColumns(
  edited: Table,
  original: Records,
  added: readonly AddedColumn[],
  { separator, noFlag }: { separator: Separator; noFlag: string },
): Uint8Array<ArrayBuffer> {
  const { columns, options, block } = edited.layout;
  const records = block ? recordsOf(edited).between(...block) : recordsOf(edited);
  const { units } = records.source;
  const { place } = columns[0];
  const head = findHead(records, options, []);
  const names = edited.reading.columns;
  let width = names.length;
  for (let row = 0; row < rowCount(place); row++)
    width = Math.max(width, records.width(recordAt(place, row)));

  const output = new Splicer(edited, records);
  const empty = quoteField("", separator);
  const append = (record: number, present: number, cells: readonly string[]) => {
    const padding = (separator + empty).repeat(Math.max(0, width - present));
    output.splice(
      padding + separator + cells.join(separator),
      records.end(record, records.width(record) - 1),
    );
  };
  const spell = (text: string, always: boolean) =>
    quoteField(inert(text), separator, always && inert(text) === text);
  const headings = (always: boolean) =>
    added.flatMap(({ field }) => headingsFor(names[field], names).map((heading) => spell(heading, always)));

  const header = head.names && records.texts(head.headerRecord);
  const appendHeadings = (record: number) => {
    // R leaves the row labels out of the header, which empty flags would no longer show.
    const lacksFirst = header?.[0] !== "" && head.names?.length === (header?.length ?? 0) + 1;
    if (lacksFirst) output.splice(`""${separator}`, records.start(record, 0));
    const present = records.width(record) + (head.names?.length ?? 0) - (header?.length ?? 0);
    append(
      record,
      present,
      headings(quotesNeedlessly(records, record, added[0].field - (lacksFirst ? 1 : 0))),
    );
  };
  if (header) appendHeadings(head.headerRecord);
  else {
    const lineStart = records.start(recordAt(place, 0), 0) - records.indent(recordAt(place, 0)).length;
    const own = Array.from({ length: width }, (_, field) => spell(names[field] ?? "", false));
    output.splice(
      [...own, ...headings(false)].join(separator) + (/\r\n?|\n/.exec(units)?.[0] ?? "\n"),
      lineStart,
    );
  }

  // Without a time beside it, a row of empty cells would be passed over.
  const missing = separator === " " || edited.series[0].time === null ? "NaN" : "";
  const headerText = header?.join();
  for (let row = 0, record = recordAt(place, 0); record < records.count; record++) {
    if (row < rowCount(place) && record === recordAt(place, row)) {
      const cells = added.flatMap(({ field, flags }) => [
        copyOf(original, record, field, separator) || missing,
        spell(flags[row] || noFlag, quotesNeedlessly(records, record, field)),
      ]);
      append(record, records.width(record), cells);
      row++;
    } else if (records.texts(record).join() === headerText) appendHeadings(record);
  }
  return output.finish();
}

/** A file that was exported with flags before has the plain headings already, so those of a later round are numbered. */
function headingsFor(name: string, taken: readonly string[]): string[] {
  for (let round = 1; ; round++) {
    const headings = ["original", "flag"].map((role) => `${name} (${role}${round > 1 ? ` ${round}` : ""})`);
    if (!headings.some((heading) => taken.includes(heading))) return headings;
  }
}

/** A cell as it is spelled, unless a spreadsheet would run that. */
export function copyOf(records: Records, record: number, field: number, separator: Separator): string {
  const [spelling, text] = [records.spelling(record, field), records.text(record, field)];
  const isQuoted = /^"(?:[^"]|"")*"$/.test(spelling);
  const content = isQuoted ? spelling.slice(1, -1) : spelling;
  const isWhole = isQuoted || spelling === "" || quoteField(spelling, separator) === spelling;
  if (isWhole && inert(content) === content) return spelling;
  const safe = quoteField(inert(text), separator);
  // Inside quotes an apostrophe would hide the number, so there the number sheds its unit instead.
  const parts = safe.startsWith("\"'") ? splitNumber(text) : null;
  return parts ? quoteField(`${parts.negative ? "-" : ""}${parts.digits}${parts.exponent}`, separator) : safe;
}
