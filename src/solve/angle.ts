import { nearestTurn, unwrapped, wrapperFor } from "../data/kinds/angle.ts";
import type { Patch } from "../data/patch.ts";
import { Precision } from "../data/precision.ts";
import { bridgeGaps } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import { standIn } from "../model/stand-in.ts";
import type { Cluster } from "./clusters.ts";
import { withRole } from "./constraints.ts";

/** Whether a cluster speaks of directions. Sums, factors, trends and bounds speak of the numbers as they are written. */
export function isOfDirections({ constraints }: Cluster, version: number): boolean {
  return constraints.every(
    (one) =>
      one.role === "point" ||
      one.role === "lock" ||
      (one.role === "shift" && one.factor === 1 && version > 1),
  );
}

/** Solves a cluster the short way round, and brings what moved back into one turn. */
export async function solveAngles(
  context: Context,
  cluster: Cluster,
  base: Float64Array,
  solve: (context: Context, cluster: Cluster, base: Float64Array) => Promise<Patch>,
): Promise<Patch> {
  const plain = unwrapped(base);
  const line = bridgeGaps(plain);
  const constraints = cluster.constraints.map((one) =>
    one.role === "point" ? { ...one, value: nearestTurn(one.value, line[one.first]) } : one,
  );
  const { rows, values, figures } = await solve(
    standIn(context) ?? context,
    { ...cluster, constraints },
    plain,
  );
  const { decimals } = context.model.series;
  const wrap = wrapperFor(base, decimals);
  const stated = new Map(
    withRole(cluster.constraints, "point")
      .filter(({ confidence }) => confidence === 1)
      .map(({ first, value }) => [first, value]),
  );
  // An anchor at 360 stays at 360.
  const asStated = (value: number, row: number): number =>
    new Precision(decimals, 720).round(nearestTurn(value, stated.get(row) ?? wrap(value)));
  return {
    rows,
    values: values.map((value, i) => asStated(value, rows[i])),
    figures: figures.map((figure, i) =>
      Number.isNaN(figure) ? NaN : asStated(figure, constraints[i].first),
    ),
  };
}
