import { formatValue } from "../../data/format.ts";
import type { Span } from "../../data/spans.ts";
import { cellsOf, contains } from "../../data/spans.ts";
import type { InputError } from "../../errors.ts";
import { countPresent, mean } from "../../math/vector.ts";
import { quoted } from "../../phrases.ts";
import type { Level, Part } from "../../solve/constraints.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind, Operated, Operation } from "../kind.ts";
import { EditError, partOn } from "../placing.ts";
import { orNull } from "../report.ts";

const fields = ({ span }: Fields) => span;

/** Treats a span as a rough forecast, and improves it from the history before it. */
export const refine: Kind<EditWith<"refine", typeof fields>, Operated> = {
  title: "Refinement",
  fields,
  example: ({ span }) => ({ type: "refine", ...span }),
  place: (edit, series, index) => [{ ...partOn(edit, series, index), operation: refining }],
  idle: "the forecast is already as the history suggests.",
  phrase: (_, where) => `Refine ${where}`,
  phraseTogether: ([rough, ...rest], where) =>
    rough.type === "trend" && rest.length === 1 ? `Refined forecast for ${where}` : undefined,
  figures: ({ achieved }, decimals) =>
    achieved === null ? "" : `Mean ${formatValue(Number(achieved), decimals + 2)}`,
};

/** A trend within the span is the rough forecast, and no longer a constraint. */
function isSketchFor(span: Span, part: Part): part is Level {
  return part.role === "level" && contains(span, part);
}

const refining: Operation = {
  phase: "refine",
  flag: "edited",
  explicit: true,
  absorbs: isSketchFor,
  async run(parts, draft) {
    const { forecastTo, refineSpan } = await import("../../generate/extension.ts");
    const { LEAST_HISTORY } = await import("../../model/forecast/forecast.ts");
    const { context, series } = draft;
    for (const part of parts) {
      const refusal = (cause: string): InputError => new EditError(part, `${quoted(series.name)} ${cause}`);
      if (countPresent(context.model.values.subarray(0, part.first)) < LEAST_HISTORY) {
        throw refusal(
          `has fewer than ${LEAST_HISTORY} values before this span, too little history to refine it from. Start it later.`,
        );
      }
      const sketches = draft.parts.filter((one) => isSketchFor(part, one));
      const rough = sketched(draft.values, sketches);
      if (countPresent(cellsOf(rough, part)) === 0)
        throw refusal("has no values in this span. Sketch or paste a forecast there, or extend or fill it.");
      const span = { ...part, only: undefined };
      const forecast = await forecastTo(context, span);
      draft.write(await refineSpan(context, span, rough, forecast, draft.locksOn(part)), [part, ...sketches]);
      const meanOf = (values: Float64Array): number | null => orNull(mean(cellsOf(values, part)));
      draft.measures.set(part, () => ({
        target: meanOf(draft.after.redraw),
        achieved: meanOf(draft.solved),
        met: true,
      }));
    }
  },
};

function sketched(values: Float64Array, sketches: readonly Level[]): Float64Array {
  const rough = values.slice();
  for (const { first, curve, confidence } of sketches.toReversed()) {
    curve.forEach((level, i) => {
      const value = rough[first + i];
      rough[first + i] = Number.isNaN(value) ? level : value + confidence * (level - value);
    });
  }
  return rough;
}
