import { decimalsIn } from "../../data/precision.ts";
import type { Series, TimeAxis } from "../../data/series.ts";
import { isCurrent } from "../edition.ts";
import type { NumberColumn } from "../numbers/number-column.ts";
import { guessKind } from "../series-kind.ts";
import type { ReadOptions } from "../table.ts";
import type { Column } from "../text/column.ts";
import type { RowTimes } from "../time/time-column.ts";
import { findLabels } from "./labels.ts";
import { uniqueNames } from "./unique-names.ts";

const DUSTY = { least: 13, mostNeeded: 9 };

/** The rows that have a time, earliest first; rows with the same time keep the file's order. */
export function timeOrder(rows: number, time: TimeAxis | null): Uint32Array {
  const all = new Uint32Array(rows);
  let count = 0;
  let rises = true;
  let falls = true;
  for (let row = 0; row < rows; row++) {
    if (time && Number.isNaN(time.instants[row])) continue;
    if (time && count > 0) {
      if (time.instants[row] >= time.instants[all[count - 1]]) falls = false;
      else rises = false;
    }
    all[count++] = row;
  }
  const order = count === rows ? all : all.slice(0, count);
  if (!time || rises) return order;
  const { instants } = time;
  return falls ? order.reverse() : order.sort((a, b) => instants[a] - instants[b] || a - b);
}

/** A column's decimals, but for those that only a few cells such as 7.545403999999999 have. */
function withoutDust({ values, decimals }: NumberColumn): number {
  const needed = decimals >= DUSTY.least ? decimalsIn(values, decimals) : decimals;
  return needed <= DUSTY.mostNeeded ? needed : decimals;
}

function picked<List extends Float64Array | Int16Array>(values: List, rows: Uint32Array, into: List): List {
  for (let i = 0; i < rows.length; i++) into[i] = values[rows[i]];
  return into;
}

/** One series for each column of numbers and each id, with the rows of the file that hold its values. `texts` may hold labels. */
export function buildSeries(
  numbers: readonly NumberColumn[],
  rowsById: ReadonlyMap<string, Uint32Array>,
  times: RowTimes | null,
  texts: readonly Column[],
  options: ReadOptions,
) {
  const precisions = numbers.map((column) => (isCurrent(options) ? withoutDust(column) : column.decimals));
  const labels = findLabels(texts, [...rowsById.values()]);
  const series: Series[] = [];
  const places: { column: number; rows: Uint32Array }[] = [];
  for (const [index, [id, rows]] of [...rowsById].entries()) {
    const labelled = Object.keys(labels[index]).length > 0 && { labels: labels[index] };
    const isWhole = rows.length === numbers[0].values.length && rows.every((row, i) => row === i);
    const pick = (values: Float64Array) =>
      isWhole ? values : picked(values, rows, new Float64Array(rows.length));
    const time = times && {
      ...times.traits,
      instants: pick(times.instants),
      offsets: times.offsets && picked(times.offsets, rows, new Int16Array(rows.length)),
    };
    for (const [column, { name, unit, values }] of numbers.entries()) {
      const label = id === "" ? name : numbers.length === 1 ? id : `${id} / ${name}`;
      const own = pick(values);
      const kind = guessKind(
        id === "" || numbers.length > 1 ? name : `${id} ${name}`,
        unit,
        own,
        time,
        options,
      );
      series.push({
        name: label.normalize("NFC"),
        values: own,
        decimals: precisions[column],
        time,
        kind,
        ...labelled,
        ...(id !== "" && { measure: name }),
      });
      places.push({ column, rows });
    }
  }
  const names = uniqueNames(series.map(({ name }) => name));
  return { series: series.map((one, index) => ({ ...one, name: names[index] })), places };
}
