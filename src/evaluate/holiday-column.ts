import { loadHolidays } from "../data/calendars/holidays.ts";
import { learnMarked, type Marks, placeMarked } from "../data/calendars/marked.ts";
import type { MarkedHolidays } from "../data/calendars/settings.ts";
import type { Dataset } from "../data/dataset.ts";
import type { TimeAxis } from "../data/series.ts";
import { InputError } from "../errors.ts";
import { markingColumns, marksIn } from "../io/holiday-columns.ts";
import { quoted } from "../phrases.ts";
import { suggestName } from "../suggest-name.ts";

/** A column that marks more of the days than this holds something else. */
const MOST_MARKED = 0.6;

/**
 * The holidays that a column of `file` marks, on each axis of `placed`, which is the file on the rest of its calendar.
 * They go on as those of `given`, or else of the place that they match.
 */
export async function readHolidayColumn(
  file: Dataset,
  placed: Dataset,
  name: string,
  given?: string,
): Promise<Map<TimeAxis, MarkedHolidays>> {
  const columns = markingColumns(file);
  const cells = columns.get(name);
  if (!cells)
    throw new InputError(
      `There is no column ${quoted(name)} to take holidays from. ${suggestName(name, [...columns.keys()])}`,
    );
  const all = new Map<TimeAxis, Marks>();
  for (const { series, text } of cells) {
    const { time } = placed.series[series];
    if (!time) continue;
    const { marks, straddles } = marksIn(text, time);
    if (straddles && time.offsets && !time.local) {
      throw new InputError(
        `The holidays of ${quoted(name)} do not begin at midnight on the clock of the file's times. Give the calendar their "zone", such as "Australia/Melbourne".`,
      );
    }
    all.set(time, marks);
  }
  const longest = [...all.values()].reduce((best, marks) => (marks.size > best.size ? marks : best));
  const marked = [...longest.values()].filter((mark) => mark !== null).length;
  if (marked > MOST_MARKED * longest.size && longest.size > 7) {
    throw new InputError(
      `${quoted(name)} marks ${marked} of ${longest.size} days, so it is no column of holidays. Ordinary days must be empty, 0, FALSE or None.`,
    );
  }
  const place = given ?? (await placeMarked(longest));
  if (place) await loadHolidays(place);
  return new Map([...all].map(([time, marks]) => [time, learnMarked(marks, place)]));
}
