// Columns that say whether a row is on a holiday, or on a working day.
import { differences, median } from "../../math/vector.ts";
import { DAY } from "../calendar.ts";
import { isWeekend } from "../calendars/yearly-names.ts";
import type { TimeAxis } from "../series.ts";
import { partsNamed } from "./formulas.ts";

const HOLIDAY =
  /holiday|(?<!\p{L})hols?(?!\p{L})|feiertag|f[ée]ri[ée]|feriado|festiv|feestdag|helgdag|helligdag|święto|праздни|祝日|节假日/iu;
/** A column that is named for them may differ from the calendar on this share of the days that either calls special. */
const MOST_DISAGREEMENT = 0.5;
const LEAST_UNNAMED_HOLIDAYS = 3;

export function namesHolidays(heading: string): boolean {
  return HOLIDAY.test(heading);
}

/** Gives the holiday of the row that starts on a day, if it has one. Null for an axis without holidays, or with rows longer than weeks. */
export function holidayLookup({
  days = [],
  instants,
}: TimeAxis): ((day: number) => string | undefined) | null {
  const step = Math.round(median(differences(instants.subarray(0, 50))) / DAY);
  const names = new Map<number, string>();
  for (const { day, name, holiday } of days)
    for (let back = 0; holiday && back < (step === 7 ? step : 1); back++) names.set(day - back, name);
  return names.size > 0 && !(step > 7) ? (day) => names.get(day) : null;
}

type Flag = (isHoliday: boolean, day: number) => boolean;

const FLAGS: readonly Flag[] = [
  (isHoliday) => isHoliday,
  (isHoliday, day) => isHoliday && !isWeekend(day),
  (isHoliday, day) => isHoliday || isWeekend(day),
  (isHoliday, day) => !isHoliday && !isWeekend(day),
];

/** How a column that is on or off on some days follows the holidays of an axis, if it does. */
export function learnFlag(
  heading: string,
  seen: ReadonlyMap<number, boolean>,
  time: TimeAxis,
): ((isHoliday: boolean, day: number) => boolean) | null {
  const holidayOn = holidayLookup(time);
  if (!holidayOn) return null;
  const isOwn = heading === time.calendar?.holidayColumn;
  const isNamed = namesHolidays(heading) || partsNamed(heading).has("weekend");
  const fits = FLAGS.map((flag) => {
    let [wrong, right] = [0, 0];
    for (const [day, isOn] of seen) {
      const expected = flag(holidayOn(day) !== undefined, day);
      if (expected !== isOn) wrong++;
      else if (expected !== flag(false, day)) right++;
    }
    return { flag, wrong, right };
  });
  const { flag, wrong, right } = fits.reduce((best, one) => (one.wrong < best.wrong ? one : best));
  // A plain weekend flag is wrong on every holiday that it has met, and right if it has met none.
  const isProven = isNamed
    ? wrong <= MOST_DISAGREEMENT * (wrong + right) &&
      (right > 0 || !/weekend|wochenende|weekday/i.test(heading))
    : wrong === 0 && right >= LEAST_UNNAMED_HOLIDAYS;
  return isOwn || isProven ? flag : null;
}
