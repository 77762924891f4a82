import { aligned } from "../../data/align.ts";
import { labelOf } from "../../data/positions.ts";
import { firstNewRow } from "../../data/series.ts";
import type { Span } from "../../data/spans.ts";
import { cover, overlaps, rowsIn, runsOf } from "../../data/spans.ts";
import type { Draw } from "../../generate/draw-span.ts";
import { countPresent, gather, rowsWhere } from "../../math/vector.ts";
import { counted, quoted } from "../../phrases.ts";
import type { Draft } from "../draft.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind, Operated, Operation } from "../kind.ts";
import { partOn, sparedIn } from "../placing.ts";
import { captioned, compared, summed } from "../report.ts";
import { measuresAmong } from "../several.ts";
import { informerOf } from "./note.ts";

const fields = ({ z, since2, optionalSpan, mode, position }: Fields) => ({
  ...optionalSpan,
  mode: since2(z.enum(["sample", "likely", "linear"]).optional(), mode),
  ...since2({ longest: z.int().min(1).optional(), except: z.array(position).optional() }),
  replace: z.boolean().optional(),
  dropout: z.boolean().optional(),
});

export interface Fill extends Operated {
  readonly likely: boolean;
  readonly linear?: true;
  readonly longest?: number;
  readonly spared?: readonly Span[];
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
    const measured = measuresAmong(all);
    // Replacing every column at once is likelier a slip than a wish.
    return replace && measured.length !== 1 ? undefined : measured;
  },
  place(edit, series, index) {
    const part = partOn(edit, series, index);
    // New rows are for an extension to forecast, unless the fill names them.
    const last =
      edit.to === undefined && part.first < firstNewRow(series) ? firstNewRow(series) - 1 : part.last;
    const own = {
      likely: edit.mode === "likely",
      replace: edit.replace ?? false,
      longest: edit.longest,
      spared: edit.except && sparedIn(series, edit.except),
      linear: edit.mode === "linear" || undefined,
    };
    return [
      { ...part, last, operation: filling, ...own, dropout: edit.dropout === false ? false : undefined },
    ];
  },
  isDrawn: ({ mode }) => mode !== "linear",
  report: summed,
  bandCells: (_, { changed }) => changed,
  idle: "there are no gaps there.",
  phrase: ({ replace }, where) => (replace ? `Remove and fill ${where}` : `Fill gaps in ${where}`),
  label: ({ replace }) => (replace ? "Replace" : "Fill"),
  figures: captioned("Gaps", "filled"),
};

const FEW_SERIES = 8;

const filling: Operation<Fill> = {
  phase: "fill",
  flag: "filled",
  removes: ({ replace }) => replace,
  async prepare(drafts, step) {
    // A few are drawn in turn, so that the chart can show each as it grows.
    if (drafts.length <= FEW_SERIES) return;
    const draws = drafts.flatMap((draft) => {
      const [part] = draft.partsOf(filling);
      if (part.linear || step.linkedTo(draft).length > 0) return [];
      return { context: draft.context, values: draft.values, ...drawOf(part, draft) };
    });
    await (await import("../../generate/draw-span.ts")).drawAll(draws, step.seed);
  },
  async run(parts, draft, step) {
    const linked = step
      .linkedTo(draft)
      .map(({ values, series }) => ({ now: aligned(values, series, draft.series) }));
    const inform = informerOf(draft);
    for (const part of parts) {
      const { linear = false } = part;
      const { context, series, values } = draft;
      const { draw, held } = drawOf(part, draft);
      const isHeld = cover(held, values.length);
      const gaps = rowsIn(part).filter((row) => Number.isNaN(draft.after.remove[row]) && !isHeld[row]);
      const { drawSpan, fillLine, doubtAbout } = await fillers();
      const patch = linear
        ? fillLine(
            series,
            values,
            gaps.filter((row) => Number.isNaN(values[row])),
          )
        : await drawSpan(context, draw, values, held, linked, step.seed);
      draft.write(linear ? patch : await inform(part, patch), [part]);

      const [widest] = runsOf(gaps).sort((a, b) => lengthOf(b) - lengthOf(a));
      const doubt = widest && doubtAbout(context, widest, linear);
      const [leaning] = patch.figures;
      draft.measures.set(part, () => ({
        ...compared(gaps.length, countPresent(gather(draft.solved, gaps)), 0.5),
        ...(leaning ? { leaning: leaning > 0 ? "high" : "low" } : {}),
        ...(doubt && {
          warning: `${quoted(series.name)}: the gap of ${counted(lengthOf(widest), "row")} from ${labelOf(series, widest.first)} is far longer than the file can vouch for: ${doubt}. Give "longest" to leave such gaps blank.`,
        }),
      }));
    }
  },
};

function drawOf(part: Fill, draft: Draft): { draw: Draw; held: Span[] } {
  const { first, last, likely, replace } = part;
  return {
    draw: { first, last, amount: null, likely, dropout: !replace && part.dropout !== false },
    held: [...draft.locksOn(part), ...gapsLeftAlone(part, draft.values)],
  };
}

function lengthOf({ first, last }: Span): number {
  return last - first + 1;
}

function gapsLeftAlone(part: Fill, values: Float64Array): Span[] {
  const { longest = Infinity, spared = [] } = part;
  if (longest === Infinity && spared.length === 0) return [];
  const isSpared = ({ first, last }: Span): boolean =>
    spared.some((span) => overlaps(span, { first: first - 1, last }));
  const gaps = runsOf(rowsWhere(values.length, (row) => Number.isNaN(values[row])));
  return gaps.filter((gap) => overlaps(gap, part) && (lengthOf(gap) > longest || isSpared(gap)));
}

async function fillers() {
  const [{ drawSpan }, { fillLine }, { doubtAbout }] = await Promise.all([
    import("../../generate/draw-span.ts"),
    import("../../generate/fill-line.ts"),
    import("../../generate/fill-backtest.ts"),
  ]);
  return { drawSpan, fillLine, doubtAbout };
}
