import type { Series } from "../../../data/series.ts";
import { sameNumbers } from "../../../data/series.ts";
import type { Table } from "../../table.ts";
import { fieldAt, recordAt } from "../../text/place.ts";
import type { Records } from "../../text/records.ts";
import { spellLike } from "../new-lines.ts";
import { Splicer } from "../splicer.ts";
import { stampings } from "./stamps.ts";

/** A file of any layout with other times in its time cells. Null unless each row has kept its place and value. */
export function restamped(table: Table, records: Records, series: readonly Series[]): Uint8Array | null {
  const { layout } = table;
  const isKept = ({ laid, values }: Series, i: number): boolean =>
    sameNumbers(laid?.from, table.series[i].time?.instants) && sameNumbers(values, table.series[i].values);
  if (!series.every(isKept)) return null;
  const cells = new Map<number, { text: string; end: number }>();
  for (const [index, { column, rows }] of layout.series.entries()) {
    const [old, { time }] = [table.series[index].time, series[index]];
    if (column > 0 || !old || !time) continue;
    const [{ spell }] = stampings(table, records, { time: old, rows }, [time]);
    rows.forEach((row, i) => {
      for (const [part, text] of spell(time, i).entries()) {
        const { place } = layout.time.columns[part];
        const [record, field] = [recordAt(place, row), fieldAt(place, row)];
        // A year may be written once, above or beside the cells that share it.
        if (records.text(record, field) === "") continue;
        const cell = { text: spellLike(text, records, record, field), end: records.end(record, field) };
        cells.set(records.start(record, field), cell);
      }
    });
  }
  const output = new Splicer(table, records);
  for (const [start, { text, end }] of [...cells].sort(([a], [b]) => a - b)) output.splice(text, start, end);
  return output.finish();
}
