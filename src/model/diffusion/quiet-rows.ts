import { countPresent } from "../../math/vector.ts";
import type { Prior } from "../prior/prior.ts";
import { SeasonalPeers } from "./peers.ts";

const PEERS = 14;
const MIN_PEERS = 3;
/** In a column that is mostly zeros anyway, a run of them proves nothing. */
const MAX_CHANCE = 0.1;

/** Tells whether a row falls where the stretch is always exactly zero, like a solar panel's night or a shop's holiday. */
export function quietRowTest(
  values: Float64Array,
  { periods, ticks, holidays }: Pick<Prior, "periods" | "ticks" | "holidays">,
): (row: number) => boolean {
  const zeroShare = values.filter((value) => value === 0).length / countPresent(values);
  const seasons = zeroShare > 0 ? periods.map((period) => new SeasonalPeers(values, ticks, period)) : [];
  const sorted = new Float64Array(PEERS);
  return (row) =>
    holidays?.closed[row] === 1 ||
    seasons.some((peers) => {
      const count = peers.nearest(row, sorted);
      return (
        count >= MIN_PEERS && sorted[0] === 0 && sorted[count - 1] === 0 && zeroShare ** count < MAX_CHANCE
      );
    });
}
