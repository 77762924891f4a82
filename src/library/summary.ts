import type { CalendarSettings } from "../data/calendars/settings.ts";
import { PERIODS } from "../data/periods.ts";
import { checkEditList } from "../edits/parse.ts";
import { InputError } from "../errors.ts";
import { withCalendar } from "../evaluate/calendar.ts";
import type { SummaryOptions } from "../export/summary.ts";
import { summaryOf } from "../export/summary.ts";
import type { Table } from "../io/table.ts";

/** A table from `readTable`, added up by some of its labels and by period, as CSV. */
export async function summariseTable(
  table: Table,
  options: SummaryOptions & { readonly calendar?: CalendarSettings } = {},
): Promise<string> {
  const { calendar, period } = options;
  if (period !== undefined && !PERIODS.includes(period))
    throw new InputError(`The option "period" must be one of ${PERIODS.join(", ")}.`);
  const list = checkEditList({ version: 2, calendar, edits: [] });
  return summaryOf((await withCalendar(table, list.calendar)).series, options);
}
