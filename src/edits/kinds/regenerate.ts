import { aligned } from "../../data/align.ts";
import { byName } from "../../data/series.ts";
import { cellsOf, changedRows, isSameSpan, rowsIn, rowsOf } from "../../data/spans.ts";
import type { Covariate } from "../../generate/covariates.ts";
import { Random } from "../../math/random.ts";
import { countPresent } from "../../math/vector.ts";
import type { Component } from "../../model/components/decompose.ts";
import type { Draft } from "../draft.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind, Operated, Operation, Step } from "../kind.ts";
import { EditError, partOn } from "../placing.ts";
import { captioned } from "../report.ts";

const LEAST_ROWS_FOR_BANDS = 12;

const fields = ({ z, span, share, component }: Fields) => ({
  ...span,
  amount: share.optional(),
  keep: z.array(component).optional(),
});

export interface Regeneration extends Operated {
  readonly amount: number;
  /** At least one, if any. */
  readonly keep?: readonly Component[];
}

/** A new take of a span, or of some of its components. */
export const regenerate: Kind<EditWith<"regenerate", typeof fields>, Regeneration> = {
  title: "Regenerate",
  fields,
  example: ({ span, random }) => ({ type: "regenerate", ...span, amount: random.pick([0.3, 1]) }),
  place(edit, series, index) {
    const keep = edit.keep?.length ? [...new Set(edit.keep)].sort() : undefined;
    return [{ ...partOn(edit, series, index), operation: redrawing, amount: edit.amount ?? 1, keep }];
  },
  isDrawn: () => true,
  idle: "the new take came out as the old.",
  phrase: (_, where) => `Regenerate ${where}`,
  figures: captioned("Rows", "changed"),
};

const redrawing: Operation<Regeneration> = {
  phase: "redraw",
  flag: "edited",
  lasts: () => true,
  async run(parts, draft, step) {
    const { drawSpan } = await import("../../generate/draw-span.ts");
    const { redrawBands } = await import("../../generate/redraw-bands.ts");
    const linked = covariatesOf(draft, step);
    for (const part of parts) {
      const { first, last, amount, keep } = part;
      if (keep && last - first + 1 < LEAST_ROWS_FOR_BANDS) {
        throw new EditError(
          part,
          `a span needs ${LEAST_ROWS_FOR_BANDS} rows for its components to be told apart. Widen it, or remove "keep".`,
        );
      }
      const [{ context, values }, locks] = [draft, draft.locksOn(part)];
      // Asking again for the same rows must give another take.
      const takes = draft.standing.kept.filter(
        (one) => one.part.operation === redrawing && isSameSpan(one.part, part),
      ).length;
      const seed = takes === 0 ? step.seed : new Random(step.seed, takes).integer(0, 2 ** 31);
      const patch = keep
        ? await redrawBands(context, { first, last, amount, keep }, values, locks, seed)
        : await drawSpan(context, { first, last, amount }, values, locks, linked, seed);
      draft.write(patch, [part]);
      const idle = patch.figures[0] === 0 && amount > 0;
      draft.measures.set(part, () => ({
        target: countPresent(cellsOf(draft.solved, part)),
        achieved: changedRows(rowsOf(draft.series.values, part), rowsOf(draft.solved, part)).length,
        met: true,
        warning: idle ? "A span to be regenerated has no component but those that it keeps." : undefined,
      }));
    }
  },
};

/** Linked columns are drawn one after another, each given those before it, which together makes one joint draw. */
function covariatesOf(draft: Draft, step: Step): Covariate[] {
  // Given its total and the other parts, a part would have no freedom left.
  const summed = step.summedWith(draft);
  const others = step.linkedTo(draft).filter(({ series }) => !summed.includes(series));
  return others.map((other) => {
    const waiting = byName(other.series, draft.series) > 0 ? other.partsOf(redrawing) : [];
    const now = other.values.slice();
    for (const part of waiting) if (part.amount > 0) for (const row of rowsIn(part)) now[row] = NaN;
    return {
      now: aligned(now, other.series, draft.series),
      before: aligned(other.after.extend, other.series, draft.series),
    };
  });
}
