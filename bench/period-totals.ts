import { datasetOf } from "../src/data/dataset.ts";
import type { Period } from "../src/data/periods.ts";
import { periodRows } from "../src/data/periods.ts";
import type { Span } from "../src/data/spans.ts";
import { rowsOf } from "../src/data/spans.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { denseSolver } from "../src/math/dense.ts";
import { differences, mean, sum } from "../src/math/vector.ts";
import type { Denoiser } from "../src/model/networks/denoiser.ts";
import { proRata } from "./baselines.ts";
import { meanError, type Scores } from "./scores.ts";
import { benchSeries, sliceRows } from "./suite.ts";

/** A related column stands in for the true one, of which only the period totals are known. */
const JOBS: [file: string, truth: string, indicator: string, period: Period, rows: number][] = [
  ["bike_day", "cnt", "registered", "month", 731],
  ["national_illness", "AGE 0-4", "AGE 5-24", "quarter", 520],
  ["spain_fuel_monthly", "Gasolinas", "Gasoleos", "year", 360],
];

/** Denton's proportional method with Cholette's start: the ratio to the indicator changes as little as it can. */
export function denton(
  indicator: Float64Array,
  spans: readonly Span[],
  totals: readonly number[],
): Float64Array {
  const { length } = indicator;
  const size = length + spans.length;
  const scale = mean(indicator);
  const system = Array.from({ length: size }, () => new Float64Array(size));
  for (let row = 1; row < length; row++) {
    system[row][row]++;
    system[row - 1][row - 1]++;
    system[row][row - 1] = system[row - 1][row] = -1;
  }
  spans.forEach(({ first, last }, k) => {
    for (let row = first; row <= last; row++)
      system[row][length + k] = system[length + k][row] = indicator[row] / scale;
  });
  const ratios = denseSolver(system)([...new Float64Array(length), ...totals.map((total) => total / scale)]);
  return indicator.map((value, row) => value * ratios[row]);
}

export async function benchPeriodTotals(data: string, denoiser: Denoiser): Promise<Record<string, Scores>> {
  const table: Record<string, Scores> = {};
  for (const [file, truthName, indicatorName, period, rows] of JOBS) {
    const [truth, indicator] = [truthName, indicatorName].map((column) => {
      const series = benchSeries(data, file, column);
      return sliceRows(series, series.values.length - rows, rows);
    });
    const { time, decimals, values } = indicator;
    const spans: Span[] = [];
    while (time && (spans.at(-1)?.last ?? 0) < rows - 1)
      spans.push(periodRows(time, 0, period, spans.length));
    const rounded = (value: number): number => Number(value.toFixed(decimals));
    const totals = spans.map((span) => rounded(sum(rowsOf(truth.values, span))));
    const ours = await new Evaluator(datasetOf([indicator]), { denoiser }).evaluate({
      version: 1,
      edits: [{ type: "totals", from: 0, period, values: totals }],
    });
    const results = {
      "pro rata": Float64Array.from(
        spans.flatMap((span, k) => [...proRata(rowsOf(values, span), totals[k])]),
      ),
      Denton: denton(values, spans, totals),
      ours: ours.series[0].values,
    };
    const measure = (result: Float64Array): { error: number; step: number } => {
      const steps = differences(result.map((value, row) => value / values[row])).map(Math.abs);
      return {
        error: meanError(result, truth.values),
        step: mean(Float64Array.from(spans.slice(0, -1), ({ last }) => steps[last])),
      };
    };
    const naive = measure(results["pro rata"]);
    for (const [method, result] of Object.entries(results)) {
      const exported = result.map(rounded);
      const { error, step } = measure(exported);
      const missed = spans.filter(
        (span, k) =>
          Math.abs(sum(rowsOf(exported, span)) - totals[k]) > 0.5 * 10 ** -decimals + 1e-14 * totals[k],
      );
      table[`${file} by ${period}: ${method}`] = {
        "error ÷ pro rata": error / naive.error,
        "step at joins ÷ pro rata": step / naive.step,
        "share of totals missed": missed.length / spans.length,
      };
    }
  }
  return table;
}
