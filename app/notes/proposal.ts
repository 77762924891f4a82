import { Precision } from "../../src/data/precision.ts";
import type { Series } from "../../src/data/series.ts";
import { rowsOf, type Span } from "../../src/data/spans.ts";
import type { Edit } from "../../src/edits/registry.ts";
import { countPresent, mean } from "../../src/math/vector.ts";
import { placeOn } from "../edits/edits.ts";

/** The height at which a note's proposal is drawn and grabbed; NaN if it has none. */
export function levelOfProposal(proposal: readonly Edit[], values: Float64Array, span: Span): number {
  const [edit] = proposal;
  if (!edit || "component" in edit || "when" in edit || "per" in edit) return NaN;
  // Separate dates have no one level.
  if (proposal.filter(({ type }) => type === edit.type).length > 1) return NaN;
  if (edit.type === "bounds") return edit.max ?? edit.min ?? NaN;
  return edit.type === "anchor" ? Number(edit.value) : mean(rowsOf(values, span));
}

/** The same kind of edits as a proposal's, with its level moved from `start` to `level`. */
export function proposalAtLevel(
  proposal: readonly Edit[],
  { series, values, span }: { series: Series; values: Float64Array; span: Span },
  start: number,
  level: number,
): Edit[] {
  const [lead] = proposal;
  // Nothing cannot be scaled, and a closure that is lifted is no longer one.
  if (start === 0 && (lead.type === "scale" || (lead.type === "bounds" && lead.min === lead.max)))
    return [{ type: "average", ...placeOn(series, span), value: level, reason: lead.reason }];
  const rounded = (value: number, places = series.decimals): number =>
    new Precision(places, Math.abs(value)).round(value);
  const factor = lead.type === "scale" ? rounded((lead.by * level) / start, 3) : NaN;
  return proposal.map((edit): Edit => {
    switch (edit.type) {
      case "scale":
        return { ...edit, by: factor };
      case "offset":
        return { ...edit, by: rounded(edit.by + level - start) };
      case "drift":
        return { ...edit, by: rounded(edit.by + 2 * (level - start)) };
      case "total":
        return lead.type === "scale"
          ? { ...edit, value: `${factor < 1 ? "" : "+"}${rounded(100 * (factor - 1), 1)}%` }
          : { ...edit, value: rounded(level * countPresent(rowsOf(values, span))) };
      case "bounds":
        return { ...edit, [edit.max === undefined ? "min" : "max"]: level };
      case "anchor":
      case "average":
        return { ...edit, value: level };
      default:
        return edit;
    }
  });
}
