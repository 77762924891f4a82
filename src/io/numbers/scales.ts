/** The power of ten by which each of a column's units multiplies its number. Empty where none does. */
export type Scales = Readonly<Record<string, number>>;

export const MAGNITUDES: Scales = { k: 3, K: 3, M: 6, mn: 6, B: 9, bn: 9 };

const PREFIXES: Scales = {
  n: -9,
  µ: -6,
  μ: -6,
  u: -6,
  m: -3,
  c: -2,
  "": 0,
  h: 2,
  k: 3,
  K: 3,
  M: 6,
  G: 9,
  T: 12,
};
/** Only these, since "min" is no thousandth of an inch. */
const PREFIXED =
  /^([nµμumchkKMGT]?)(Wh?p?|VA[rR]?h?|varh?|V|Ah?|Hz|J|g|m|[lL]|Pa|bar|s|Ω|[Bb]|bit|bps)((?:\/[\p{L}²³]+)?)$/u;

export function powerIn(scales: Scales, unit: string): number {
  return Object.hasOwn(scales, unit) ? scales[unit] : 0;
}

/**
 * Where `unit` comes with other prefixes, as W does with kW: the one that all are read in, and their scales. That is
 * the bare unit or else the smallest, which edits are unlikely to change.
 */
export function prefixScales(
  unit: string,
  units: readonly string[],
): { unit: string; scales: Scales } | null {
  const split = (one: string): string[] => PREFIXED.exec(one)?.slice(1) ?? [];
  const [, base, rate] = split(unit);
  const kin = units
    .filter((one) => base && split(one)[1] === base && split(one)[2] === rate)
    .map((one) => ({ unit: one, power: PREFIXES[split(one)[0]] }))
    .sort((a, b) => a.power - b.power);
  if (kin.length < 2) return null;
  const common = kin.find(({ power }) => power === 0) ?? kin[0];
  return {
    unit: common.unit,
    scales: Object.fromEntries(kin.map((one) => [one.unit, one.power - common.power])),
  };
}

const BINARY = /^(|[KMGT]i)(B(?:\/s)?)$/;

/** The same for KiB beside MiB, where each unit is a whole multiple of the smallest. */
export function binaryMultiples(
  unit: string,
  units: readonly string[],
): { unit: string; multiples: Scales } | null {
  const base = BINARY.exec(unit)?.[2];
  const sizeOf = (one: string): number =>
    1024 ** ["", "Ki", "Mi", "Gi", "Ti"].indexOf(BINARY.exec(one)?.[1] ?? "");
  const kin = units
    .filter((one) => base && BINARY.exec(one)?.[2] === base)
    .sort((a, b) => sizeOf(a) - sizeOf(b));
  if (kin.length < 2) return null;
  return {
    unit: kin[0],
    multiples: Object.fromEntries(kin.slice(1).map((one) => [one, sizeOf(one) / sizeOf(kin[0])])),
  };
}
