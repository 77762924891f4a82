import { formatSigned, formatValue } from "../../data/format.ts";
import type { Series } from "../../data/series.ts";
import { rowsOf } from "../../data/spans.ts";
import { countPresent, sum } from "../../math/vector.ts";
import type { Sum } from "../../solve/constraints.ts";
import type { Draft } from "../draft.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind } from "../kind.ts";
import { partOn } from "../placing.ts";
import type { Outcome } from "../report.ts";
import { measureAim } from "./anchor.ts";

const fields = ({ span, amountOrChange, confidence }: Fields) => ({
  ...span,
  value: amountOrChange,
  confidence,
});

export type SumEdit<Type extends string> = EditWith<Type, typeof fields>;

/** A span's sum, as a number or as a change in per cent. */
export const total = sumKind("total", "Total", false);
/** The same for its mean. */
export const average = sumKind("average", "Average", true);

export function placeSum(edit: SumEdit<string>, series: Series, index: number, mean: boolean): Sum {
  return {
    ...partOn(edit, series, index),
    role: "sum",
    value: Number.parseFloat(`${edit.value}`),
    mean,
    relative: typeof edit.value === "string",
    confidence: edit.confidence ?? 1,
  };
}

function sumKind<Type extends string>(type: Type, title: string, mean: boolean): Kind<SumEdit<Type>, Sum> {
  return {
    title,
    fields,
    example: ({ span, level, random }) => ({
      type,
      ...span,
      value: random.pick(["+8%", "-20%", level * (mean ? 1 : span.to - span.from + 1)]),
    }),
    place: (edit, series, index) => [placeSum(edit, series, index, mean)],
    measure,
    label: ({ relative, value }, decimals) =>
      `${title} ${relative ? `${formatSigned(value, 4)}%` : formatValue(value, decimals + 2)}`,
  };
}

function measure(part: Sum, draft: Draft): Outcome {
  const values = rowsOf(draft.solved, part);
  const precision = draft.precisionOn(part);
  const [unit, cells] = [1 / precision.scale, countPresent(values)];
  const divisor = part.mean ? cells : 1;
  const dust = (precision.coarse ? cells * unit : 0) + 1e-14 * sum(values.map(Math.abs));
  return measureAim(
    part,
    draft,
    precision.fromUnits(precision.total(values)) / divisor,
    (unit + dust) / divisor,
  );
}
