import { changedRows, isSameSpan } from "../data/spans.ts";
import type { Cause } from "../edits/draft.ts";
import type { EditList } from "../edits/registry.ts";
import { kindOf } from "../edits/registry.ts";
import type { EditReport, Outcome, Report } from "../edits/report.ts";
import { listOutcomes, UNMEASURED } from "../edits/report.ts";
import { isOfSeveral } from "../edits/several.ts";
import type { Kept } from "../edits/standing.ts";
import { isLimit, isTarget } from "../edits/standing.ts";
import { isDrawn, severalOf } from "../edits/terms.ts";
import { gather, minus, movingAverage } from "../math/vector.ts";
import type { Part } from "../solve/constraints.ts";
import { measured, withRole } from "../solve/constraints.ts";
import { curveFor } from "./grouping.ts";
import type { Log, State } from "./state.ts";

/** Changes that are quicker than this are detail. */
const LEVEL_ROWS = 49;

/** How each edit of a list fared. Targets, limits and forecasts' bands are measured on the values at the end. */
export function reportOn({ version, edits }: EditList, state: State): Report {
  const logs: Log[] = [];
  for (let { log } = state; log; log = log.previous) logs.push(log);
  const outcomes = edits.map((): Outcome[] => []);
  const steps = new Map<number, Log>();
  for (const log of logs.reverse()) {
    for (const [edit, own] of log.outcomes) outcomes[edit] = outcomes[edit].concat(own);
    for (const edit of log.effects.keys()) steps.set(edit, log);
  }

  const overriders = new Map<number, number>();
  // What stood on a grid that was replaced is measured on its last values there.
  const columns = [...logs.flatMap(({ closed }) => closed ?? []), state].flatMap((grid) =>
    grid.originals.series.map((series) => ({ series, grid })),
  );
  let changed = 0;
  const entries = columns.flatMap(({ series: { name, values: before, decimals }, grid }) => {
    const { values = before, kept = [], causes = [] } = grid.edited.get(name) ?? {};
    if (grid === state) changed += changedRows(before, values).length;
    return kept.map((entry) => ({ entry, values, decimals, causes }));
  });
  for (const group of state.groups)
    for (const entry of group.kept)
      entries.push({ entry, values: curveFor(entry, group), decimals: group.series.decimals, causes: [] });
  for (const { entry, values, decimals, causes } of entries) {
    const { part, nth, rows, active, overriddenBy } = entry;
    const cells = measured(part, values, decimals);
    if (overriddenBy !== undefined)
      overriders.set(part.edit, Math.max(overriddenBy, overriders.get(part.edit) ?? 0));
    // A limit answers only for as long as it stood whole, and a soft target only guided.
    const answers = isLimit(part)
      ? active.length === 1 && isSameSpan(active[0], part) && isSameLimit(active[0], part)
      : !part.role || isTarget(part);
    if (
      nth < 0 ||
      !answers ||
      (rows.length === entry.values.length && rows.every((row, i) => Object.is(cells[row], entry.values[i])))
    )
      continue;
    const own = outcomes[part.edit][nth];
    const redrawn = causes.filter(({ edit }) => edit > part.edit && isDrawn(edits[edit]));
    const then = redrawn.length > 0 ? withNewDetail(entry, values, redrawn) : entry.values;
    const again = kindOf(part).recheck?.(part, gather(cells, rows), decimals, own, then);
    // A group's members may have gained a digit since, in which its target was never to be met.
    if (!entry.summed || again?.achieved !== own.achieved) outcomes[part.edit][nth] = { ...own, ...again };
  }

  const reports = edits.map((edit, index): EditReport => {
    const [{ type }, step] = [edit, steps.get(index)];
    if (!step) return { type, ...UNMEASURED, met: false };
    const outcome =
      kindOf(edit).report?.(outcomes[index], step.originals) ??
      (isOfSeveral(severalOf(edit)) && outcomes[index].length > 1
        ? listOutcomes(outcomes[index])
        : outcomes[index][0]);
    if (version === 1) return { type, ...outcome };
    return {
      type,
      ...outcome,
      ...step.effects.get(index),
      ...(overriders.has(index) && { overriddenBy: overriders.get(index) }),
    };
  });
  return { changed, edits: reports };
}

/** A part's old values with the detail that later draws gave them, since a new take moves only their level. */
function withNewDetail(
  { rows, values: old }: Kept,
  values: Float64Array,
  draws: readonly Cause[],
): Float64Array {
  const drawn = new Set(draws.flatMap((cause) => [...cause.rows]));
  const moves = minus(gather(values, rows), old).map((move, i) => (drawn.has(rows[i]) ? move : NaN));
  const level = movingAverage(moves, LEVEL_ROWS);
  return old.map((value, i) => value + (moves[i] - level[i] || 0));
}

function isSameLimit(a: Part, b: Part): boolean {
  const [one, other] = withRole([a, b], "bounds");
  return one?.min === other?.min && one?.max === other?.max;
}
