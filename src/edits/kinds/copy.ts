import { labelOf, rowAt, rowsMissed, spanBetween } from "../../data/positions.ts";
import type { Series } from "../../data/series.ts";
import type { Span } from "../../data/spans.ts";
import { InputError } from "../../errors.ts";
import { counted } from "../../phrases.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind, Operated, Operation } from "../kind.ts";
import { seriesFor } from "../placing.ts";
import { captioned } from "../report.ts";

const fields = ({ z, column, end, position }: Fields) => ({
  column,
  source: z.strictObject({ column, from: end, to: end }),
  at: position,
  as: z.enum(["values", "uplift"]).optional(),
  cut: z.boolean().optional(),
});

type CopyEdit = EditWith<"copy", typeof fields>;

/** The rows that a copy is laid on or, if it `isCut`, those that it is taken from. */
export interface Copy extends Operated {
  readonly source: Span & { readonly column: string };
  /** Behind a function, since parts are ordered by their JSON. */
  readonly sourceSeries: () => Series;
  readonly uplift: boolean;
  readonly moves: boolean;
  readonly isCut?: boolean;
}

/** Lays a span's values, or its uplift over what was usual there, on other rows. */
export const copy: Kind<CopyEdit, Copy> = {
  title: "Copy",
  since: 2,
  fields,
  example: ({ span: { column, from, to }, other, random }) => {
    const first = random.integer(0, from);
    const source = { from: first, to: first + to - from };
    return {
      type: "copy",
      column,
      at: from,
      as: random.pick(["values", "uplift"] as const),
      ...random.pick([{ source }, { source, cut: true }, { source: { ...source, column: other } }]),
    };
  },
  place: (edit, series, index) => placeCopy(edit, series, series, index),
  read: async (edit, series, index, dataset) =>
    placeCopy(edit, series, seriesFor(edit.source.column ?? series.name, dataset.series), index),
  idle: "the rows already have those values, or there is nothing to lay on them.",
  name: ({ as, cut }) => `${as === "uplift" ? "Uplift" : "Values"} ${cut ? "moved" : "copied"}`,
  phrase({ as, cut, at, source }, where) {
    const what = `${as === "uplift" ? "an uplift" : "values"}${source.column ? ` of ${source.column}` : ""}`;
    const start = typeof at === "number" ? `row ${at}` : at.replace("T", " ");
    return cut ? `Move ${what} to ${start}` : `Paste ${what} on ${where}`;
  },
  label: ({ isCut, uplift, moves }) =>
    isCut ? "Back to usual" : `${moves ? "Moved" : "Pasted"} ${uplift ? "uplift" : "values"}`,
  figures: (outcome, decimals, { as }) =>
    captioned(as === "uplift" ? "Uplift" : "Total", "laid")(outcome, decimals),
};

export function isCopy(part: Operated): part is Copy {
  return part.operation === copying;
}

function placeCopy(edit: CopyEdit, series: Series, from: Series, index: number): Copy[] {
  const { type, source, at, as, cut = false } = edit;
  if (cut && from !== series)
    throw new InputError('"cut" moves rows within one column. Leave it out to copy from another.');
  const span = spanBetween(from, source.from, source.to);
  const first = rowAt(series, at);
  const end = first + span.last - span.first;
  const last = Math.min(end, series.values.length - 1);
  const warning = [
    rowsMissed(from, source.from, source.to) >= 1 &&
      `The source has rows only from ${labelOf(from, span.first)} to ${labelOf(from, span.last)}.`,
    end > last &&
      `The series ends at ${labelOf(series, last)}, so ${counted(end - last, "row")} of the source found no room.`,
  ].filter(Boolean);
  const target: Copy = {
    type,
    edit: index,
    first,
    last,
    operation: copying,
    source: { ...span, column: from.name },
    sourceSeries: () => from,
    uplift: as === "uplift",
    moves: cut,
    warning: warning.join(" "),
  };
  return cut ? [target, { ...target, ...span, isCut: true }].sort((a, b) => a.first - b.first) : [target];
}

const copying: Operation<Copy> = {
  phase: "rescale",
  flag: "edited",
  explicit: true,
  async run(parts, draft) {
    await (await import("../copying.ts")).layCopies(parts, draft);
  },
};
