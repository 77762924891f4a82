import type { Finding } from "../../check/finding.ts";
import { FAULT_KINDS } from "../../check/finding.ts";
import type { Span } from "../../data/spans.ts";
import { cover, overlaps, rowsIn } from "../../data/spans.ts";
import type { Context } from "../../model/context.ts";
import { task } from "../../model/context.ts";
import { withRole } from "../../solve/constraints.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind, Operated, Operation } from "../kind.ts";
import { stated } from "../phrasing.ts";
import { partOn, sparedIn } from "../placing.ts";
import { captioned, compared, summed } from "../report.ts";

const fields = ({ z, span, amount, share, position }: Fields) => ({
  ...span,
  find: z.array(z.enum(FAULT_KINDS)).min(1).optional(),
  below: amount.optional(),
  above: amount.optional(),
  sensitivity: share.optional(),
  except: z.array(position).optional(),
});

type RemoveEdit = EditWith<"remove", typeof fields>;

export interface Removal extends Operated, Pick<RemoveEdit, "find" | "below" | "above" | "sensitivity"> {
  readonly spared: readonly Span[];
}

/** Blanks cells: the faults that Check finds, those beyond some values, or else a whole span. */
export const remove: Kind<RemoveEdit, Removal> = {
  title: "Removal",
  since: 2,
  fields,
  example: ({ span, level, random }) => ({
    type: "remove",
    ...span,
    ...random.pick([{}, { above: level }, { find: ["spike" as const] }]),
  }),

  place(edit, series, index) {
    const { find, below, above, sensitivity, except = [] } = edit;
    const spared = sparedIn(series, except);
    return [{ ...partOn(edit, series, index), operation: removing, find, below, above, sensitivity, spared }];
  },
  report: summed,
  idle: "there is nothing there to remove.",
  phrase({ find = [], below, above }, where) {
    const what = [
      ...find.map((kind) => ({ spike: "spikes", flat: "stuck values", jump: "jumps", gap: "gaps" })[kind]),
      ...(below === undefined ? [] : [`values below ${stated(below)}`]),
      ...(above === undefined ? [] : [`values above ${stated(above)}`]),
    ];
    return what.length > 0 ? `Remove ${what.join(" and ")} in ${where}` : `Remove ${where}`;
  },
  label: () => "Remove",
  figures: captioned("Found", "removed"),
};

/** Its figures are each finding's kind, first row and last row in turn. */
const findingsIn = task("check", async (context: Context, _: Span, sensitivity: number | undefined) => {
  const { findFaults } = await import("../../check/find-faults.ts");
  const findings = await findFaults(context.model.series, {
    sensitivity,
    onProgress: () => context.advance(0),
  });
  const figures = findings.flatMap(({ kind, first, last }) => [FAULT_KINDS.indexOf(kind), first, last]);
  return { rows: new Int32Array(), values: new Float64Array(), figures };
});

async function faultsOf(context: Context, { find = [], sensitivity, spared }: Removal): Promise<Span[]> {
  if (find.length === 0) return [];
  const { figures } = await findingsIn(
    context,
    { first: 0, last: context.model.values.length - 1 },
    sensitivity,
  );
  const all = Array.from({ length: figures.length / 3 }, (_, i): Omit<Finding, "why"> => {
    const [kind, first, last] = figures.slice(3 * i, 3 * i + 3);
    return { kind: FAULT_KINDS[kind], first, last };
  });
  // To spare one row of a fault is to say that it is none.
  return all.filter((one) => find.includes(one.kind) && !spared.some((span) => overlaps(span, one)));
}

const removing: Operation<Removal> = {
  phase: "remove",
  flag: "removed",
  explicit: true,
  async run(parts, draft) {
    const { values } = draft.series;
    for (const part of parts) {
      const { find, below, above } = part;
      const [faulty, spared] = [await faultsOf(draft.context, part), part.spared].map((spans) =>
        cover(spans, values.length),
      );
      const isAll = !find && below === undefined && above === undefined;
      const isFound = (row: number): boolean =>
        isAll || faulty[row] === 1 || values[row] < (below ?? -Infinity) || values[row] > (above ?? Infinity);
      const found = rowsIn(part).filter((row) => !Number.isNaN(values[row]) && !spared[row] && isFound(row));
      const locked = cover(withRole(draft.parts, "lock"), values.length);
      const rows = found.filter((row) => !locked[row]);
      draft.write({ rows, values: new Float64Array(rows.length).fill(NaN) }, [part]);
      draft.measures.set(part, () => compared(found.length, rows.length, 0.5));
    }
  },
};
