import { Precision } from "../data/precision.ts";
import type { Series } from "../data/series.ts";
import type { Span, Subset } from "../data/spans.ts";
import { cellsOf, changedRows, countIn, holds, rowsIn, runsOf } from "../data/spans.ts";
import type { Draft } from "../edits/draft.ts";
import { lockOn } from "../edits/holding.ts";
import type { Operated } from "../edits/kind.ts";
import { isTarget } from "../edits/standing.ts";
import { extent } from "../math/vector.ts";
import { type Cell, FIRMNESS, mendOrder, mendSum } from "../model/link/mend-row.ts";
import { membersOf, type Rule, slipsAt } from "../model/link/rules.ts";
import { limitsOf } from "../solve/bounds.ts";
import { Clash } from "../solve/clash.ts";
import { findClusters, footprint } from "../solve/clusters.ts";
import type { Part } from "../solve/constraints.ts";
import { withRole } from "../solve/constraints.ts";
import { solveCluster } from "../solve/solve.ts";

/** Totals and rules take turns to correct each other. Most lists need one turn. */
const MAX_TURNS = 12;
const MAX_SWEEPS = 60;
/** After this many sweeps of a row, cells that are still being passed back and forth stiffen, so that others give. */
const CALM_SWEEPS = 4;
const STIFFENING = 0.001;

/** A column while rules are being kept. */
interface Ruled {
  readonly draft: Draft;
  /** A copy of its solved values, which the rules move. */
  readonly values: Float64Array;
  /** Its own, and what stands. */
  readonly parts: readonly Operated[];
  readonly firmness: Float32Array;
  readonly bounds: readonly (Subset & { limits: [number, number] })[];
  /** Rows within a total that a rule has moved, and that the total must now do without. */
  readonly taken: Set<number>;
}

/**
 * Makes the rules hold on every changed row, without breaking any column's own constraints. `held` are
 * columns that must not give way. It goes row by row, by which cell should give way first, and returns
 * whether that was enough.
 */
export async function keepRules(
  rules: readonly Rule[],
  draftOf: (series: Series) => Draft,
  responses: ReadonlyMap<Draft, readonly Span[]>,
  held: ReadonlySet<Series>,
  links: readonly number[],
): Promise<boolean> {
  const drafts = [...new Set(rules.flatMap(membersOf))].map(draftOf);
  if (drafts.every(({ series, solved }) => changedRows(series.values, solved).length === 0)) return true;
  const columns = new Map(
    drafts.map((draft) => [draft.series, ruled(draft, responses.get(draft) ?? [], held.has(draft.series))]),
  );
  let isMet = true;
  for (let turn = 1; isMet; turn++) {
    const disturbed = new Set<Ruled>();
    const rows = new Set(
      [...columns].flatMap(([series, { values }]) => [...changedRows(series.values, values)]),
    );
    for (const row of rows) isMet = mendRow(rules, columns, row, disturbed) && isMet;
    if (disturbed.size === 0) break;
    for (const column of disturbed) isMet &&= turn < MAX_TURNS && (await restoreTotals(column));
  }
  for (const { draft, values } of columns.values()) {
    for (const edit of links) draft.blame(edit, changedRows(draft.solved, values));
    draft.solved = values;
  }
  return isMet;
}

function ruled(draft: Draft, responses: readonly Span[], held: boolean): Ruled {
  const { context, series } = draft;
  const parts: Operated[] = [...draft.parts, ...draft.held()];
  const firmness = new Float32Array(series.values.length);
  // Followers may lag, and must not drag the edited column beyond the edit's own rows.
  if (context.version > 1 && (draft.own.some(isMover) || draft.influences.length > 0))
    firmness.fill(FIRMNESS.beside);
  const raise = (subset: Subset, level: number): void => {
    for (const row of rowsIn(subset)) firmness[row] = Math.max(firmness[row], level);
  };
  for (const { first, last } of parts.filter(({ operation }) => operation?.flag === "filled")) {
    for (let row = first; row <= last; row++)
      if (Number.isNaN(context.model.values[row])) firmness[row] = FIRMNESS.filled;
  }
  for (const span of [...responses, ...draft.influences]) raise(span, FIRMNESS.edited);
  for (const one of parts) {
    if (one.role === "bounds" || one.releases || (one.operation && one.operation.flag !== "edited")) continue;
    if (one.role !== "lock") raise(footprint(context, one), FIRMNESS.edited);
    if (isPin(one)) raise(one, FIRMNESS.pinned);
    if (isHardSum(one)) raise(one, FIRMNESS.summed + 1 / countIn(one));
  }
  if (held) firmness.fill(FIRMNESS.pinned);
  const peaks = withRole(parts.filter(isTarget), "peak").map((one) => {
    const [, max] = extent(cellsOf(draft.solved, one));
    const top = rowsIn(one).find((row) => draft.solved[row] === max) ?? one.first;
    firmness[top] = FIRMNESS.pinned;
    return [{ ...one, role: "bounds" as const, min: null, max }, lockOn({ first: top, last: top }, one.edit)];
  });
  parts.push(...peaks.flat());
  const bounds = withRole(parts, "bounds").map((one) => ({
    ...one,
    limits: limitsOf(one, series.decimals),
  }));
  return { draft, parts, values: draft.solved.slice(), firmness, bounds, taken: new Set() };
}

function isMover(part: Operated): boolean {
  return part.operation ? part.operation.flag === "edited" : part.role !== undefined && part.role !== "lock";
}

function isPin(part: Part): boolean {
  return part.role === "lock" || withRole([part], "point")[0]?.confidence === 1;
}

function isHardSum(part: Part): boolean {
  return withRole([part], "sum")[0]?.confidence === 1;
}

/** Returns whether all hold on the row. `disturbed` gains the columns whose totals it broke. */
function mendRow(
  all: readonly Rule[],
  columns: ReadonlyMap<Series, Ruled>,
  row: number,
  disturbed: Set<Ruled>,
): boolean {
  const cells = new Map([...columns].map(([series, column]) => [series, cellOf(column, row)]));
  const cell = (series: Series): Cell => cells.get(series) as Cell;
  const isChanged = (series: Series): boolean => cell(series).value !== series.values[row];
  const rules = all.filter(
    (rule) => !slipsAt(rule, row) && membersOf(rule).every((one) => !Number.isNaN(cell(one).value)),
  );
  const isUpper = (series: Series): boolean =>
    rules.some((rule) => rule.kind === "order" && rule.upper === series);
  const mend = (rule: Rule): boolean =>
    !membersOf(rule).some(isChanged) ||
    (rule.kind === "sum"
      ? mendSum(cell(rule.total), rule.parts.map(cell), rule.tolerance)
      : // The outermost column, such as the day's low, makes room for those inside it.
        mendOrder(cell(rule.lower), cell(rule.upper), !isUpper(rule.lower)));

  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    let moving = false;
    for (const rule of rules) {
      if (!mend(rule)) return false;
      for (const series of membersOf(rule)) {
        const column = columns.get(series) as Ruled;
        if (column.values[row] === cell(series).value) continue;
        column.values[row] = cell(series).value;
        moving = true;
        if (sweep >= CALM_SWEEPS) cell(series).firmness += STIFFENING;
        if (column.firmness[row] < FIRMNESS.summed) continue;
        column.taken.add(row);
        disturbed.add(column);
      }
    }
    if (!moving) return true;
  }
  return false;
}

function cellOf({ draft, values, firmness, bounds }: Ruled, row: number): Cell {
  const value = values[row];
  const limits = bounds.filter((one) => holds(one, row)).map((one) => one.limits);
  const floor = draft.context.model.neverNegative && value >= 0 ? 0 : -Infinity;
  const atLimit = value !== draft.series.values[row] && limits.flat().includes(value);
  return {
    value,
    firmness: atLimit ? Math.max(FIRMNESS.edited, firmness[row]) : firmness[row],
    low: Math.max(floor, ...limits.map(([low]) => low)),
    high: Math.min(...limits.map(([, high]) => high)),
    round: (wanted) => new Precision(draft.series.decimals, Math.abs(wanted)).round(wanted),
  };
}

/** Meets a column's totals again with the rows that are still free to it, if they are enough. */
async function restoreTotals({ draft: { context }, parts, values, taken }: Ruled): Promise<boolean> {
  const locks = [...parts.filter(isPin), ...runsOf(Int32Array.from(taken).sort())].map((span) =>
    lockOn(span, 0),
  );
  const plain = { ...context, networks: {}, settings: { ...context.settings, relax: false } };
  for (const cluster of findClusters(context, [
    ...parts.filter(isHardSum),
    ...withRole(parts, "bounds"),
    ...locks,
  ])) {
    const patch = await solveCluster(plain, cluster, values).catch((error: unknown) => {
      if (!(error instanceof Clash)) throw error;
    });
    if (!patch) return false;
    for (const [i, row] of patch.rows.entries()) values[row] = patch.values[i];
  }
  return true;
}
