import { shareRows } from "../../../data/align.ts";
import type { Series, TimeAxis } from "../../../data/series.ts";
import { formatNumber } from "../../numbers/format-number.ts";
import { learnStyle, plainStyle } from "../../numbers/number-style.ts";
import type { Table } from "../../table.ts";
import { createEncoder } from "../../text/encoding.ts";
import { inert, quoteField } from "../../text/fields.ts";
import type { Records } from "../../text/records.ts";
import { lineEnd } from "../new-lines.ts";
import { isoSpeller } from "./stamps.ts";

/** A line for each time, in the file's encoding, separator and numbers. Series with times of their own make a long table. */
export function plainTable({ layout }: Table, records: Records, series: readonly Series[]): Uint8Array {
  const separator = layout.separator.trim() || "\t";
  const styles = layout.columns.map((column) => plainStyle(learnStyle(records, column)));
  const iso = isoSpeller(series.map(({ time }) => time as TimeAxis));
  const cellOf = (index: number, row: number): string => {
    const value = series[index].values[row];
    return Number.isNaN(value) ? "" : formatNumber(value, styles[layout.series[index].column], null, "");
  };
  const stampsOf = ({ time, values }: Series) => Array.from(values, (_, row) => iso(time as TimeAxis, row));
  const lines = series.every((one) => shareRows(one, series[0]))
    ? [
        ["date", ...series.map(({ name }) => inert(name))],
        ...stampsOf(series[0]).map((stamp, row) => [stamp, ...series.map((_, index) => cellOf(index, row))]),
      ]
    : [
        ["date", "series", "value"],
        ...series.flatMap((one, index) =>
          stampsOf(one).map((stamp, row) => [stamp, inert(one.name), cellOf(index, row)]),
        ),
      ];
  const { lineBreak } = lineEnd(records, 0);
  const text = lines.map(
    (cells) => cells.map((cell) => quoteField(cell, separator)).join(separator) + lineBreak,
  );
  const isMarked =
    layout.encoding.startsWith("utf-16") || (layout.encoding === "utf-8" && layout.bytes[0] === 0xef);
  return Uint8Array.from(createEncoder(layout.encoding)((isMarked ? "\uFEFF" : "") + text.join("")));
}
