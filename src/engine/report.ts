import { Precision } from "../data/precision.ts";
import type { Series } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { rowsOf } from "../data/spans.ts";
import { type Constraint, ofType, type Trend } from "../edits/constraints.ts";
import type { ColumnEdit, Edit, EditType } from "../edits/schema.ts";
import {
  bridgeGaps,
  countPresent,
  extent,
  magnitudeOf,
  mean,
  standardDeviation,
  sum,
} from "../math/vector.ts";
import type { Forecast } from "../model/forecast/forecast.ts";
import { elapsedOver, sharesOf } from "../model/prior/timeline.ts";
import { adjustmentAt } from "../solve/spread/adjust.ts";
import { levelOf, levelWidth } from "../solve/spread/trend.ts";
import type { Column } from "./column.ts";
import { measureShift, partsOf } from "./component-edits.ts";
import { type ForecastReport, measureExtension, measureRefinement } from "./forecast-report.ts";

type Figure = number | null;

/** How one edit fared, measured on the values as they are exported. docs/edit-list.md says what each type measures. */
export interface EditReport {
  readonly type: EditType;
  /** A list for edits that hold several targets; null for an edit that is switched off. */
  readonly target: Figure | Figure[];
  readonly achieved: Figure | Figure[];
  readonly met: boolean;
  /** The rows either side that were allowed to move. */
  readonly reach?: number;
  /** For an extension, each column's band and backtest. */
  readonly forecasts?: readonly ForecastReport[];
  /** For a note, what it came to in a few words, and as ordinary edits. */
  readonly summary?: string;
  readonly proposal?: readonly ColumnEdit[];
  /** For a note that is evidence, the gaps whose fills it informed, in rows. */
  readonly informed?: readonly Span[];
  /** For a fill, the values at which the sensor seems to drop out, and towards which the fill leans. */
  readonly leaning?: "high" | "low";
  /** The rules of the file that a link keeps. */
  readonly rules?: readonly string[];
  /** Something that the user should know about how the edit was carried out. */
  readonly warning?: string;
}

export interface Report {
  /** How many cells differ from the file. */
  readonly changed: number;
  readonly edits: readonly EditReport[];
}

export type Outcome = Omit<EditReport, "type">;

/** A column at each stage of its editing. */
export interface History {
  readonly column: Column;
  readonly constraints: readonly Constraint[];
  /** After fills, extension and regeneration. */
  readonly drawn: Float64Array;
  /** Before its anchors, totals and other constraints. */
  readonly base: Float64Array;
  readonly forecast?: Forecast & { readonly last: number };
  readonly final: Float64Array;
  readonly locked: Uint8Array;
}

export function countChanged(before: Float64Array, after: Float64Array): number {
  let changed = 0;
  for (let row = 0; row < before.length; row++) {
    if (before[row] !== after[row] && !Object.is(before[row], after[row])) changed++;
  }
  return changed;
}

/** What the user should be told about how the edits were carried out. */
export function warningsIn({ edits }: Report): string[] {
  return [...new Set(edits.flatMap(({ warning }) => warning ?? []))];
}

export function reportEdit(edit: Edit, outcomes: readonly Outcome[], series: readonly Series[]): EditReport {
  const { type } = edit;
  if (edit.enabled === false) return { type, target: null, achieved: null, met: false };
  if (type === "insert") {
    const inserted = Math.max(
      ...series.map(({ values, ownRows }) => values.length - (ownRows ?? values).length),
    );
    return { type, target: inserted, achieved: inserted, met: true };
  }
  if (type === "note" && outcomes.length === 0) {
    return { type, target: null, achieved: null, met: true, summary: "No change", proposal: [] };
  }
  if (type === "extend") {
    const warnings = outcomes.flatMap(({ warning }) => warning ?? []);
    const forecasts = outcomes.flatMap((outcome) => outcome.forecasts ?? []);
    return {
      type,
      ...(outcomes[0] ?? { target: 0, achieved: 0, met: true }),
      forecasts,
      warning: warnings.join(" ") || undefined,
    };
  }
  if (type !== "anchors" && type !== "totals") return { type, ...outcomes[0] };
  const listOf = (field: "target" | "achieved"): Figure[] => outcomes.flatMap((outcome) => outcome[field]);
  return {
    type,
    target: listOf("target"),
    achieved: listOf("achieved"),
    met: outcomes.every(({ met }) => met),
  };
}

/** `target` is what the engine aimed an anchor, total or average at, or which way a fill leans. */
export function measureOutcome(constraint: Constraint, target: number, history: History): Outcome {
  const { column } = history;
  const original = rowsOf(column.series.values, constraint);
  const final = rowsOf(history.final, constraint);
  const grid = new Precision(column.series.decimals, magnitudeOf(final));
  const unit = 1 / grid.scale;
  const cells = countPresent(final);
  const reach = "reach" in constraint ? { reach: column.reachOf(constraint) } : {};
  const compare = (aim: number, achieved: number, tolerance: number): Outcome => ({
    target: orNull(aim),
    achieved: orNull(achieved),
    met: Math.abs(achieved - aim) < tolerance + 1e-13 * Math.abs(aim),
    ...reach,
  });

  // With no confidence an edit asks for nothing, so wherever the series ends up will do.
  const aimAt = (achieved: number): number =>
    "confidence" in constraint && constraint.confidence === 0 ? achieved : target;

  switch (constraint.type) {
    case "anchor":
      return compare(aimAt(final[0]), final[0], unit);
    case "total":
    case "average": {
      const divisor = constraint.type === "average" ? cells : 1;
      const dust = (grid.coarse ? cells * unit : 0) + 1e-14 * sum(final.map(Math.abs));
      const achieved = grid.fromUnits(grid.total(final)) / divisor;
      return compare(aimAt(achieved), achieved, (unit + dust) / divisor);
    }
    case "trend":
      return measureTrend(constraint, history, unit);
    case "scale":
    case "offset":
    case "drift": {
      const shares = sharesOf(elapsedOver(column.series.time, constraint), 1);
      const intended = rowsOf(history.base, constraint).map(
        (value, i) => value + adjustmentAt(constraint, value, shares[i]),
      );
      return compare(mean(intended), mean(final), unit);
    }
    case "bounds": {
      const { min, max } = constraint;
      const [least, most] = extent(final);
      const met = least >= (min ?? -Infinity) && most <= (max ?? Infinity);
      if (min !== null && max !== null)
        return { target: [min, max], achieved: [least, most].map(orNull), met };
      return { target: min ?? max, achieved: orNull(min === null ? most : least), met };
    }
    case "lock": {
      // New rows have no value of the file's to keep, so there a lock holds the forecast.
      const own = history.final.length - (column.series.appended ?? 0) - constraint.first;
      const kept = original.map((value, i) => (i < own ? value : history.drawn[constraint.first + i]));
      return compare(0, countChanged(kept, final), 1);
    }
    case "extend":
      return measureExtension(constraint, history);
    case "refine":
      return measureRefinement(constraint, history);
    case "component": {
      const { constraints, drawn } = history;
      return measureShift(
        constraint,
        ofType(constraints, "component"),
        partsOf(column, drawn),
        drawn,
        history.final,
      );
    }
    case "fill": {
      const gaps = rowsOf(column.values, constraint).map((value, i) =>
        Number.isNaN(value) && !history.locked[constraint.first + i] ? 1 : 0,
      );
      const filled = compare(sum(gaps), sum(gaps.filter((_, i) => !Number.isNaN(final[i]))), 1);
      return target ? { ...filled, leaning: target > 0 ? "high" : "low" } : filled;
    }
    case "regenerate":
      return {
        target: countPresent(final),
        achieved: countChanged(original, final),
        met: true,
        warning:
          target === 0 && constraint.amount > 0
            ? "A span to be regenerated has no component but those that it keeps."
            : undefined,
      };
  }
}

/** A trend is met if the level strays from the curve by little, beside the texture and the move that was asked for. */
function measureTrend(trend: Trend, { column, base, final }: History, unit: number): Outcome {
  const [before, after] = [base, final].map((values) => rowsOf(values, trend));
  if (countPresent(after) === 0) return { target: null, achieved: null, met: false };
  const middle = (trend.first + trend.last) >> 1;
  const width = levelWidth(
    after.length,
    column.stretches.around({ first: middle, last: middle }).prior.periods,
  );
  const elapsed = elapsedOver(column.series.time, trend);
  const oldLevel = levelOf(bridgeGaps(before), elapsed, width);
  const aim = oldLevel.map((level, i) => level + trend.confidence * (trend.curve[i] - level));
  const [wanted, level] = [aim, bridgeGaps(after)].map((values) => levelOf(values, elapsed, width));
  const distance = (a: Float64Array, b: Float64Array): number =>
    Math.sqrt(mean(a.map((value, i) => (value - b[i]) ** 2)));
  const texture = standardDeviation(before.map((value, i) => value - oldLevel[i])) || 0;
  return {
    target: mean(aim),
    achieved: mean(after),
    met: distance(level, wanted) <= 0.3 * texture + 0.1 * distance(aim, oldLevel) + unit / 2,
  };
}

function orNull(figure: number): Figure {
  return Number.isFinite(figure) ? figure : null;
}
