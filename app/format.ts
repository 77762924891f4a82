import { labelOf } from "../src/data/positions.ts";
import type { Series } from "../src/data/series.ts";
import type { Span } from "../src/data/spans.ts";
import type { Edit, EditType } from "../src/edits/schema.ts";
import type { Component } from "../src/model/components/decompose.ts";

export const EDIT_NAMES: Record<EditType, string> = {
  anchor: "Anchor",
  anchors: "Anchors",
  total: "Total",
  average: "Average",
  totals: "Period totals",
  trend: "Trend",
  scale: "Scale",
  offset: "Offset",
  drift: "Drift",
  bounds: "Limits",
  lock: "Lock",
  fill: "Fill",
  regenerate: "Regenerate",
  extend: "Extension",
  note: "Note",
  refine: "Refinement",
  link: "Link",
  whatif: "What if",
  insert: "Inserted rows",
};

export const COMPONENT_NAMES: Record<Component, string> = {
  trend: "Trend",
  season: "Season",
  detail: "Noise",
};
export const ROUGH_NAME = "Rough forecast";
export const DRAW_MODES = { sample: "Lifelike", likely: "Likeliest" };

export function nameOf(edit: Edit): string {
  if (edit.type === "link" && edit.follow === false) return "Rules";
  if (!("component" in edit) || !edit.component) return EDIT_NAMES[edit.type];
  return `${COMPONENT_NAMES[edit.component]} ${edit.type === "scale" ? "scaled" : "moved"}`;
}

export function capitalised(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}

export function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

const NAMES_LISTED = 6;

export function formatList(names: readonly string[], joint = "and"): string {
  const rest = names.length - NAMES_LISTED + 1;
  const shown = rest > 1 ? [...names.slice(0, NAMES_LISTED - 1), `${rest} more`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} ${joint} ${shown.at(-1)}` : shown.join();
}

/** The columns of a link or a what-if in words; empty for any other edit. */
export function describeRelation(edit: Edit): string {
  if (edit.type === "whatif") return `${edit.column} responds to ${formatList(edit.drivers)}`;
  return edit.type === "link" ? formatList(edit.columns) : "";
}

const SHOWN_DIGITS = 7;
/** By decimal places. Making one costs far more than using it. */
const formats: Intl.NumberFormat[] = [];
const fixedFormats: Intl.NumberFormat[] = [];
/** More places than this are mostly the noise of binary fractions. */
const MAX_ALIGNED = 6;

/** A number for reading: at most `decimals` places, and no more of them than carry meaning. */
export function formatValue(value: number, decimals: number): string {
  if (Number.isNaN(value)) return "missing";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-5 || size >= 1e18))
    return Number(value.toPrecision(SHOWN_DIGITS)).toExponential();
  const meaningful = Math.max(2, SHOWN_DIGITS - Math.ceil(Math.log10(size || 1)));
  const places = Math.max(0, Math.min(decimals, meaningful));
  formats[places] ??= new Intl.NumberFormat("en-US", { maximumFractionDigits: places });
  return formats[places].format(value + 0);
}

/** A number with all of its places, so that the points in a column of figures line up. */
export function formatAligned(value: number, decimals: number): string {
  const text = formatValue(value, decimals);
  if (decimals === 0 || decimals > MAX_ALIGNED || /[a-z]/.test(text)) return text;
  fixedFormats[decimals] ??= new Intl.NumberFormat("en-US", {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
  return fixedFormats[decimals].format(value + 0);
}

export function formatRow(series: Series, row: number): string {
  return labelOf(series, row).replace("T", " ");
}

export function formatSpan(series: Series, { first, last }: Span): string {
  if (first === 0 && last === series.values.length - 1) return "Whole series";
  return first === last
    ? formatRow(series, first)
    : `${formatRow(series, first)} to ${formatRow(series, last)}`;
}
