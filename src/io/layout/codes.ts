import { listed } from "../../phrases.ts";
import { isCurrent } from "../edition.ts";
import type { ReadOptions } from "../table.ts";
import { type Column, sampleTexts } from "../text/column.ts";
import { namesParticular, namesQuality } from "./vocabulary.ts";

/** A code for quality has no more values than this. */
const MOST_CODES = 8;

/**
 * Columns of numbers without those that measure nothing: a station's number or latitude, which stays the same
 * throughout each series, and codes for quality. Naming the ids ends that guess.
 */
export function withoutCodes(
  columns: readonly Column[],
  series: readonly Uint32Array[],
  options: ReadOptions,
  warnings: string[],
): readonly Column[] {
  if (!isCurrent(options) || options.ids !== undefined) return columns;
  const isConstant = (column: Column): boolean =>
    series.every((rows) => {
      const first = column.text(rows[0]);
      return rows.every((row) => [first, ""].includes(column.text(row)));
    });
  const codes = columns.filter((column) => {
    const texts = [...new Set(sampleTexts(column))];
    if (namesQuality(column.heading))
      return texts.length <= MOST_CODES && texts.every((text) => /^-?\d+$/.test(text));
    const isSerial = texts.every((text) => /^\d{8,}$/.test(text) && !text.endsWith("000"));
    return (isSerial || namesParticular(column.heading)) && series[0].length > 1 && isConstant(column);
  });
  if (codes.length === 0 || codes.length === columns.length) return columns;
  warnings.push(
    `Taken for ids or codes, and so not for series: ${listed(codes.map(({ name }) => name))}. Setting the ids, even to none, makes them series.`,
  );
  return columns.filter((column) => !codes.includes(column));
}
