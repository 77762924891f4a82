// Extends several series at once: a shared backtest, takes that move together, and forecasts that agree.

import { groupOf } from "../../data/groups.ts";
import type { SeriesKinds } from "../../data/kinds/kind.ts";
import { Precision } from "../../data/precision.ts";
import type { Series } from "../../data/series.ts";
import type { Span } from "../../data/spans.ts";
import { Random } from "../../math/random.ts";
import { addScaled, magnitudeOf, mean, minus, sum } from "../../math/vector.ts";
import type { Context } from "../../model/context.ts";
import type { Forecast } from "../../model/forecast/forecast.ts";
import { unpackCandidate, withSharedBacktest } from "../../model/forecast/shared-backtest.ts";
import { drawLags } from "../../model/forecast/shared-past.ts";
import { runAll } from "../../model/pool.ts";
import { errorCorrelation, pastErrors } from "../../model/reconcile/error-correlation.ts";
import { modelOf } from "../../model/series-model.ts";
import { standIn } from "../../model/stand-in.ts";
import { forecastFromStandIn, fromStandIn } from "../extend-by-kind.ts";
import { costOf, FORECAST_SHARE, withinKind } from "../extension.ts";
import { centredOn, type Drawn, inAgreement } from "./agree.ts";
import { type Family, familiesOf, type Member, type Subgroup, type Sums } from "./families.ts";
import { historyOf } from "./group-history.ts";
import { drawTogether, forecastCandidate } from "./tasks.ts";

export interface Request extends Member {
  readonly context: Context;
  readonly locks: readonly Span[];
}

export interface Extended extends Pick<Drawn, "forecast" | "values"> {
  readonly passesOverLast: boolean;
  /** The groups that it was reconciled over; only the first member of a family lists them. */
  readonly groups?: readonly ReconciledGroup[];
}

export interface ReconciledGroup extends Pick<Subgroup, "where" | "total">, Pick<Forecast, "backtest"> {
  readonly members: readonly Series[];
  readonly correlation: number;
  readonly leftOut: number;
}

/** A series or a group that gets a forecast of its own. */
interface Node extends Pick<Request, "context" | "span" | "likely"> {
  readonly thorough: boolean;
  /** Whose rows the lags of its take are drawn for. */
  readonly leader: Pick<Request, "series" | "span">;
}

/** Up to this many series each have a whole backtest. */
const FEW = 16;

/** The extensions of those series that gain by being done together. The others are for `drawExtension`. */
export async function extendTogether(
  requests: readonly Request[],
  sums: Sums,
  { seed, kinds }: { seed: number; kinds?: SeriesKinds },
): Promise<Map<Request, Extended>> {
  const thorough = requests.length <= FEW;
  const families = familiesOf(requests, sums, kinds).flatMap(
    (family) => withGroupNodes(family, thorough) ?? [],
  );
  const totals = new Set(families.flatMap(({ groups }) => groups.map(({ total }) => total)));
  const leaders = new Map(families.flatMap(({ members, leader }) => members.map((one) => [one, leader])));
  const own = requests.filter((one) => leaders.has(one) || !(thorough || totals.has(one.series.name)));
  const longest = requests.reduce((a, b) => (b.span.first > a.span.first ? b : a));
  const drawn = await drawAll(
    [
      ...own.map((one) => ({ ...one, thorough, leader: leaders.get(one) ?? longest })),
      ...families.flatMap(({ nodes }) => nodes),
    ],
    seed,
    sum(own.map(({ span }) => span.last - span.first + 1)),
  );
  const extended = new Map<Request, Extended & Drawn>(own.map((one, i) => [one, drawn[i]]));
  const named = new Map(requests.map((one) => [one.series.name, one]));
  let next = own.length;
  for (const { members, groups, leftOut } of families) {
    const parties = members.map((one) => ({ ...one, ...(extended.get(one) as Extended & Drawn) }));
    const errors = parties.map(({ series, span, forecast }) => ({
      errors: pastErrors(series, span.first, span.last - span.first + 1),
      width: mean(minus(forecast.high, forecast.low)),
    }));
    const sums = groups.map((group) => ({
      ...group,
      ...drawn[next++],
      correlation: errorCorrelation(Array.from(group.members, (i) => errors[i])),
    }));
    const agreed = await inAgreement(parties, sums);
    const reconciled = sums.map(({ where, total, correlation, members: places, forecast: { backtest } }) => ({
      where,
      total,
      backtest,
      leftOut,
      members: Array.from(places, (i) => members[i].series),
      correlation,
    }));
    for (const [i, one] of members.entries())
      extended.set(one, { ...parties[i], ...agreed[i], groups: i === 0 ? reconciled : [] });
    for (const group of sums) {
      const total = named.get(group.total ?? "");
      if (total && total.span.last - total.span.first + 1 === group.values.length)
        extended.set(total, asTotal(group, agreed, total));
    }
  }
  return extended;
}

/** Null if the members' new rows lie between one another's. */
function withGroupNodes(family: Family<Request>, thorough: boolean) {
  const [{ context, span: own, likely }] = family.members;
  const whole = groupOf(
    family.members.map(({ series }) => series),
    "",
  );
  const span = { first: whole.places[0][own.first], last: whole.places[0][own.last] };
  if (span.last - span.first !== own.last - own.first) return null;
  const leader = { series: whole.series, span };
  const nodes = family.groups.map(({ members }, i): Node => {
    const values = historyOf(whole, members, span.first);
    const model = modelOf({ ...whole.series, name: `${i}`, values }, context.cache);
    return { context: { ...context, model }, span, likely, leader, thorough };
  });
  return { ...family, nodes, leader };
}

/** A total column's forecast is the sum of its parts', within its own band. */
function asTotal(group: Drawn & Subgroup, members: readonly Drawn[], { context }: Request): Extended & Drawn {
  const [median, values] = [0, 1].map(() => new Float64Array(group.values.length));
  for (const i of group.members) {
    addScaled(median, members[i].forecast.median, 1);
    addScaled(values, members[i].values, 1);
  }
  const precision = new Precision(context.model.series.decimals, magnitudeOf(values));
  return {
    forecast: centredOn(group.forecast, median, context.model.neverNegative ? 0 : -Infinity),
    values: values.map((value) => precision.round(value)),
    closed: [],
    passesOverLast: false,
  };
}

async function drawAll(nodes: readonly Node[], seed: number, rows: number): Promise<(Extended & Drawn)[]> {
  const calls = nodes.map(({ context, span: { first, last } }) => ({
    context: standIn(context) ?? context,
    span: { first, last },
  }));
  const candidates = await runAll(
    forecastCandidate,
    calls.map((call, i) => ({
      ...call,
      inputs: [nodes[i].thorough] as [boolean],
      cost: costOf(nodes[i].thorough ? "backtest" : "few trials", call.span),
    })),
    FORECAST_SHARE * rows,
  );
  const forecasts = withSharedBacktest(candidates.map(unpackCandidate)).map((forecast, i) =>
    withinKind(calls[i].context.model, calls[i].span.first, forecast),
  );
  const lags = new Map<Node["leader"], number[]>();
  const lagsOf = ({ leader, likely, context }: Node): number[] | null => {
    if (likely || context.model.series.kind === "stepped") return null;
    const { first, last } = leader.span;
    if (!lags.has(leader))
      lags.set(leader, drawLags(leader.series.time, first, last - first + 1, new Random(seed, first)));
    return lags.get(leader) ?? null;
  };
  const takes = await runAll(
    drawTogether,
    calls.map((call, i) => ({
      ...call,
      inputs: [forecasts[i], lagsOf(nodes[i]), seed] as [Forecast, number[] | null, number],
      cost: costOf("fit", call.span),
    })),
    (1 - FORECAST_SHARE) * rows,
  );
  return nodes.map(({ context, span: { first, last } }, i) => {
    const { model } = context;
    const [passed, ...closed] = takes[i].figures;
    const steps = last - first + 1;
    const isStepped = model.series.kind === "stepped";
    let forecast = forecasts[i];
    let take: Float64Array = forecast.median.slice();
    if (!isStepped) take.set(takes[i].values, take.length - steps);
    if (calls[i].context !== context)
      [forecast, take] = [
        forecastFromStandIn(model, first, last, forecast),
        fromStandIn(model, first, last, take),
      ];
    const [median, low, high, values] = [forecast.median, forecast.low, forecast.high, take].map((curve) =>
      curve.slice(-steps),
    );
    return {
      forecast: { ...forecast, median, low, high },
      values,
      closed,
      passesOverLast: passed === 1 && !isStepped,
    };
  });
}
