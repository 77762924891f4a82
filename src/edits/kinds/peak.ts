import { formatValue } from "../../data/format.ts";
import { Precision } from "../../data/precision.ts";
import type { Series } from "../../data/series.ts";
import { cellsOf } from "../../data/spans.ts";
import { InputError } from "../../errors.ts";
import { countPresent, extent } from "../../math/vector.ts";
import { counted, quoted } from "../../phrases.ts";
import type { Peak } from "../../solve/constraints.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind } from "../kind.ts";
import { periodFields, periodsOf } from "../periods.ts";
import { aimedAt } from "../phrasing.ts";
import { partOn, redraws, valueFrom } from "../placing.ts";
import { captioned, compared, listOutcomes } from "../report.ts";
import { measureAim } from "./anchor.ts";

const fields = ({ span, amountOrChange, confidence, override }: Fields) => ({
  ...span,
  value: amountOrChange,
  confidence,
  ...override,
});

type PeakEdit = EditWith<"peak", typeof fields>;
type PeaksEdit = EditWith<"peaks", typeof periodFields>;

/** A span's largest value, reached by reshaping it. */
export const peak: Kind<PeakEdit, Peak> = {
  title: "Peak",
  sums: true,
  since: 2,
  fields,
  example: ({ span, level, random }) => ({
    type: "peak",
    ...span,
    value: random.pick(["+8%", "-5%", level]),
  }),
  place: (edit, series, index) => [placePeak(edit, series, index)],
  overrides: true,
  measure: (part, draft) =>
    measureAim(part, draft, ...largest(cellsOf(draft.solved, part), draft.series.decimals)),
  recheck: (_, cells, decimals, { target }) => compared(Number(target), ...largest(cells, decimals)),
  phrase: ({ value }, where) => `Peak of ${where} ${aimedAt(value)}`,
  label: ({ value }, decimals) => `Peak ${formatValue(value, decimals + 2)}`,
};

/** A peak for each period in turn. A null leaves its period free. */
export const peaks: Kind<PeaksEdit> = {
  title: "Period peaks",
  sums: true,
  since: 2,
  fields: periodFields,
  example: ({ span: { column, from }, level }) => ({
    type: "peaks",
    column,
    from,
    period: "week",
    values: [level, null, "+5%"],
  }),
  // Totals on their own blend over whole periods, which would cost the rows their order by size.
  joins: ({ column, period, values, confidence = 1 }, previous) =>
    previous.type === "totals" &&
    previous.column === column &&
    previous.period === period &&
    !redraws(previous) &&
    Math.min(confidence, previous.confidence ?? 1) === 1 &&
    values.every((value) => typeof value !== "string"),
  split: (edit, series) => periodsOf(edit, "peak", series).map(({ single }) => single),
  place: (edit, series, index) =>
    periodsOf(edit, "peak", series).map(({ single, nth }) => ({ ...placePeak(single, series, index), nth })),
  mend: ({ values }, { nth = 0, value }) => ({ values: values.with(nth, value) }),
  report: listOutcomes,
  phrase: ({ values, period }, where) =>
    `Peaks for ${counted(values.filter((value) => value !== null).length, period)} in ${where}`,
  figures: captioned("Target", "achieved", true),
};

function placePeak(edit: PeakEdit, series: Series, index: number): Peak {
  if (series.kind === "cumulative") {
    throw new InputError(
      `${quoted(series.name)} is a meter, whose largest reading is its last. Set an anchor there, or correct the series' kind.`,
    );
  }
  const part = partOn(edit, series, index);
  const value = valueFrom(edit.value, () => largest(cellsOf(series.values, part), series.decimals)[0]);
  return { ...part, role: "peak", value, confidence: edit.confidence ?? 1 };
}

function largest(cells: Float64Array, decimals: number): [achieved: number, tolerance: number] {
  const most = countPresent(cells) > 0 ? extent(cells)[1] : NaN;
  return [most, 1 / new Precision(decimals, Math.abs(most) || 0).scale];
}
