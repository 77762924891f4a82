import { isSuspect, MEANT } from "../../numbers/missing.ts";

/**
 * An exponent padded with zeros marks a number as meant to the last digit: neither noise past the fifteenth
 * nor a missing code such as 999. It is the same number to every other program, and none writes it.
 */
const EXACT = /^(-?[\d.]+)e([-+]000\d{1,3})$/;

/** At the fifteen digits that a spreadsheet shows. */
function asShown(value: number): number {
  return Number(value.toPrecision(15));
}

/** A value as a cell stores it. A percentage is stored as its hundredth. */
export function storeNumber(value: number, isPercent: boolean): string {
  const [mantissa, exponent] = value.toExponential().split("e");
  const power = Number(exponent) - (isPercent ? 2 : 0);
  if (asShown(value) === value && !isSuspect(value)) return String(Number(`${mantissa}e${power}`));
  return `${mantissa}e${power < 0 ? "-" : "+"}000${Math.abs(power)}`;
}

/** Undoes `storeNumber`, as text for the table reader. */
export function spellStored(stored: string, isPercent: boolean): string {
  const exact = EXACT.exec(stored);
  const value = exact
    ? Number(`${exact[1]}e${Number(exact[2]) + (isPercent ? 2 : 0)}`)
    : asShown(Number(stored) * (isPercent ? 100 : 1));
  const isMeant = exact && isSuspect(value) && Math.abs(value) < 1e21;
  return `${value}${isMeant ? MEANT : ""}${isPercent ? "%" : ""}`;
}
