import { DAY, daysAfterMonday, HOUR, sinceMidnight } from "../../data/calendar.ts";
import { countPresent, mean, standardDeviation } from "../../math/vector.ts";
import { fitSeasons, plainCalendar } from "../prior/season.ts";
import type { Comparison } from "./diagnostics.ts";

interface Cycle {
  readonly name: "day" | "week" | "year" | "cycle";
  readonly labels: readonly (number | string)[];
  readonly slots: readonly number[];
}

const WEEKDAYS = "Mon Tue Wed Thu Fri Sat Sun".split(" ");
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

export interface Profile extends Comparison {
  readonly cycle: Cycle["name"];
}

/** The mean at each point of the strongest cycle; null if the rows hold none. `clocks` are their local times. */
export function profileOf(
  before: Float64Array,
  after: Float64Array,
  clocks: Float64Array | null,
): Profile | null {
  const cycle = strongestCycle(before, clocks);
  if (!cycle) return null;
  const { name, labels } = cycle;
  return { cycle: name, x: labels, before: [...meansBy(cycle, before)], after: [...meansBy(cycle, after)] };
}

function meansBy({ labels, slots }: Cycle, values: Float64Array): Float64Array {
  return Float64Array.from(labels, (_, slot) => mean(values.filter((_, row) => slots[row] === slot)));
}

function strongestCycle(values: Float64Array, clocks: Float64Array | null): Cycle | null {
  const cycles: Cycle[] = [];
  if (clocks) {
    const duration = clocks[clocks.length - 1] - clocks[0];
    const step = duration / clocks.length;
    const add = (name: Cycle["name"], labels: Cycle["labels"], slotOf: (clock: number) => number): number =>
      cycles.push({ name, labels, slots: Array.from(clocks, slotOf) });
    if (step < DAY / 3 && duration >= DAY)
      add("day", [...Array(24).keys()], (clock) => Math.floor(sinceMidnight(clock) / HOUR));
    if (step < 2 * DAY && duration >= 7 * DAY) add("week", WEEKDAYS, daysAfterMonday);
    if (step < 100 * DAY && duration >= 300 * DAY)
      add("year", MONTHS, (clock) => new Date(clock).getUTCMonth());
  }
  const [period] =
    cycles.length > 0 || countPresent(values) < 8
      ? []
      : fitSeasons(values, plainCalendar(values.length)).periods;
  if (period)
    cycles.push({
      name: "cycle",
      labels: [...Array(period).keys()],
      slots: Array.from(values, (_, row) => row % period),
    });
  const strength = (cycle: Cycle): number => standardDeviation(meansBy(cycle, values)) || 0;
  return cycles.toSorted((a, b) => strength(b) - strength(a))[0] ?? null;
}
