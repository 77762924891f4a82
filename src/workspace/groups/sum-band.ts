import type { Group } from "../../data/groups.ts";
import { firstNewRow } from "../../data/series.ts";
import { sum } from "../../math/vector.ts";
import { errorCorrelation, pastErrors } from "../../model/reconcile/error-correlation.ts";
import { type Banded, pooledBand } from "../../model/reconcile/pooled-band.ts";
import { forecastsOf, type RevisionResult } from "../scenario.ts";

/**
 * The band that should hold four outcomes in five of any group's sum, from the group's row `first` to its last
 * forecast. Undefined if no member has a forecast. A member without one counts with the values that it has.
 */
export function bandOfSum(
  result: Pick<RevisionResult, "report" | "list">,
  { series, members, places }: Group,
): (Record<keyof Banded, number[]> & { first: number }) | undefined {
  const forecasts = forecastsOf(result);
  const extended = members.flatMap((member, i) => {
    const band = forecasts.get(member.name);
    if (!band) return [];
    const { first = 0, last = -1 } = member.extension ?? {};
    // The longest extension is the latest, or else taken to be the first.
    const start = firstNewRow(member) + (last + 1 - first === band.low.length ? first : 0);
    return { member, band, start, rows: places[i].subarray(start, start + band.low.length) };
  });
  if (extended.length === 0) return undefined;
  const end = extended.reduce((most, { rows }) => Math.max(most, rows[rows.length - 1] + 1), 0);
  const first = extended.reduce(
    (least, { rows }) => (rows.at(-1) === end - 1 ? Math.min(least, rows[0]) : least),
    series.values.length,
  );
  const own = new Map(extended.map((one) => [one.member, one]));
  const bands = members.map((member, i): Banded => {
    const known = new Array<number>(end - first).fill(NaN);
    for (let row = places[i].length - 1; places[i][row] >= first; row--)
      if (places[i][row] < end) known[places[i][row] - first] = member.values[row];
    const { band, rows = [] } = own.get(member) ?? {};
    const onGroup = (curve: readonly number[] = []): number[] => {
      const laid = known.slice();
      for (const [lead, row] of rows.entries()) if (row >= first) laid[row - first] = curve[lead];
      return laid;
    };
    return {
      low: onGroup(band?.low),
      high: onGroup(band?.high),
      median: band?.median && onGroup(band.median),
    };
  });
  const correlation = errorCorrelation(
    extended.map(({ member, band: { low, high }, start }) => ({
      errors: pastErrors(member, start, low.length),
      width: (sum(high) - sum(low)) / low.length || 0,
    })),
  );
  return { first, ...pooledBand(bands, correlation) };
}
