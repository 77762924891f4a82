import { placeAt } from "../../data/positions.ts";
import type { Series } from "../../data/series.ts";
import type { Span } from "../../data/spans.ts";
import { holds, rowsOf } from "../../data/spans.ts";
import { InputError } from "../../errors.ts";
import { bridgeGaps, clamp, countPresent, lowerBound, mean, standardDeviation } from "../../math/vector.ts";
import { stretchAround } from "../../model/context.ts";
import { elapsedOver, sharesOf } from "../../model/prior/timeline.ts";
import { quoted } from "../../phrases.ts";
import type { Level } from "../../solve/constraints.ts";
import { levelOn, levelWidth } from "../../solve/spread/level.ts";
import type { Draft } from "../draft.ts";
import { parseExpression } from "../expression.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind } from "../kind.ts";
import { stated } from "../phrasing.ts";
import { checkReadings, LARGEST, partOn, redrawOf, redraws } from "../placing.ts";
import type { Outcome } from "../report.ts";
import { captioned, UNMEASURED } from "../report.ts";

const fields = ({ z, span, position, amount, confidence, redraw }: Fields) => ({
  ...span,
  confidence,
  points: z
    .array(z.tuple([position, amount]))
    .min(1)
    .optional(),
  expression: z.string().max(1000).optional(),
  ...redraw,
});

type TrendEdit = EditWith<"trend", typeof fields>;

/** A span's level follows a curve, and its seasons and texture stay. */
export const trend: Kind<TrendEdit, Level> = {
  title: "Trend",
  sums: true,
  fields,
  rule: {
    holds: ({ points, expression }) => (points === undefined) !== (expression === undefined),
    error: 'needs either "points" or "expression"',
    schema: { oneOf: [{ required: ["points"] }, { required: ["expression"] }] },
  },
  example: ({ span, level }) => ({ type: "trend", ...span, expression: `${level} * (1 + x / 5)` }),
  place(edit, series, index) {
    const part = partOn(edit, series, index);
    checkReadings(part, series);
    return [
      {
        ...part,
        role: "level",
        curve: curveOf(edit, part, series),
        confidence: edit.confidence ?? 1,
        ...redrawOf(edit),
      },
    ];
  },
  isDrawn: redraws,
  measure,
  phrase({ points = [], expression }, where) {
    const ends = points.length === 2 ? `, ${points.map(([, level]) => stated(level)).join(" to ")}` : "";
    return `Trend over ${where}${expression ? `: ${expression}` : ends}`;
  },
  idle: "the level is already there.",
  figures: captioned("Target mean"),
};

function curveOf({ points = [], expression }: TrendEdit, span: Span, series: Series): number[] {
  if (expression !== undefined) {
    const evaluate = parseExpression(expression);
    return Array.from(sharesOf(elapsedOver(series.time, span), 0), (x) => {
      const level = evaluate(x);
      if (Math.abs(level) <= LARGEST) return level;
      throw new InputError(
        `The expression ${quoted(expression)} has no finite value at x = ${Number(x.toFixed(4))}. ` +
          "It needs one for every x from 0 to 1.",
      );
    });
  }
  const knots = points
    .map(([at, value]) => ({ row: placeAt(series, at), value }))
    .sort((a, b) => a.row - b.row);
  const first = clamp(Math.floor(knots[0].row), 0, span.first);
  const last = clamp(Math.ceil(knots[knots.length - 1].row), span.last, series.values.length - 1);
  const elapsed = elapsedOver(series.time, { first, last });
  const timeAt = (row: number): number => {
    const below = clamp(Math.floor(row), first, last);
    const step = elapsed[below + 1 - first] - elapsed[below - first];
    return elapsed[below - first] + (row - below) * (Number.isNaN(step) ? 1 : step);
  };
  const rows = knots.map(({ row }) => row);
  return Array.from({ length: span.last - span.first + 1 }, (_, i) => {
    const next = lowerBound(rows, span.first + i);
    const [before, after] = [knots[Math.max(0, next - 1)], knots[Math.min(next, knots.length - 1)]];
    const [start, end] = [timeAt(before.row), timeAt(after.row)];
    const share = start === end ? 1 : (timeAt(span.first + i) - start) / (end - start);
    return before.value + share * (after.value - before.value);
  });
}

/** A trend is met if the level strays from the curve by little, beside the texture and the move that was asked for. */
function measure(part: Level, draft: Draft): Outcome {
  const own = (span: Float64Array): Float64Array =>
    span.map((value, i) => (holds(part, part.first + i) ? value : NaN));
  const [before, after] = [draft.values, draft.solved].map((values) => own(rowsOf(values, part)));
  if (countPresent(after) === 0) return { ...UNMEASURED, met: false };
  const middle = (part.first + part.last) >> 1;
  const width = levelWidth(
    after.length,
    stretchAround(draft.context, { first: middle, last: middle }).prior.periods,
  );
  const elapsed = elapsedOver(draft.series.time, part);
  const oldLevel = levelOn(bridgeGaps(before), elapsed, width, part);
  const aim = oldLevel.map((level, i) => level + part.confidence * (part.curve[i] - level));
  const [wanted, level] = [aim, bridgeGaps(after)].map((values) => levelOn(values, elapsed, width, part));
  const distance = (a: Float64Array, b: Float64Array): number =>
    Math.sqrt(mean(a.map((value, i) => (value - b[i]) ** 2)));
  const texture = standardDeviation(before.map((value, i) => value - oldLevel[i])) || 0;
  return {
    target: mean(own(aim)),
    achieved: mean(after),
    met:
      distance(level, wanted) <=
      0.3 * texture + 0.1 * distance(aim, oldLevel) + 1 / draft.precisionOn(part).scale / 2,
  };
}
