import { aligned } from "../../data/align.ts";
import { constantOf } from "../../data/calendar-columns/given-series.ts";
import type { Dataset } from "../../data/dataset.ts";
import { withSeries } from "../../data/dataset.ts";
import { withAppendedRows } from "../../data/new-rows.ts";
import { Precision } from "../../data/precision.ts";
import type { Series } from "../../data/series.ts";
import { byName, firstNewRow } from "../../data/series.ts";
import { rowsOf } from "../../data/spans.ts";
import type { Covariate } from "../../generate/covariates.ts";
import { LIMITS } from "../../limits.ts";
import { countPresent, magnitudeOf } from "../../math/vector.ts";
import type { Forecast } from "../../model/forecast/forecast.ts";
import { counted, quoted } from "../../phrases.ts";
import type { Draft } from "../draft.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind, Operated, Operation } from "../kind.ts";
import { allWithValues } from "../placing.ts";
import type { Outcome } from "../report.ts";
import { captioned, compared } from "../report.ts";
import { seriesAmong } from "../several.ts";

const fields = ({ z, column, mode }: Fields) => ({ column, steps: z.int().min(0).max(LIMITS.steps), mode });

export interface Extension extends Operated {
  readonly likely: boolean;
}

/** Appends rows and forecasts them; without a column, in every series that measures something. */
export const extend: Kind<EditWith<"extend", typeof fields>, Extension> = {
  title: "Extension",
  fields,
  example: ({ span, random }) => ({ type: "extend", column: span.column, steps: random.integer(1, 15) }),
  grow,
  series: allWithValues,
  place({ type, steps, mode }, series, edit) {
    const first = firstNewRow(series) + (series.extension?.first ?? 0);
    // The page places an edit a little before its rows arrive.
    if (steps === 0 || first + steps > series.values.length) return [];
    // The rows came with their values, which hold unless an edit has made a constant vary.
    const isGiven = series.given === "calendar" || (series.given && constantOf(series.values) !== undefined);
    if (isGiven) return [];
    return [{ type, edit, first, last: first + steps - 1, operation: extending, likely: mode === "likely" }];
  },
  isDrawn: () => true,
  recheck(_, cells, decimals, { forecasts = [] }, then) {
    const moved = (edge: readonly number[], isLow: boolean): number[] =>
      edge.map((value, i) => {
        const shifted = value + cells[i] - then[i];
        const kept = isLow && value >= 0 ? Math.max(Math.min(0, cells[i]), shifted) : shifted;
        return new Precision(decimals, Math.abs(kept)).round(kept);
      });
    return {
      forecasts: forecasts.map((one) => ({
        ...one,
        low: moved(one.low, true),
        high: moved(one.high, false),
      })),
    };
  },
  report: (outcomes) => ({
    ...(outcomes[0] ?? { target: 0, achieved: 0, met: true }),
    forecasts: outcomes.flatMap(({ forecasts = [] }) => forecasts),
    warning: outcomes.flatMap(({ warning }) => warning ?? []).join(" ") || undefined,
  }),
  phrase: ({ steps }) => `Extend by ${counted(steps, "row")}`,
  figures: captioned("New rows", "forecast"),
};

/** Each series goes on from its last extension, on rows that another's may have added already. */
function grow(dataset: Dataset, edits: readonly EditWith<"extend", typeof fields>[]): Dataset {
  let rows = 0;
  const named = edits
    .map((edit) => seriesAmong(edit, dataset.series, () => new Map()))
    .map((some) => some && new Set(some));
  const series = dataset.series.map((own) => {
    const one = dataset.shape?.isPadded ? withPaddingAppended(own) : own;
    const steps = edits.reduce(
      (most, edit, i) =>
        (named[i]?.has(own) ?? (edit.column ?? one.name) === one.name) ? Math.max(most, edit.steps) : most,
      0,
    );
    const first = (one.extension?.last ?? -1) + 1;
    rows = Math.max(rows, first + steps - (one.appended ?? 0));
    return steps > 0 ? { ...one, extension: { first, last: first + steps - 1 } } : one;
  });
  return withAppendedRows(withSeries(dataset, series), rows);
}

/** The empty cells that end a cross table's last year are the future already. */
function withPaddingAppended(series: Series): Series {
  const last = series.values.findLastIndex((value) => !Number.isNaN(value));
  return series.appended || last < 0 ? series : { ...series, appended: series.values.length - 1 - last };
}

const extending: Operation<Extension> = {
  phase: "extend",
  flag: "extended",
  lasts: () => true,
  async run(parts, draft, step) {
    // Of several extensions the longest counts, and it comes first.
    const { drawExtension, forecastTo, passesOverLast } = await import("../../generate/extension.ts");
    const [{ first, last, likely }] = parts;
    const linked: Covariate[] = [];
    for (const other of step.linkedTo(draft)) {
      const [theirs] = other.partsOf(extending);
      if (!theirs || byName(other.series, draft.series) > 0) continue;
      const { median } = await forecastTo(other.context, theirs);
      const likeliest = other.values.slice();
      likeliest.set(median, theirs.last + 1 - median.length);
      const [now, atMedian] = [other.values, likeliest].map((values) =>
        aligned(values, other.series, draft.series),
      );
      linked.push({ now, likeliest: atMedian });
    }
    const forecast = await forecastTo(draft.context, { first, last });
    draft.write(
      await drawExtension(draft.context, { first, last }, likely, forecast, linked, step.seed),
      parts,
    );
    const { describeBacktest } = await import("../../model/forecast/backtest.ts");
    const start = forecast.median.length - (last - first + 1);
    const summary = describeBacktest(forecast.backtest);
    const doubts = [
      ...(forecast.backtest.trials === 0 ? [summary] : []),
      ...(passesOverLast(draft.context, first)
        ? ["The last value is far from the rest, so the forecast takes it for a spike and passes over it."]
        : []),
    ];
    const warning = doubts.length > 0 ? `${quoted(draft.series.name)}: ${doubts.join(" ")}` : undefined;
    for (const part of parts)
      draft.measures.set(part, () => ({ ...measure(part, draft, forecast, start, summary), warning }));
  },
};

/** The new rows begin at `start` in the forecast, which runs from the last value. */
function measure(part: Extension, draft: Draft, forecast: Forecast, start: number, summary: string): Outcome {
  const { name, decimals } = draft.series;
  const [values, drawn] = [draft.solved, draft.after.redraw].map((all) => rowsOf(all, part));
  const precision = new Precision(
    decimals,
    magnitudeOf(forecast.high) + magnitudeOf(forecast.low) + magnitudeOf(values),
  );
  const floorAt = (value: number): number =>
    draft.context.model.neverNegative ? Math.min(0, value) : -Infinity;
  // The band goes where later edits have taken the forecast.
  const [low, high] = [forecast.low, forecast.high].map((edge) =>
    Array.from(values, (value, i) =>
      precision.round(Math.max(floorAt(value), edge[start + i] + value - drawn[i])),
    ),
  );

  return {
    ...compared(values.length, countPresent(values), 0.5),
    forecasts: [{ column: name, summary, low, high }],
  };
}
