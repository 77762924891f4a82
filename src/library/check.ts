import { type CheckOptions, findFaults } from "../check/find-faults.ts";
import type { Finding } from "../check/finding.ts";
import { findGiven } from "../data/calendar-columns/given-series.ts";
import type { CalendarSettings } from "../data/calendars/settings.ts";
import { checkEditList } from "../edits/parse.ts";
import { withCalendar } from "../evaluate/calendar.ts";
import type { Table } from "../io/table.ts";

/** The spikes, stuck values, jumps and gaps of a table from `readTable`: column by column, and then in row order. */
export async function checkTable(
  table: Table,
  { sensitivity, onProgress, calendar }: CheckOptions & { readonly calendar?: CalendarSettings } = {},
): Promise<{ findings: ({ column: string } & Finding)[] }> {
  const list = checkEditList({ version: 2, calendar, edits: [] });
  const { series } = await withCalendar(table, list.calendar);
  const given = findGiven(series);
  const findings = [];
  for (const [index, one] of series.entries()) {
    const found = await findFaults(
      { ...one, given: given.get(one)?.by },
      { sensitivity, onProgress: (share) => onProgress?.((index + share) / series.length) },
    );
    for (const finding of found) findings.push({ column: one.name, ...finding });
  }
  return { findings };
}
