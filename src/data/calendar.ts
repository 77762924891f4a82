export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Midnight on a date, or NaN if the calendar has no such date. Months count from 1. */
export function dateAt(year: number, month: number, day: number): number {
  if (!Number.isInteger(year) || !Number.isInteger(month) || !Number.isInteger(day)) return Number.NaN;
  if (year < 1000 || year > 2999 || month < 1 || month > 12 || day < 1) return Number.NaN;
  const midnight = Date.UTC(year, month - 1, day);
  return day <= 28 || midnight < Date.UTC(year, month, 1) ? midnight : Number.NaN;
}

/** The Monday of an ISO week, or NaN if the year has no such week. */
export function isoWeekStart(year: number, week: number): number {
  const fourth = dateAt(year, 1, 4);
  const monday = fourth + (7 * (week - 1) - daysAfterMonday(fourth)) * DAY;
  return new Date(monday + 3 * DAY).getUTCFullYear() === year ? monday : Number.NaN;
}

/** The ISO week that holds a time, and the year that the week belongs to. */
export function isoWeekOf(time: number): { year: number; week: number } {
  const thursday = time + (3 - daysAfterMonday(time)) * DAY;
  const year = new Date(thursday).getUTCFullYear();
  return { year, week: Math.floor((thursday - Date.UTC(year, 0, 1)) / (7 * DAY)) + 1 };
}

/** From 0 for Sunday. */
export function weekdayOf(time: number): number {
  return (((Math.floor(time / DAY) + 4) % 7) + 7) % 7;
}

export function daysAfterMonday(time: number): number {
  return (weekdayOf(time) + 6) % 7;
}

export function sinceMidnight(time: number): number {
  return time - DAY * Math.floor(time / DAY);
}

/** Months since the start of year 0. */
export function monthNumber(time: number): number {
  const date = new Date(time);
  return 12 * date.getUTCFullYear() + date.getUTCMonth();
}

/** Midnight on a day of the month with that `monthNumber`, or on its last day if it is shorter. */
export function onDayOfMonth(month: number, day: number): number {
  const year = Math.floor(month / 12);
  return Math.min(Date.UTC(year, month % 12, day), Date.UTC(year, (month % 12) + 1, 0));
}

/** Such as 5 March 2024. */
export function inWords(time: number): string {
  return new Date(time).toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "UTC" });
}

/** The same date and time so many years later. */
export function inOtherYear(time: number, years: number): number {
  const date = new Date(time);
  return Date.UTC(date.getUTCFullYear() + years, date.getUTCMonth(), date.getUTCDate()) + sinceMidnight(time);
}

/** English, German, French, Spanish, Italian, Portuguese, Dutch, Scandinavian and Russian, without accents. */
const MONTH_NAMES = [
  "january januar janner janvier enero gennaio janeiro januari январь января",
  "february februar fevrier febrero febbraio fevereiro februari февраль февраля",
  "march marz maerz mrz mars marzo marco maart mrt marts марта",
  "april avril abril aprile апрель апреля",
  "may mai mayo maggio maio mei maj маи мая",
  "june juni juin junio giugno junho июнь июня",
  "july juli juillet julio luglio julho июль июля",
  "august aout agosto augustus augusti августа",
  "september septembre septiembre settembre setembro сентябрь сентября",
  "october oktober octobre octubre ottobre outubro октябрь октября",
  "november novembre noviembre novembro ноябрь ноября",
  "december dezember decembre diciembre dicembre dezembro desember декабрь декабря",
];
const MONTHS = new Map<string, number>();
for (const [index, names] of MONTH_NAMES.entries()) {
  for (const name of names.split(" ")) {
    for (let length = 3; length <= name.length; length++) MONTHS.set(name.slice(0, length), index + 1);
  }
}
// Could be juin or juillet.
MONTHS.delete("jui");

/** The month, from 1, that a name or its abbreviation stands for, or NaN. */
export function monthNamed(name: string): number {
  const letters = name.normalize("NFD").replace(/[\p{M}.]/gu, "");
  return MONTHS.get(letters.toLowerCase()) ?? Number.NaN;
}
