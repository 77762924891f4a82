// Ids whose rows have different stamps, so that no repeated time gives them away.

import { AmbiguityError } from "../../errors.ts";
import { Tally } from "../../math/tally.ts";
import { groupBy } from "../../math/vector.ts";
import { quoted } from "../../phrases.ts";
import type { Column } from "../text/column.ts";
import { namesSeries } from "./vocabulary.ts";

/** The judgement rests on this many rows in a run, or for the file's order on as many spread over it. */
const SAMPLE_ROWS = 2000;
/** The size of steps within ids against that of steps from row to row: far less if they are series of their own. */
const SMOOTHER = { surely: 0.3, perhaps: 0.6 };

/** The rows of a file, with each one's time and the number in its likeliest column of values. */
export interface Rows {
  readonly instants: Float64Array;
  /** Those with a time, earliest first. */
  readonly order: Uint32Array;
  valueAt(row: number): number;
}

/** Whether the file lists one id after another, and its time starts again with each. */
export function restartsWithEach(idAt: (row: number) => string, { instants, order }: Rows): boolean {
  const stride = Math.ceil(order.length / SAMPLE_ROWS);
  const rows = order.filter((_, i) => i % stride === 0).sort();
  const steps = { within: new Tally<number>(), between: new Tally<number>() };
  for (let i = 1; i < rows.length; i++)
    steps[idAt(rows[i]) === idAt(rows[i - 1]) ? "within" : "between"].add(
      Math.sign(instants[rows[i]] - instants[rows[i - 1]]),
    );
  const way = steps.within.count(1) >= steps.within.count(-1) ? 1 : -1;
  const changes = steps.between.count(1) + steps.between.count(0) + steps.between.count(-1);
  return (
    steps.between.count(-way) > changes / 2 &&
    steps.within.count(-way) <= 0.02 * steps.within.count(way) &&
    changes < new Set(Array.from(rows, idAt)).size
  );
}

/** Whether the weekday, the month or the hour says which id a row has, as with a day's name or a shift. */
function followsCalendar(column: Column, instants: Float64Array, rows: Uint32Array): boolean {
  return (["getUTCDay", "getUTCMonth", "getUTCHours"] as const).some((part) => {
    const ids = groupBy(rows, (row) => new Date(instants[row])[part]());
    return (
      ids.size <= rows.length / 2 &&
      [...ids.values()].every((own) => own.every((row) => column.text(row) === column.text(own[0])))
    );
  });
}

/** Whether a column's ids take turns in time as series do, and not as the states of one. Asks if it could be either. */
export function takeTurns(column: Column, { instants, order, valueAt }: Rows, warnings: string[]): boolean {
  const rows = order.subarray(0, SAMPLE_ROWS);
  const last = new Map<string, number>();
  const [gaps, ownGaps] = [new Tally<number>(), new Tally<number>()];
  let [turns, steps, ownSteps] = [0, 0, 0];
  rows.forEach((row, i) => {
    const [id, previous] = [column.text(row), rows[i - 1]];
    const own = last.get(id);
    last.set(id, row);
    if (own === undefined) return;
    gaps.add(instants[row] - instants[previous]);
    ownGaps.add(instants[row] - instants[own]);
    if (own !== previous) turns++;
    const [step, ownStep] = [previous, own].map((other) => Math.abs(valueAt(row) - valueAt(other)));
    if (!Number.isNaN(step + ownStep)) [steps, ownSteps] = [steps + step, ownSteps + ownStep];
  });
  const count = rows.length - last.size;
  if (turns < Math.max(3, count / 20) || followsCalendar(column, instants, rows)) return false;
  const isRegular = (tally: Tally<number>): boolean => tally.count(tally.commonest() ?? 0) >= count / 2;
  const arePolled = isRegular(ownGaps) && ownGaps.commonest() !== gaps.commonest();
  const [named, smoothness] = [namesSeries(column.heading), ownSteps / steps];
  if (named && (!isRegular(gaps) || arePolled || smoothness < SMOOTHER.surely)) return true;
  // On one regular grid, a weekday or a tariff also sorts the values well.
  if (isRegular(gaps)) {
    if (named)
      warnings.push(
        `${quoted(column.name)} changes from row to row of one regular series, so it was not taken for an id. If it is one, set the ids.`,
      );
    return false;
  }
  if (!(smoothness < SMOOTHER.perhaps) || smoothness < SMOOTHER.surely) return smoothness < SMOOTHER.surely;
  throw new AmbiguityError(
    `${quoted(column.name)} could tell several series apart, or only describe the rows of one.`,
    "ids",
    [
      { value: column.name, label: `One series for each ${quoted(column.name)}` },
      { value: "", label: "One series" },
    ],
  );
}
