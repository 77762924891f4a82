import { labelOf } from "./positions.ts";
import type { Series } from "./series.ts";
import type { Span } from "./spans.ts";

const SHOWN_DIGITS = 7;
/** By decimal places. Making one costs far more than using it. */
const formats: Intl.NumberFormat[] = [];
const fixedFormats: Intl.NumberFormat[] = [];
/** More places than this are mostly the noise of binary fractions. */
const MAX_ALIGNED = 6;

let locale = "en-US";

/** Sets the marks of every number that this thread formats. The page follows its file, so that a number is typed as it shows. */
export function formatWithComma(hasComma: boolean): void {
  locale = hasComma ? "de-DE" : "en-US";
  formats.length = fixedFormats.length = 0;
}

/** A number for reading: at most `decimals` places, and no more of them than carry meaning. */
export function formatValue(value: number, decimals: number): string {
  if (Number.isNaN(value)) return "missing";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-5 || size >= 1e18))
    return Number(value.toPrecision(SHOWN_DIGITS)).toExponential();
  const meaningful = Math.max(2, SHOWN_DIGITS - Math.ceil(Math.log10(size || 1)));
  const places = Math.max(0, Math.min(decimals, meaningful));
  formats[places] ??= new Intl.NumberFormat(locale, { maximumFractionDigits: places });
  return formats[places].format(value + 0);
}

/** A number with all of its places, so that the points in a column of figures line up. */
export function formatAligned(value: number, decimals: number): string {
  const text = formatValue(value, decimals);
  if (decimals === 0 || decimals > MAX_ALIGNED || /[a-z]/.test(text)) return text;
  fixedFormats[decimals] ??= new Intl.NumberFormat(locale, {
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

export function formatSigned(value: number, decimals: number): string {
  return (value < 0 ? "" : "+") + formatValue(value, decimals);
}
