import { formatSigned, formatValue } from "../../data/format.ts";
import { labelOf, rowsMissed } from "../../data/positions.ts";
import { Precision } from "../../data/precision.ts";
import type { Series } from "../../data/series.ts";
import { cellsOf } from "../../data/spans.ts";
import { InputError } from "../../errors.ts";
import { countPresent, magnitudeOf, sum } from "../../math/vector.ts";
import { counted } from "../../phrases.ts";
import type { Sum } from "../../solve/constraints.ts";
import { measured } from "../../solve/constraints.ts";
import type { Draft } from "../draft.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind, Operated } from "../kind.ts";
import type { Version } from "../list.ts";
import { aimedAt } from "../phrasing.ts";
import { partOn, redrawOf, redraws, valueFrom } from "../placing.ts";
import type { Outcome } from "../report.ts";
import { compared } from "../report.ts";
import { measureAim } from "./anchor.ts";

const fields = ({ span, amountOrChange, confidence, spread, redraw, override }: Fields) => ({
  ...span,
  value: amountOrChange,
  confidence,
  ...spread,
  ...redraw,
  ...override,
});

export type SumEdit<Type extends string> = EditWith<Type, typeof fields>;

/** A span's sum, as a number or as a change in per cent. */
export const total = sumKind("total", "Total", false);
/** The same for its mean. */
export const average = sumKind("average", "Average", true);

/** A total may have this share of its span beyond the series' ends. */
const MOST_BEYOND = 0.1;

export function placeSum(
  edit: SumEdit<string>,
  series: Series,
  index: number,
  mean: boolean,
  version: Version,
): Sum {
  const { value, confidence = 1, spread } = edit;
  const part = {
    ...partOn(edit, series, index),
    metered: (version > 1 && series.kind === "cumulative") || undefined,
  };
  // A percentage may count from cells that the same step fills, so the solver works it out.
  const relative = `${value}`.endsWith("%");
  const now = (): number => {
    const cells = cellsOf(measured(part, series.values, series.decimals), part);
    const precision = new Precision(series.decimals, magnitudeOf(cells));
    return precision.fromUnits(precision.total(cells)) / (mean ? countPresent(cells) : 1);
  };
  const own = relative ? Number.parseFloat(`${value}`) : valueFrom(value, now);
  return {
    ...part,
    role: "sum",
    addends: series.addends,
    value: own,
    mean,
    relative,
    confidence,
    even: spread === "even" || undefined,
    ...redrawOf(edit),
  };
}

/** A total's part, once it is clear that the series has enough of its span; about `missed` rows lie beyond the ends. */
export function withinSeries(part: Sum, missed: number, series: Series, version: Version): Sum & Operated {
  const rows = part.last - part.first + 1;
  if (missed <= MOST_BEYOND * (rows + missed)) return part;
  const words =
    `The series has only ${counted(rows, "row")} of this total's span, about ${Math.round((100 * rows) / (rows + missed))}% of it: ` +
    `${labelOf(series, part.first)} to ${labelOf(series, part.last)}.`;
  if (version > 1) throw new InputError(`${words} Extend the series, or set a total for those rows.`);
  return { ...part, warning: `${words} The whole total went into those rows.` };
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
    place(edit, series, index, version) {
      const part = placeSum(edit, series, index, mean, version);
      return [mean ? part : withinSeries(part, rowsMissed(series, edit.from, edit.to), series, version)];
    },
    overrides: true,
    sums: true,
    isDrawn: redraws,
    recheck: (part, cells, decimals, { target }) =>
      compared(Number(target), ...summed(part, cells, decimals)),
    measure,
    phrase: ({ value, spread }, where) =>
      `${title} for ${where} ${aimedAt(value)}${spread === "even" ? ", pro rata" : ""}`,
    phraseTogether(edits) {
      if (edits.some((edit) => edit.type !== type)) return undefined;
      const several = counted(edits.length, type);
      return edits.every((edit) => "when" in edit)
        ? `Reshaped by ${several} at recurring times`
        : `Pasted ${several}`;
    },
    label: ({ relative, value, metered }, decimals) =>
      `${title}${metered ? " consumed" : ""} ${relative ? `${formatSigned(value, 4)}%` : formatValue(value, decimals + 2)}`,
  };
}

function measure(part: Sum, draft: Draft): Outcome {
  const cells = cellsOf(measured(part, draft.solved, draft.series.decimals), part);
  const outcome = measureAim(part, draft, ...summed(part, cells, draft.series.decimals));
  if (part.metered) {
    const isOpen = [part.first - 1, part.last].some((row) => Number.isNaN(draft.solved[row]));
    if (!isOpen && part.mean && cells.some(Number.isNaN))
      return {
        ...outcome,
        warning: `The average from ${labelOf(draft.series, part.first)} is for each reading, and one after a gap holds all that the gap consumed. Fill first to have it for each row.`,
      };
    const warning = `The meter has no reading where the span from ${labelOf(draft.series, part.first)} starts or ends, so it counts between the last readings before those. Fill first to have the span's own.`;
    return isOpen ? { ...outcome, warning } : outcome;
  }
  const blanks = part.mean || draft.context.version === 1 ? 0 : cells.length - countPresent(cells);
  const warning = `The total from ${labelOf(draft.series, part.first)} leaves out ${counted(blanks, "blank cell")}. Fill first if the total should cover them.`;
  return blanks > 0 ? { ...outcome, warning } : outcome;
}

/** What some cells come to, and how far that may be from a target that it meets. */
function summed(
  { mean, addends = 1 }: Sum,
  values: Float64Array,
  decimals: number,
): [achieved: number, tolerance: number] {
  const precision = new Precision(decimals, magnitudeOf(values));
  const [unit, cells] = [1 / precision.scale, countPresent(values)];
  const divisor = mean ? cells : 1;
  // A wider group that was met since may have counted in a place or two less.
  const dust =
    (precision.coarse ? cells * unit * (addends > 1 ? 100 * addends : 1) : 0) +
    1e-14 * sum(values.map(Math.abs));
  return [precision.fromUnits(precision.total(values)) / divisor, (unit + dust) / divisor];
}
