import { sampleRows } from "../../../data/calendar-columns/rules.ts";
import { type Numbered, PeriodCount, quarterStart } from "../../../data/numbering.ts";
import { parseLabel } from "../../time/period-label.ts";
import type { Lane, Spell } from "./lane.ts";

/** Spells labels such as FY24-P06, FY24 Q2 or FY24 beside the dates of a calendar such as 4-4-5. */
export function learnFiscalLabel({ time, text }: Lane): Spell | null {
  if (!time?.numbering?.dated) return null;
  const { numbering, instants } = time;
  const rows = sampleRows(instants.length).filter((row) => text(row) !== "");
  const labels = rows.flatMap((row) => parseLabel(text(row)) ?? []);
  const model = labels.at(-1);
  if (!model || labels.length < rows.length) return null;
  const periods = new PeriodCount(numbering, instants[0]);
  const periodAt = (instant: number): Numbered => {
    const { year, number, start } = periods.at(periods.indexOf(instant));
    if (model.unit !== "quarter") return { year, number: model.unit === "year" ? 1 : number };
    return { year, number: [4, 3, 2].find((one) => quarterStart(numbering, year, one) <= start) ?? 1 };
  };
  // A file may name a year for the calendar year in which it starts.
  const ahead = labels[0].year - periodAt(instants[rows[0]]).year;
  const fits = labels.every((label, i) => {
    const { year, number } = periodAt(instants[rows[i]]);
    return label.year === year + ahead && label.number === number;
  });
  if (!fits) return null;
  const width = Math.min(...labels.map((label) => label.width));
  return ({ instant }) => {
    const { year, number } = periodAt(instant);
    return model.respell({ year: year + ahead, number }, width);
  };
}
