import { aligned } from "../../data/align.ts";
import { findGiven } from "../../data/calendar-columns/given-series.ts";
import { firstNewRow } from "../../data/series.ts";
import { cover, rowsIn } from "../../data/spans.ts";
import { countPresent, gather, sum } from "../../math/vector.ts";
import type { Draft } from "../draft.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind, Operated, Operation } from "../kind.ts";
import { allWithValues, partOn } from "../placing.ts";
import type { Outcome } from "../report.ts";
import { captioned, compared } from "../report.ts";
import { informerOf } from "./note.ts";

const fields = ({ z, optionalSpan, mode }: Fields) => ({
  ...optionalSpan,
  mode,
  replace: z.boolean().optional(),
  dropout: z.boolean().optional(),
});

export interface Fill extends Operated {
  readonly likely: boolean;
  readonly replace: boolean;
  /** Set where gaps are to be taken as random, whatever the rows beside them suggest. */
  readonly dropout?: false;
}

/** Gives missing cells values, or replaces a span's; without a column, in every series that measures something. */
export const fill: Kind<EditWith<"fill", typeof fields>, Fill> = {
  title: "Fill",
  fields,
  rule: {
    holds: ({ replace, from, to }) => !replace || (from !== undefined && to !== undefined),
    error: 'needs "from" and "to" to replace values',
    schema: { anyOf: [{ properties: { replace: { const: false } } }, { required: ["from", "to"] }] },
    until: 1,
  },
  example: ({ span, random }) => ({ type: "fill", ...span, replace: random.chance(0.5) }),
  series({ column, replace }, all) {
    if (column !== undefined || all.length === 1) return undefined;
    const given = findGiven(all);
    const measured = allWithValues({}, all)?.filter((one) => !one.given && !given.has(one));
    // Replacing every column at once is likelier a slip than a wish.
    return replace && measured?.length !== 1 ? undefined : measured;
  },
  place(edit, series, index) {
    const part = partOn(edit, series, index);
    // New rows are for an extension to forecast, unless the fill names them.
    const last =
      edit.to === undefined && part.first < firstNewRow(series) ? firstNewRow(series) - 1 : part.last;
    const own = { likely: edit.mode === "likely", replace: edit.replace ?? false };
    return [
      { ...part, last, operation: filling, ...own, dropout: edit.dropout === false ? false : undefined },
    ];
  },
  isDrawn: () => true,
  report(outcomes) {
    if (outcomes.length === 1) return outcomes[0];
    const [gaps, filled] = [
      outcomes.map(({ target }) => Number(target)),
      outcomes.map(({ achieved }) => Number(achieved)),
    ];
    return compared(sum(gaps), sum(filled), 1);
  },
  bandCells: (_, { changed }) => changed,
  idle: "there are no gaps there.",
  phrase: ({ replace }, where) => (replace ? `Remove and fill ${where}` : `Fill gaps in ${where}`),
  label: ({ replace }) => (replace ? "Replace" : "Fill"),
  figures: captioned("Gaps", "filled"),
};

const filling: Operation<Fill> = {
  phase: "fill",
  flag: "filled",
  removes: ({ replace }) => replace,
  async run(parts, draft, step) {
    const linked = step
      .linkedTo(draft)
      .map(({ values, series }) => ({ now: aligned(values, series, draft.series) }));
    const inform = informerOf(draft);
    for (const part of parts) {
      const { first, last, likely, replace } = part;
      const draw = { first, last, amount: null, likely, dropout: !replace && part.dropout !== false };
      const { drawSpan } = await import("../../generate/draw-span.ts");
      const patch = await drawSpan(draft.context, draw, draft.values, draft.locksOn(part), linked, step.seed);
      draft.write(await inform(part, patch), [part]);
      draft.measures.set(part, () => measure(part, draft, patch.figures[0]));
    }
  },
};

function measure(part: Fill, draft: Draft, leaning = 0): Outcome {
  const locked = cover(draft.locksOn(part), part.last + 1);
  const gaps = rowsIn(part).filter((row) => Number.isNaN(draft.context.model.values[row]) && !locked[row]);
  const filled = compared(gaps.length, countPresent(gather(draft.solved, gaps)), 1);
  return leaning ? { ...filled, leaning: leaning > 0 ? "high" : "low" } : filled;
}
