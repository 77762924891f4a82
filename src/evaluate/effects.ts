import { Precision } from "../data/precision.ts";
import { cellsOf, common, overlaps, rowsOf } from "../data/spans.ts";
import type { Draft } from "../edits/draft.ts";
import type { Edit } from "../edits/registry.ts";
import type { Outcome } from "../edits/report.ts";
import { isLimit } from "../edits/standing.ts";
import { groupBy, sum } from "../math/vector.ts";
import { isAtLimit } from "../solve/bounds.ts";
import type { Bounds, Lock, Part } from "../solve/constraints.ts";
import type { Drafts } from "./drafts.ts";
import type { Effect } from "./state.ts";

/** How many cells each edit changed, by how much in all, and what held back one that fell short. */
export function effectsOf(
  edits: ReadonlyMap<number, Edit>,
  { series: drafts, curves }: Drafts,
  outcomes: ReadonlyMap<number, readonly Outcome[]>,
): Map<number, Effect> {
  const effects = new Map<number, Effect>([...edits.keys()].map((edit) => [edit, { changed: 0 }]));
  for (const { series, solved, causes, own, influences } of drafts) {
    const addressed = new Set([...own, ...influences].map(({ edit }) => edit));
    for (const [edit, some] of groupBy(causes, (cause) => cause.edit)) {
      const effect = effects.get(edit);
      if (!effect) continue;
      const all =
        some.length === 1 ? some[0].rows : Int32Array.from(new Set(some.flatMap(({ rows }) => [...rows])));
      const rows = all.filter((row) => !Object.is(solved[row], series.values[row]));
      const moves = addressed.has(edit)
        ? sum(Float64Array.from(rows, (row) => (solved[row] || 0) - (series.values[row] || 0)))
        : 0;
      const net = (effect.net ?? 0) + moves;
      effects.set(edit, {
        changed: (effect.changed ?? 0) + rows.length,
        net: new Precision(series.decimals, Math.abs(net)).round(net),
      });
    }
  }
  const unmet = new Set([...outcomes].flatMap(([edit, own]) => (own.some(({ met }) => !met) ? edit : [])));
  for (const draft of [...drafts, ...curves]) {
    const limits = draft.parts.filter(isLimit);
    for (const part of draft.own) {
      const effect = effects.get(part.edit);
      const fellShort = effect?.changed === 0 || unmet.has(part.edit);
      if (fellShort && !isLimit(part) && !part.releases)
        effects.set(part.edit, { ...effect, ...obstacleTo(part, limits, draft) });
    }
  }
  return effects;
}

function obstacleTo(
  part: Part,
  limits: readonly (Lock | Bounds)[],
  { solved, series, context }: Draft,
): Effect {
  const holds = (limit: Lock | Bounds): boolean => {
    const shared = common(limit, part);
    return (
      limit.role === "lock" ||
      cellsOf(solved, shared).some((value) => isAtLimit(value, limit, series.decimals))
    );
  };
  const limit = limits.find((one) => one.edit !== part.edit && overlaps(one, part) && holds(one));
  if (limit) return { heldBy: limit.edit };
  const floored = rowsOf(solved, part).some((value, i) => value === 0 && series.values[part.first + i] > 0);
  return context.model.neverNegative && floored ? { floored } : {};
}
