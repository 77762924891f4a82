import type { TimeAxis } from "../../data/series.ts";
import { rowsOf, type Span } from "../../data/spans.ts";
import { bridgeGaps, mean } from "../../math/vector.ts";
import { restedSlot } from "./day-effect.ts";
import { DayTable } from "./day-table.ts";
import { CLOSED, type Holidays } from "./learn.ts";

const PEERS = 10;
/** The days before a special one that say what its level would have been. */
const DAYS_BEFORE = 3;
/** An effect grows with the level, but not in slots that are under this share of their day's mean. */
const LEAST_LEVEL = 0.05;
const LEAST_GAIN = 0.01;

/** Takes holidays out of the rows of a span, and puts them back: a row is `gain` times its ordinary value, plus `shift`. */
export class HolidayEffects {
  /** The span as it would have been without them. Rows here and below count from its first. */
  readonly ordinary: Float64Array;
  /** What they added to each row; for a missing row, what they should add. */
  readonly added: Float64Array;
  readonly closed: Uint8Array;
  /** The deviation that they add to each row. */
  readonly doubts: Float64Array;
  private readonly gains: Float64Array;
  private readonly shifts: Float64Array;

  /** Undefined where no row of the span is special. */
  static on(
    span: Span,
    values: Float64Array,
    time: TimeAxis | null,
    holidays?: Holidays,
  ): HolidayEffects | undefined {
    const table =
      time && holidays && rowsOf(holidays.lifts, span).some(Boolean) && DayTable.of(values, time, span);
    return table ? new HolidayEffects(table, rowsOf(values, span), span.first, holidays) : undefined;
  }

  private constructor(
    table: DayTable,
    values: Float64Array,
    first: number,
    { rests, lifts, doubts, noise }: Holidays,
  ) {
    const { length } = values;
    const { slots, cellOfRow } = table;
    this.ordinary = values.slice();
    [this.added, this.doubts, this.shifts] = [0, 1, 2].map(() => new Float64Array(length));
    this.gains = new Float64Array(length).fill(1);
    this.closed = new Uint8Array(length);
    const lineOf = (row: number): number => Math.floor(cellOfRow[row] / slots);
    for (let row = 0; row < length; row++) if (lifts[first + row]) table.special[lineOf(row)] = 1;

    let day: ReturnType<typeof usualDay> | undefined;
    for (let row = 0; row < length; row++) {
      const [lift, slot] = [lifts[first + row], cellOfRow[row] % slots];
      if (!lift) continue;
      if (day?.line !== lineOf(row)) day = usualDay(table, lineOf(row), noise.unit);
      this.closed[row] = Number(lift === CLOSED);
      const usual = day.usual[slot];
      if (Number.isNaN(usual)) continue;
      const [rested, base] = restedSlot(usual, day.atRest[slot], rests[first + row], noise.unit);
      const effect = lift === CLOSED ? -usual : rested + lift * base - usual;
      const slack = LEAST_LEVEL * day.level;
      const gain =
        noise.unit === null ? Math.max(LEAST_GAIN, 1 + effect / (Math.max(0, usual) + slack) || 1) : 1;
      const doubt = doubts[first + row];
      [this.gains[row], this.shifts[row], this.doubts[row]] = [
        gain,
        usual + effect - gain * usual,
        doubt * base,
      ];

      // The less sure its effect, the less a day says of the level, and the more the days before it do.
      const trust = lift === CLOSED ? 0 : Math.min(1, 2 * gain) / (1 + (doubt / gain / noise.level) ** 2);
      const likely = usual + day.lately * (noise.unit ?? usual);
      this.ordinary[row] = likely + trust * (this.takeOut(values[row], row) - likely);
      if (values[row] >= 0 && usual >= 0) this.ordinary[row] = Math.max(0, this.ordinary[row]);
      this.added[row] = Number.isNaN(values[row]) ? effect : values[row] - this.ordinary[row];
      table.cells[cellOfRow[row]] = this.ordinary[row];
    }
  }

  isSpecial(row: number): boolean {
    return this.closed[row] === 1 || this.gains[row] !== 1 || this.shifts[row] !== 0;
  }

  /** Some values from row `first` on, as on ordinary days. A closed day says nothing of that, and is bridged. */
  takenOutOf(values: Float64Array, first: number): Float64Array {
    return bridgeGaps(
      values.map((value, i) => (this.closed[first + i] ? NaN : this.takeOut(value, first + i))),
    );
  }

  private takeOut(value: number, row: number): number {
    return (value - this.shifts[row]) / this.gains[row];
  }

  putBack(value: number, row: number): number {
    return this.closed[row] ? 0 : this.gains[row] * value + this.shifts[row];
  }
}

function usualDay(table: DayTable, line: number, unit: number | null) {
  const usual = table.usual(line, PEERS);
  const before = new Float64Array(Math.min(line, DAYS_BEFORE)).map((_, i) =>
    table.departure(line - 1 - i, PEERS, unit),
  );
  const lately = mean(before) || 0;
  return { line, usual, atRest: table.atRest(line, PEERS, usual), level: mean(usual), lately };
}
