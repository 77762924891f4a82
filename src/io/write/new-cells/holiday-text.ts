import { DAY, HOUR, MINUTE, sinceMidnight } from "../../../data/calendar.ts";
import { holidayLookup, learnFlag, namesHolidays } from "../../../data/calendar-columns/holiday-flags.ts";
import { Tally } from "../../../math/tally.ts";
import { markOf } from "../../holiday-columns.ts";
import type { Lane, Spell } from "./lane.ts";

const OPPOSITES: Record<string, string> = {
  FALSE: "TRUE",
  False: "True",
  false: "true",
  NO: "YES",
  No: "Yes",
  no: "yes",
  N: "Y",
  0: "1",
};
/** A column with more different texts holds neither flags nor the names of holidays. */
const MOST_TEXTS = 200;

/** Spells a column that marks the calendar's holidays or working days, by flags or by names. Null for any other. */
export function learnHolidayText({ heading, time, placed, text }: Lane): Spell | null {
  const holidayOn = placed && holidayLookup(placed);
  if (!time || !placed || !holidayOn) return null;
  const clockAt = (instant: number, offset = 0): number =>
    instant + MINUTE * offset - (placed.closes ? 1 : 0);

  const seen = new Map<number, boolean>();
  const [on, off] = [new Tally<string>(), new Tally<string>()];
  const spellings = new Map<string | undefined, string>();
  let [isAllDay, hasHours] = [false, false];
  for (let index = 0; index < time.instants.length && on.size <= MOST_TEXTS; index++) {
    const [clock, cell] = [clockAt(time.instants[index], time.offsets?.[index]), text(index)];
    const [day, isOn] = [Math.floor(clock / DAY), markOf(cell) !== null];
    (isOn ? on : off).add(cell);
    if (markOf(cell)) spellings.set(holidayOn(day), cell);
    isAllDay ||= isOn && sinceMidnight(clock) >= HOUR;
    hasHours ||= seen.has(day);
    seen.set(day, isOn || seen.get(day) === true);
  }
  const hasNames = spellings.size > 0;
  const mayFollow =
    on.size <= MOST_TEXTS &&
    (!hasNames || namesHolidays(heading) || heading === placed.calendar?.holidayColumn);
  const flag = mayFollow && learnFlag(heading, seen, placed);
  if (!flag) return null;
  const ordinary = off.commonest() ?? "";
  const marked = on.size === 1 || !hasNames ? (on.commonest() ?? OPPOSITES[ordinary]) : undefined;
  const atMidnight = on.size > 0 && hasHours && !isAllDay;
  return ({ instant, offset }) => {
    const clock = clockAt(instant, offset);
    const day = Math.floor(clock / DAY);
    const name = holidayOn(day);
    if (!flag(name !== undefined, day) || (atMidnight && sinceMidnight(clock) >= HOUR)) return ordinary;
    return hasNames ? (spellings.get(name) ?? name ?? marked) : (marked ?? name);
  };
}
