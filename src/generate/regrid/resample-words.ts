// What the report says of a resampling.
import { DAY } from "../../data/calendar.ts";
import type { Merge, Resampling, Split } from "../../data/grid/resampled-rows.ts";
import { meterOf } from "../../data/kinds/meter.ts";
import { labelOf } from "../../data/positions.ts";
import type { Series } from "../../data/series.ts";
import { countPresent, groupBy } from "../../math/vector.ts";
import { counted, formatList, listed } from "../../phrases.ts";
import { cycleOf } from "./cycle.ts";
import type { Keeping } from "./finer.ts";

interface Column extends Series {
  readonly keeping: Keeping;
  readonly rows: Resampling;
}

interface Asked {
  readonly mode?: string;
  readonly like?: readonly number[];
}

const KEPT: Record<Keeping, string> = {
  sum: "each period's sum",
  mean: "each period's mean",
  held: "each period's level",
  readings: "the readings",
  direction: "each period's mean direction",
};

export function describeResampling(edit: Asked, columns: readonly Column[], isPriorAlone: boolean) {
  const kept = [...groupBy(columns, ({ keeping }) => keeping)].map(
    ([keeping, own]) => `${KEPT[keeping]} in ${listed(own.map(({ name }) => name))}`,
  );
  const cut = columns.find(({ rows }) => rows.split)?.rows;
  const repeats = Math.max(0, ...[...new Set(columns.map(({ time }) => time))].map(repeatsIn));
  const summed = columns.filter(({ keeping }) => keeping === "sum").map(({ name }) => name);
  const isMixed = summed.length > 0 && columns.some(({ keeping }) => keeping === "mean");
  const warnings = [
    isMixed &&
      `By their kinds, ${listed(summed)} ${summed.length > 1 ? "keep their sums" : "keeps its sums"}, and levels their means. If that is wrong, correct a kind, or give "as".`,
    cut?.split && basisOf(edit, cut.split),
    cut?.merge && "The old periods straddle the new ones, so each was first shared out by estimate.",
    !cut && edit.like && '"like" shapes only finer rows, and was not used.',
    repeats > 0 && `${counted(repeats, "row")} with the same time as another: all were counted.`,
    ...shortfalls(columns),
  ];
  const sampler = isPriorAlone
    ? " There are too many cells for the network, so the prior drew the detail."
    : "";
  return {
    summary: `Keeps ${kept.join("; ")}.${sampler}`,
    warnings: warnings.filter((one) => typeof one === "string"),
  };
}

function repeatsIn(time: Series["time"]): number {
  return time?.instants.filter((instant, row) => instant === time.instants[row - 1]).length ?? 0;
}

function basisOf({ mode, like }: Asked, { step, from }: Split): string {
  const shape = like
    ? `the shape in "like" (${counted(like.length, "weight")}, laid on ${cycleOf(like.length, step, from).name})`
    : "a smooth curve through the old periods";
  const noise = mode === "likely" ? "" : ", with random variation sized by how those periods vary";
  const spans = (length: number): boolean => step.length < length && (from.step?.length ?? 0) >= length;
  const cycle = spans(DAY) ? "daily" : spans(7 * DAY) ? "weekly" : spans(365 * DAY) ? "yearly" : "";
  const lack = cycle && !like ? ` It has no ${cycle} pattern unless "like" lends one.` : "";
  return `The file has nothing finer than its own rows, so the new detail is an estimate, based on ${shape}${noise}.${lack}`;
}

/** The periods whose values rest on only some of their time. */
function shortfalls(columns: readonly Column[]): string[] {
  const say = (rowsOf: (column: Column, merge: Merge) => readonly number[], what: string): string[] => {
    const found = columns.flatMap((column) => {
      const { merge } = column.rows;
      const rows = merge ? rowsOf(column, merge) : [];
      return merge && rows.length > 0 ? [{ column, rows, time: merge.time }] : [];
    });
    if (found.length === 0) return [];
    const [{ column, rows, time }] = found;
    const periods = { ...column, time, values: time.instants, ownRows: undefined };
    const dates = formatList(rows.slice(0, 2).map((row) => labelOf(periods, row)));
    const names = found.length < columns.length ? ` of ${listed(found.map((one) => one.column.name))}` : "";
    const most = Math.max(...found.map((one) => one.rows.length));
    return [
      `In ${counted(most, "period")}${names} (${dates}${rows.length > 2 ? " and others" : ""}) ${what}.`,
    ];
  };
  const periodsWhere = ({ rows: { first, last } }: Column, test: (from: number, to: number) => boolean) =>
    [...first.keys()].filter((period) => test(first[period], last[period] + 1));
  const rest = "so a sum or mean there is of only the values that there are";
  return [
    ...say((_, { partial }) => partial, `the series starts or ends part of the way through, ${rest}`),
    ...say((_, { gapped }) => gapped, `rows are absent, ${rest}`),
    ...say(
      (column) =>
        periodsWhere(column, (from, to) => {
          const present = countPresent(column.values.subarray(from, to));
          return present > 0 && present < to - from;
        }),
      `some cells are blank, ${rest}`,
    ),
    ...say(
      (column) => periodsWhere(column, (from, to) => from >= to),
      "there was no row, and the new one is blank",
    ),
    ...say((column) => {
      if (column.keeping !== "readings") return [];
      const { starts } = meterOf(column.values, column.decimals);
      return periodsWhere(column, (from, to) =>
        starts.subarray(Math.max(from, starts.indexOf(1) + 1), to).includes(1),
      );
    }, "the meter was reset, so its readings no longer show all that was consumed"),
  ];
}
