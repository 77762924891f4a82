// The work of an extension, which the first screen does not need.

import { aligned } from "../data/align.ts";
import { Precision } from "../data/precision.ts";
import { byName } from "../data/series.ts";
import { rowsIn, rowsOf } from "../data/spans.ts";
import type { Covariate } from "../generate/covariates.ts";
import { drawExtension, forecastAll, forecastTo, passesOverLast } from "../generate/extension.ts";
import type { Extended, ReconciledGroup } from "../generate/together/extend-together.ts";
import { countPresent, magnitudeOf } from "../math/vector.ts";
import { describeBacktest } from "../model/forecast/backtest.ts";
import type { Forecast } from "../model/forecast/forecast.ts";
import { counted, grouped, quoted } from "../phrases.ts";
import type { Draft } from "./draft.ts";
import type { Operation, Step } from "./kind.ts";
import type { Extension } from "./kinds/extend.ts";
import type { ForecastReport, Outcome } from "./report.ts";
import { compared } from "./report.ts";
import { groupName } from "./several.ts";

const prepared = new WeakMap<Draft, Extended>();

/** Does together what can be. Linked columns inform one another, and are drawn in turn. */
export async function prepareExtensions(
  drafts: readonly Draft[],
  step: Step,
  operation: Operation<Extension>,
): Promise<void> {
  // Work that the first release stored is of each series alone.
  if (drafts.length < 2 || drafts[0].context.recall) return;
  const all = drafts.map((draft) => {
    // Of several extensions the longest counts, and it comes first.
    const [{ first, last, likely, reconciles }] = draft.partsOf(operation);
    const { context, series } = draft;
    const span = { first, last };
    return { draft, context, series, span, likely, reconciles, locks: draft.locksOn(span) };
  });
  const requests = all.filter(({ draft }) => step.linkedTo(draft).length === 0);
  if (requests.length > 1) {
    const totals = requests.some(({ reconciles }) => reconciles) ? [...step.totals()] : [];
    const sums = new Map(totals.map(([name, { parts }]) => [name, parts.map((part) => part.name)]));
    const { extendTogether } = await import("../generate/together/extend-together.ts");
    const extended = await extendTogether(requests, sums, step);
    for (const request of requests) {
      const own = extended.get(request);
      if (own) prepared.set(request.draft, own);
    }
  }
  await forecastAll(all.filter(({ draft }) => !prepared.has(draft)));
}

export async function runExtension(
  parts: readonly Extension[],
  draft: Draft,
  step: Step,
  operation: Operation<Extension>,
): Promise<void> {
  const [{ first, last }] = parts;
  const { forecast, values, passesOverLast, groups } =
    prepared.get(draft) ?? (await extendAlone(parts[0], draft, step, operation));
  draft.write({ rows: rowsIn({ first, last }), values }, parts);
  const start = forecast.median.length - values.length;
  const tested = describeBacktest(forecast.backtest);
  const summary = groups ? `${tested} It was then reconciled with its groups.` : tested;
  const doubts = [
    ...(forecast.backtest.trials === 0 ? [tested] : []),
    ...(passesOverLast
      ? ["The last value is far from the rest, so the forecast takes it for a spike and passes over it."]
      : []),
  ];
  const warning = doubts.length > 0 ? `${quoted(draft.series.name)}: ${doubts.join(" ")}` : undefined;
  for (const part of parts) {
    const sums = part === parts[0] ? (groups ?? []).map(entryOf) : [];
    draft.measures.set(part, () => {
      const { forecasts = [], ...outcome } = measure(part, draft, forecast, start, summary);
      return { ...outcome, forecasts: [...forecasts, ...sums], warning };
    });
  }
}

async function extendAlone(
  { first, last, likely }: Extension,
  draft: Draft,
  step: Step,
  operation: Operation<Extension>,
): Promise<Extended> {
  const linked: Covariate[] = [];
  for (const other of step.linkedTo(draft)) {
    const [theirs] = other.partsOf(operation);
    if (!theirs || byName(other.series, draft.series) > 0) continue;
    const { median } = await forecastTo(other.context, theirs);
    const likeliest = other.values.slice();
    likeliest.set(median, theirs.last + 1 - median.length);
    const [now, atMedian] = [other.values, likeliest].map((values) =>
      aligned(values, other.series, draft.series),
    );
    linked.push({ now, likeliest: atMedian });
  }
  const { context } = draft;
  const forecast = await forecastTo(context, { first, last });
  const { values } = await drawExtension(context, { first, last }, likely, forecast, linked, step.seed);
  return { forecast, values, passesOverLast: passesOverLast(context, first) };
}

/** The new rows begin at `start` in the forecast, which may run from the last value. */
function measure(part: Extension, draft: Draft, forecast: Forecast, start: number, summary: string): Outcome {
  const { name, decimals } = draft.series;
  const [values, drawn] = [draft.solved, draft.after.redraw].map((all) => rowsOf(all, part));
  const size = magnitudeOf(forecast.high) + magnitudeOf(forecast.low) + magnitudeOf(values);
  const floorAt = (value: number): number =>
    draft.context.model.neverNegative ? Math.min(0, value) : -Infinity;
  // The band goes where later edits have taken the forecast.
  const curve = (edge: Float64Array, precision = new Precision(decimals, size)): number[] =>
    Array.from(values, (value, i) =>
      precision.round(Math.max(floorAt(value), edge[start + i] + value - drawn[i])),
    );
  const band = { column: name, summary, low: curve(forecast.low), high: curve(forecast.high) };
  // Medians of small counts must add up to their group's, so they keep further digits.
  const median = draft.context.version > 1 && curve(forecast.median, new Precision(decimals + 2, size));
  return {
    ...compared(values.length, countPresent(values), 0.5),
    forecasts: [median ? { ...band, median } : band],
  };
}

/** Its band is worked out last, from its members' as they then are. */
function entryOf({ where, total, members, correlation, backtest, leftOut }: ReconciledGroup): ForecastReport {
  const columns = members.map(({ name }) => name);
  const [{ measure }] = members;
  const name = groupName(measure === undefined ? { columns } : { where: where ?? {}, column: measure });
  const without =
    leftOut > 0
      ? ` ${grouped(leftOut)} of the series extended ended at other times or do not add up, and are in no group.`
      : "";
  return {
    column: total === undefined ? (name ?? "") : `Parts of ${total}`,
    ...(where && measure !== undefined && { where }),
    columns,
    correlation: Number(correlation.toFixed(3)),
    summary: `${describeBacktest(backtest)} It was then reconciled with its ${counted(columns.length, "member")}.${without}`,
    low: [],
    high: [],
  };
}
