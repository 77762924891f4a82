import { isReset } from "../data/kinds/meter.ts";
import type { Finding } from "./finding.ts";
import { WIDEST_SPIKE } from "./leaps.ts";
import type { Readings } from "./readings.ts";
import type { Wording } from "./wording.ts";

/** A meter's readings that are out of order with those on both sides, which agree with each other. */
export function findMisreadings({ values, rows }: Readings, words: Wording): Finding[] {
  const found: Finding[] = [];
  for (let fall = 1; fall < values.length; fall++) {
    if (values[fall] >= values[fall - 1]) continue;
    const wrong = outOfOrder(values, fall);
    if (!wrong) continue;
    const [from, to] = wrong;
    const [value, before] = [values[from], values[from - 1]];
    const after = to + 1 < values.length ? ` and ${words.value(values[to + 1])} after` : "";
    const why = `${words.value(value)}, where the meter reads ${words.value(before)} before${after}`;
    found.push({ kind: "spike", first: rows[from], last: rows[to], why, size: value - before });
    fall = to + 1;
  }
  return found;
}

/** The fewest readings without which the meter would not fall: too low from the fall on, or too high before it. */
function outOfOrder(values: Float64Array, fall: number): [number, number] | null {
  for (let width = 1; width <= WIDEST_SPIKE; width++) {
    const [tooLow, tooHigh] = [
      values[fall + width] >= values[fall - 1],
      values[fall] >= values[fall - width - 1],
    ];
    if (tooHigh) return [fall - width, fall - 1];
    if (tooLow) return [fall, fall + width - 1];
  }
  return fall === values.length - 1 && !isReset(values[fall - 1], values[fall]) ? [fall, fall] : null;
}
