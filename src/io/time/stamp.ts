import { DAY, HOUR, MINUTE } from "../../data/calendar.ts";
import { parseZone } from "../../data/time-zones.ts";
import { plainText } from "../text/plain-text.ts";
import { parseDate } from "./date.ts";

/** A cell split into its date, still as text, and its time of day. */
interface Stamp {
  /** Empty where the cell holds only a time of day. */
  readonly date: string;
  /** Milliseconds since midnight. */
  readonly clock: number;
  /** Minutes east of UTC, or NaN where the cell gives none. */
  readonly offset: number;
}

const ZONE = String.raw`(?:[Zz]|[A-Z]{3,5})?(?: ?[-+−]\d{1,2}(?::?\d\d)?)?`;
const MERIDIEM = String.raw`[AaPp]\.? ?[Mm]\.?`;
const CLOCK = new RegExp(
  String.raw`(?:^|,? +(?:at |- )?|(?<=\d)[Tt_]|(?<=\d{4}):)(\d{1,2})(?:[:h](\d\d)(?::(\d\d)(?:[.,:](\d+))?)?|(?= ?${MERIDIEM}))` +
    String.raw` ?(${MERIDIEM}|Uhr)? ?(${ZONE})(?: [A-Z]{3,5}| \(.*\)|\[.*\])?( \d{4})?$`,
);
const DOTTED_CLOCK = /(?:^|(?<=\d{4}|[./-]\d\d) )(\d{1,2})\.(\d\d)(?:\.(\d\d))?$/;
const COMPACT = new RegExp(
  String.raw`^(\d{8}(?=[T_ ]\d)|\d{4}[-/]\d\d[-/]\d\d(?=[-T_ ]\d))[-T_ ](\d\d)(?:(?:(?<!T\d\d)-)?(\d\d))?(?:(?:(?<=-\d\d)-)?(\d\d))?(${ZONE})$`,
);
const COMMON_CLOCK = String.raw`\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?`;
const COMMON = new RegExp(
  String.raw`^(?:\d{1,4}[-./]\d\d?[-./]\d{1,4}(?:[T ]${COMMON_CLOCK}(?:Z|[-+]\d\d:\d\d)?)?|${COMMON_CLOCK})$`,
);
const ZONED_DATE = /^(\d{4}-\d\d-\d\d)(Z|[-+]\d\d:\d\d)$/;
const INTERVAL = /^(.{8,}?)(?: [-–] | to |\/(?=\d{4}-))(.{5,})$/;
const LONGEST_STAMP = 80;

export function splitStamp(cell: string): Stamp {
  return splitCommonStamp(cell) ?? splitAnyStamp(cell);
}

/** The few forms that fill most large files, read without taking the text apart. */
function splitCommonStamp(cell: string): Stamp | null {
  if (!COMMON.test(cell)) return null;
  const colon = cell.indexOf(":");
  if (colon < 0) return { date: cell, clock: 0, offset: Number.NaN };
  const hasSeconds = cell[colon + 3] === ":";
  let clock = clockAt(
    pairAt(cell, colon - 2),
    pairAt(cell, colon + 1),
    hasSeconds ? pairAt(cell, colon + 4) : 0,
  );
  if (Number.isNaN(clock)) return null;
  let at = colon + (hasSeconds ? 6 : 3);
  if (at < cell.length && cell[at] === ".") {
    let [fraction, scale] = [0, 1];
    for (at++; at < cell.length && digitAt(cell, at) >= 0 && digitAt(cell, at) <= 9; at++) {
      fraction = 10 * fraction + digitAt(cell, at);
      scale *= 10;
    }
    clock += 1000 * (fraction / scale);
  }
  const minutes =
    at === cell.length ? Number.NaN : cell[at] === "Z" ? 0 : 60 * pairAt(cell, at + 1) + pairAt(cell, at + 4);
  const offset = minutes > 0 && cell[at] === "-" ? -minutes : minutes;
  return { date: cell.slice(0, Math.max(0, colon - 3)), clock, offset };
}

function digitAt(text: string, at: number): number {
  return text.charCodeAt(at) - 48;
}

function pairAt(text: string, at: number): number {
  return 10 * digitAt(text, at) + digitAt(text, at + 1);
}

function splitAnyStamp(cell: string): Stamp {
  const dateOnly = { date: cell, clock: 0, offset: Number.NaN };
  if (cell.length > LONGEST_STAMP) return { ...dateOnly, date: "?" };
  const text = startOfInterval(withMeridiemLast(plainText(cell).replace(/[\u00a0\u202f]/g, " ")));

  const match = CLOCK.exec(text);
  if (match) {
    const [, hour, minute = "0", second = "0", fraction = "0", meridiem = "", zone, year = ""] = match;
    const half = "ap".indexOf(meridiem[0]?.toLowerCase() ?? "?");
    const hours = half < 0 || +hour > 12 ? +hour : (+hour % 12) + 12 * half;
    const clock = clockAt(hours, +minute, +second) + 1000 * Number(`0.${fraction}`);
    if (Number.isNaN(clock)) return dateOnly;
    return { date: text.slice(0, match.index) + year, clock, offset: parseZone(zone) };
  }
  const zoned = ZONED_DATE.exec(text);
  if (zoned) return { date: zoned[1], clock: 0, offset: parseZone(zoned[2]) };
  const compact = COMPACT.exec(text);
  if (compact) {
    const [, date, hour, minute = "0", second = "0", zone] = compact;
    return { date, clock: clockAt(+hour, +minute, +second), offset: parseZone(zone) };
  }
  const dotted = DOTTED_CLOCK.exec(text);
  if (dotted && dotted.index > 0) {
    const clock = clockAt(+dotted[1], +dotted[2], +(dotted[3] ?? 0));
    return { date: text.slice(0, dotted.index), clock, offset: Number.NaN };
  }
  return { ...dateOnly, date: text };
}

/** A cell that holds only a time of day, in a column beside the dates. */
export function parseClock(text: string): Stamp | null {
  const dotted = /^(\d{1,2})\.(\d\d)\.(\d\d)$/.exec(text);
  const stamp = splitStamp(dotted ? dotted.slice(1).join(":") : text);
  return text !== "" && stamp.date === "" ? stamp : null;
}

/** The milliseconds in "14:30" or, as pandas writes a duration, "2 days 14:30:00"; otherwise NaN. */
export function parseElapsed(text: string): number {
  const [prefix = "", days = 0] = /^(\d{1,5}) days?,? /.exec(text) ?? [];
  const stamp = text.includes(":") ? parseClock(text.slice(prefix.length)) : null;
  return stamp && Number.isNaN(stamp.offset) ? DAY * +days + stamp.clock : Number.NaN;
}

/** Whether the cell is a date, with or without a time, in some order of day and month. */
export function looksLikeDate(text: string): boolean {
  if (text.length > LONGEST_STAMP || !/[\d０-９]/.test(text) || /^-?\d*[.,]?\d*$/.test(text)) return false;
  const { date } = splitStamp(text);
  const reads = (order: "dmy" | "mdy" | "ymd", weeks: boolean) =>
    !Number.isNaN(parseDate(date, { order, pivot: 50, weeks }));
  return reads("dmy", false) || reads("mdy", true) || reads("ymd", false);
}

export function clockAt(hour: number, minute: number, second: number): number {
  // 24:00 closes a day, and second 60 is a leap second.
  const valid = hour >= 0 && hour <= 24 && minute >= 0 && minute < 60 && second >= 0 && second < 61;
  return valid ? hour * HOUR + minute * MINUTE + second * 1000 : Number.NaN;
}

/** Korean, Japanese and Chinese name the half of the day before the clock. */
function withMeridiemLast(text: string): string {
  return text
    .replace(/(?:오전|午前|上午) ?([\d:]+)$/, "$1 AM")
    .replace(/(?:오후|午後|下午) ?([\d:]+)$/, "$1 PM");
}

/** "2024-01-01 00:00 - 2024-01-01 01:00" and "00:00-00:15" count as their start. */
function startOfInterval(text: string): string {
  const clocks = /^(\d\d?:\d\d) ?[-–] ?\d\d?:\d\d$/.exec(text);
  if (clocks) return clocks[1];
  const match = INTERVAL.exec(text);
  // In "01/02/2024 - 10:30" the dash only sets the time off from the date.
  return match && (match[1].includes(":") || !match[2].includes(":")) ? match[1] : text;
}
