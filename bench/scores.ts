import { mean, median } from "../src/math/vector.ts";

export type Scores = Record<string, number>;

export function meanError(estimate: Float64Array, truth: Float64Array): number {
  return mean(truth.map((value, i) => Math.abs(value - estimate[i])));
}

/** The unbiased estimate of the continuous ranked probability score. */
export function crps(takes: readonly Float64Array[], truth: Float64Array): number {
  const average = (values: number[]): number => mean(Float64Array.from(values));
  const pairs = takes.flatMap((take, i) => takes.slice(0, i).map((other) => meanError(take, other)));
  return average(takes.map((take) => meanError(take, truth))) - average(pairs) / 2;
}

export function pointwiseMedian(takes: readonly Float64Array[]): Float64Array {
  return takes[0].map((_, i) => median(takes.map((take) => take[i])));
}

/** The mean of each score. Cases where a score is undefined are left out of it. */
export function averageScores(all: readonly Scores[]): Scores {
  return mapScores(all[0], (_, name) => mean(Float64Array.from(all, (scores) => scores[name])));
}

export function mapScores(scores: Scores, change: (value: number, name: string) => number): Scores {
  return Object.fromEntries(Object.entries(scores).map(([name, value]) => [name, change(value, name)]));
}

/** Adds an "overall" row: the geometric mean of ratios, and the plain mean of the scores named in `plain`. */
export function withOverall(rows: Record<string, Scores>, plain: RegExp): Record<string, Scores> {
  const all = Object.values(rows);
  const logs = averageScores(all.map((scores) => mapScores(scores, Math.log)));
  const overall = mapScores(averageScores(all), (value, name) =>
    plain.test(name) ? value : Math.exp(logs[name]),
  );
  return { ...rows, overall };
}

export function printTable(title: string, rows: Record<string, Scores>, digits = 3): void {
  const names = [...new Set(Object.values(rows).flatMap(Object.keys))];
  const width = Math.max(...Object.keys(rows).map((label) => label.length));
  const line = (label: string, cells: string[]): string =>
    `| ${[label.padEnd(width), ...cells.map((cell, i) => cell.padStart(Math.max(names[i].length, digits + 3)))].join(" | ")} |`;
  const body = Object.entries(rows).map(([label, scores]) =>
    line(
      label,
      names.map((name) => scores[name]?.toFixed(digits) ?? ""),
    ),
  );
  console.log([`\n${title}\n`, line("", names), ...body].join("\n"));
}
