import { cover, type Span } from "../../data/spans.ts";
import { minus, rootMeanSquare } from "../../math/vector.ts";
import type { Context } from "../../model/context.ts";
import type { Forecast } from "../../model/forecast/forecast.ts";
import { pooledBand } from "../../model/reconcile/pooled-band.ts";
import { reconciled } from "../../model/reconcile/reconcile.ts";
import { roundedTogether } from "../../model/reconcile/rounding.ts";
import type { Subgroup } from "./families.ts";

/** A series' new rows, and its forecast on just those. */
export interface Drawn {
  readonly forecast: Forecast;
  readonly values: Float64Array;
  /** The new rows, from 0, that are zero whatever else happens. */
  readonly closed: readonly number[];
}

interface Party extends Drawn {
  readonly context: Context;
  readonly span: Span;
  readonly likely: boolean;
  readonly locks: readonly Span[];
}

interface Sum extends Drawn, Subgroup {
  readonly correlation: number;
}

/** A group's take strays on average by at most this share of its band's width, even if it relives a break in the series. */
const FURTHEST = 0.5;

/** The members' forecasts and takes, moved to agree with their groups'. Their bands move with them. */
export async function inAgreement(members: readonly Party[], groups: readonly Sum[]): Promise<Drawn[]> {
  const [
    {
      context,
      likely,
      values: { length },
    },
  ] = members;
  const floors = Float64Array.from(members, ({ context }) => (context.model.neverNegative ? 0 : -Infinity));
  const held = members.map(({ locks, span }) => cover(locks, span.last + 1).subarray(span.first));
  const medians = members.map(({ forecast, closed }, i) => {
    const median = forecast.median.slice();
    for (const lead of closed) [median[lead], held[i][lead]] = [0, 1];
    return median;
  });
  const takes = likely ? medians : members.map(({ values }) => values.slice());
  const varianceOf = ({ forecast: { low, high } }: Drawn, lead: number): number =>
    (high[lead] - low[lead]) ** 2;
  const swings = groups.map((group) => (likely ? group.values : swingOf(group, members)));
  // A group's own take says better than its members' how far its sum strays, and the larger the group the more so.
  const takeOf = (index: number, lead: number) => ({
    value: groups[index].members.reduce((total, i) => total + medians[i][lead], swings[index][lead]),
    variance: varianceOf(groups[index], lead) / groups[index].members.length,
  });
  const settle = (curves: readonly Float64Array[], lead: number, isTake: boolean): void => {
    const values = reconciled({
      members: Float64Array.from(curves, (curve) => curve[lead]),
      // In a take a zero is a day without any, and must not become a day with a little.
      variances: Float64Array.from(members, (one, i) =>
        held[i][lead] || (isTake && curves[i][lead] === 0) ? 0 : varianceOf(one, lead),
      ),
      floors,
      groups: groups.map((group, index) => ({
        members: group.members,
        value: group.forecast.median[lead],
        variance: varianceOf(group, lead),
        ...(isTake && takeOf(index, lead)),
      })),
    });
    for (const [i, curve] of curves.entries()) curve[lead] = values[i];
  };
  for (let lead = 0; lead < length; lead++) {
    settle(medians, lead, false);
    if (!likely) settle(takes, lead, true);
    await context.advance(0);
  }
  const rounded = roundedTogether(
    takes,
    members.map(({ context }) => context.model.series.decimals),
  );
  return members.map(({ forecast, closed }, i) => ({
    forecast: centredOn(forecast, medians[i], floors[i]),
    values: rounded[i],
    closed,
  }));
}

/** How a group's take departs from its median, sized for the band that the group is shown with. */
function swingOf(
  { values, forecast, members: places, correlation }: Sum,
  members: readonly Drawn[],
): Float64Array {
  const shown = pooledBand(
    Array.from(places, (i) => members[i].forecast),
    correlation,
  );
  const width = rootMeanSquare(values.map((_, lead) => shown.high[lead] - shown.low[lead]));
  const swing = minus(values, forecast.median);
  const scale = Math.min(
    1,
    width / rootMeanSquare(minus(forecast.high, forecast.low)),
    (FURTHEST * width) / rootMeanSquare(swing),
  );
  return swing.map((value) => scale * value || 0);
}

export function centredOn(forecast: Forecast, median: Float64Array, floor: number): Forecast {
  const [low, high] = [forecast.low, forecast.high].map((edge) =>
    edge.map((value, lead) => Math.max(floor, value + median[lead] - forecast.median[lead])),
  );
  // Where nothing at all was likely enough, it still is.
  return {
    ...forecast,
    median,
    low: low.map((value, lead) => (forecast.low[lead] === floor ? floor : value)),
    high,
  };
}
