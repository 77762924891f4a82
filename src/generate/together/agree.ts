import { cover, type Span } from "../../data/spans.ts";
import type { Context } from "../../model/context.ts";
import type { Forecast } from "../../model/forecast/forecast.ts";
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

/** The members' forecasts and takes, moved to agree with their groups'. Their bands move with them. */
export async function inAgreement(
  members: readonly Party[],
  groups: readonly (Drawn & Subgroup)[],
): Promise<Drawn[]> {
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
  // A group's own take says better than its members' how far its sum strays, and the larger the group the more so.
  const takeOf = (group: Drawn & Subgroup, lead: number) => ({
    value: group.members.reduce(
      (total, i) => total + medians[i][lead],
      group.values[lead] - group.forecast.median[lead],
    ),
    variance: varianceOf(group, lead) / group.members.length,
  });
  const settle = (curves: readonly Float64Array[], lead: number, isTake: boolean): void => {
    const values = reconciled({
      members: Float64Array.from(curves, (curve) => curve[lead]),
      // In a take a zero is a day without any, and must not become a day with a little.
      variances: Float64Array.from(members, (one, i) =>
        held[i][lead] || (isTake && curves[i][lead] === 0) ? 0 : varianceOf(one, lead),
      ),
      floors,
      groups: groups.map((group) => ({
        members: group.members,
        value: group.forecast.median[lead],
        variance: varianceOf(group, lead),
        ...(isTake && takeOf(group, lead)),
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
