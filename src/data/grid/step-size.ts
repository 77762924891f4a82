import { InputError } from "../../errors.ts";
import { counted, quoted } from "../../phrases.ts";
import { DAY, HOUR, MINUTE } from "../calendar.ts";
import { MONTH } from "../step.ts";

export const STEP_NAME = /^([1-9]\d{0,3})(s|min|h|d|w|mo|q|y)$/;
export const STEP_HINT = 'a number and s, min, h, d, w, mo, q or y, such as "15min"';
export const WEEK = 7 * DAY;

const UNITS: Record<string, [size: number, noun: string]> = {
  s: [1000, "second"],
  min: [MINUTE, "minute"],
  h: [HOUR, "hour"],
  d: [DAY, "day"],
  w: [WEEK, "week"],
  mo: [MONTH, "month"],
  q: [3 * MONTH, "quarter"],
  y: [12 * MONTH, "year"],
};

/** The length of a row's period. */
export interface StepSize {
  /** In milliseconds, with every month counted as `MONTH`. */
  readonly length: number;
  /** 0 unless it is counted in months. */
  readonly months: number;
}

export function parseStep(name: string): StepSize {
  const [, count, unit] = STEP_NAME.exec(name) ?? [];
  if (!unit) throw new InputError(`${quoted(name)} is no step. Give ${STEP_HINT}.`);
  const [size] = UNITS[unit];
  const length = +count * size;
  if (DAY % length > 0 && length % DAY > 0 && size < MONTH)
    throw new InputError(
      `Steps of ${quoted(name)} neither divide a day nor are whole days. Choose one that does.`,
    );
  return { length, months: size < MONTH ? 0 : length / MONTH };
}

/** Such as "15 minutes". */
export function stepInWords(name: string): string {
  const [, count, unit] = STEP_NAME.exec(name) ?? [];
  return unit ? counted(+count, UNITS[unit][1]) : name;
}
