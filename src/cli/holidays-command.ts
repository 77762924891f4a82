import type { ReadOptions } from "../io/table.ts";
import { type HolidaySuggestion, suggestHolidays } from "../library/suggest-holidays.ts";
import { formatList, quoted } from "../phrases.ts";
import { openDocument } from "./document.ts";
import { print, readInput } from "./files.ts";
import { printable } from "./progress.ts";

export async function holidaysCommand(
  file: string,
  options: ReadOptions & { json?: boolean },
): Promise<void> {
  const suggestion = await suggestHolidays(openDocument(file, await readInput(file), options).table);
  print(
    `${options.json ? JSON.stringify(suggestion, null, 2) : linesOf(suggestion).map(printable).join("\n")}\n`,
  );
}

function linesOf({ place, columns }: HolidaySuggestion): string[] {
  const calendar = {
    zone: place?.zone,
    ...(columns.length > 0 ? { holidayColumn: columns[0] } : { holidays: place?.holidays }),
  };
  return [
    place
      ? `The holidays of ${place.name} (${place.holidays}) fit the file's ${place.by} best.`
      : "No country's holidays explain the file.",
    ...(columns.length > 0 ? [`Holidays seem to be marked in ${formatList(columns.map(quoted))}.`] : []),
    ...(place || columns.length > 0 ? [`For an edit list: "calendar": ${JSON.stringify(calendar)}`] : []),
  ];
}
