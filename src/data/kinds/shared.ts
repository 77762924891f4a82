import { groupBy } from "../../math/vector.ts";
import type { Series } from "../series.ts";

const NEARLY_ALL = 0.8;

/** Kinds are guessed id by id. Where nearly all ids of a long table's measure are amounts, the other plain ones are too. */
export function withSharedKinds(series: readonly Series[]): Series[] {
  const ids = [...groupBy(series, ({ time }) => time).values()];
  const measureOf = new Map(ids.flatMap((own) => own.map((one, measure) => [one, measure] as const)));
  const amounts = ids[0].map((_, measure) => ids.filter((own) => own[measure]?.kind === "amount").length);
  return series.map((one) => {
    const isPlain = one.kind === "level" || one.kind === "stepped";
    return isPlain && amounts[measureOf.get(one) ?? 0] >= NEARLY_ALL * ids.length
      ? { ...one, kind: "amount" }
      : one;
  });
}
