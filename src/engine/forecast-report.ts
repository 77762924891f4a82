import { Precision } from "../data/precision.ts";
import { rowsOf } from "../data/spans.ts";
import type { Extension, Refinement } from "../edits/constraints.ts";
import { countPresent, magnitudeOf, mean } from "../math/vector.ts";
import { summarise } from "../model/forecast/summary.ts";
import { quoted } from "../phrases.ts";
import type { History, Outcome } from "./report.ts";

/** One column's extension. The band has a value for each new row, and should hold four outcomes in five. */
export interface ForecastReport {
  readonly column: string;
  /** The backtest's result. */
  readonly summary: string;
  readonly low: readonly number[];
  readonly high: readonly number[];
}

export function measureExtension(edit: Extension, { column, drawn, final, forecast }: History): Outcome {
  const steps = edit.last - edit.first + 1;
  const achieved = countPresent(rowsOf(final, edit));
  if (!forecast) return { target: steps, achieved, met: achieved === steps };
  const { name, decimals } = column.series;
  const start = forecast.median.length - 1 - forecast.last + edit.first;
  const grid = new Precision(
    decimals,
    magnitudeOf(forecast.high) + magnitudeOf(forecast.low) + magnitudeOf(rowsOf(final, edit)),
  );
  // The band goes where later edits have taken the forecast.
  const [low, high] = [forecast.low, forecast.high].map((edge) =>
    Array.from(rowsOf(final, edit), (value, i) =>
      grid.round(
        Math.max(
          column.neverNegative ? Math.min(0, value) : -Infinity,
          edge[start + i] + value - drawn[edit.first + i],
        ),
      ),
    ),
  );
  const summary = summarise(forecast.backtest);
  return {
    target: steps,
    achieved,
    met: achieved === steps,
    forecasts: [{ column: name, summary, low, high }],
    warning: forecast.backtest.trials === 0 ? `${quoted(name)}: ${summary}` : undefined,
  };
}

/** The span's mean before and after. */
export function measureRefinement(edit: Refinement, { drawn, final }: History): Outcome {
  const [before, after] = [drawn, final].map((values) => rowsOf(values, edit));
  const figure = (values: Float64Array): number | null => (countPresent(values) > 0 ? mean(values) : null);
  return { target: figure(before), achieved: figure(after), met: true };
}
