import { readsBothWays, splitNumber } from "./number.ts";
import { frameOf, isScaled, type NumberStyle, type WrittenNumber } from "./number-style.ts";
import { powerIn } from "./scales.ts";

/**
 * Spells a value in a column's style, with every digit that it needs to read back as itself. A `suffix`
 * follows the digits in place of an exponent.
 */
export function formatNumber(
  value: number,
  style: NumberStyle,
  old: WrittenNumber | null,
  suffix: string,
): string {
  const frame = frameFor(value, style, old);
  const size = Math.abs(value);
  // The shortest digits that identify the value; moving the mark through them is exact.
  const [mantissa, power] = size.toExponential().split("e");
  const significant = mantissa.replace(".", "");
  const unit = isScaled(style) ? (splitNumber(frame.replace("#", "1"))?.unit ?? "") : "";
  const exponent = size === 0 ? 0 : Number(power) - powerIn(style.scales, unit);

  const isExtreme = size !== 0 && (exponent < -4 || exponent > 15);
  const wantsExponent = style.alwaysExponent || (style.exponent !== "" && isExtreme);
  const scientific = suffix === "" && (wantsExponent || Math.abs(exponent) > 100);
  const wholeLength = scientific ? 1 : exponent + 1;
  const whole = wholeLength > 0 ? significant.slice(0, wholeLength).padEnd(wholeLength, "0") : "0";
  const needed = wholeLength > 0 ? significant.slice(wholeLength) : "0".repeat(-wholeLength) + significant;
  const places = style.padded ? old?.digits.fraction.length || style.usualPlaces : style.fewestPlaces;
  const fraction = needed.padEnd(places, "0");

  let digits = formatWhole(whole, fraction !== "", style) + (fraction && style.mark + fraction);
  // Three places in a column that never had them could pass for a group of thousands.
  if (fraction !== "" && style.mostPlaces < 3 && readsBothWays(digits)) digits += "0";
  return frame.replace("#", digits + (scientific ? formatExponent(exponent, style.exponent) : suffix));
}

function frameFor(value: number, style: NumberStyle, old: WrittenNumber | null): string {
  const usual = value < 0 ? style.negative : style.positive;
  // Only multipliers and prefixes vary from cell to cell, and keeping the mix keeps their meaning.
  if (!isScaled(style) || !old) return usual;
  const own = frameOf(old.parts);
  if (old.parts.negative === value < 0) return own;
  return value < 0 ? `-${own.replace("+", "")}` : own.replace(/[-−–()]/g, "");
}

function formatWhole(whole: string, hasFraction: boolean, style: NumberStyle): string {
  if (whole === "0" && hasFraction && style.wholeDigits === 0) return "";
  if (style.group === "" || whole.length <= style.ungroupedDigits)
    return whole.padStart(style.wholeDigits, "0");
  return whole.replace(style.indianGroups ? /\B(?=(?:\d\d)*\d{3}$)/g : /\B(?=(?:\d{3})+$)/g, style.group);
}

function formatExponent(exponent: number, example: string): string {
  const width = /^\D+0/.test(example) ? example.replace(/\D/g, "").length : 1;
  const plus = /^.\d/.test(example) ? "" : "+";
  return `${example[0] ?? "e"}${exponent < 0 ? "-" : plus}${String(Math.abs(exponent)).padStart(example[0] === "D" ? 2 : width, "0")}`;
}
