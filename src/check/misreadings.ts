import { misreadingsIn } from "../data/kinds/meter.ts";
import type { Finding } from "./finding.ts";
import type { Readings } from "./readings.ts";
import type { Wording } from "./wording.ts";

/** A meter's readings that are out of order with those on both sides, which agree with each other. */
export function findMisreadings({ values, rows }: Readings, words: Wording): Finding[] {
  return misreadingsIn(values).map(([from, to]) => {
    const [value, before] = [values[from], values[from - 1]];
    const after = to + 1 < values.length ? ` and ${words.value(values[to + 1])} after` : "";
    const why = `${words.value(value)}, where the meter reads ${words.value(before)} before${after}`;
    return { kind: "spike", first: rows[from], last: rows[to], why, size: value - before };
  });
}
