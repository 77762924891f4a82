// AEMO's Meter Data File Format for interval data: a 200 record for a channel, then a 300 record for each day.
import { dateAt, MINUTE } from "../../../data/calendar.ts";
import { InputError } from "../../../errors.ts";
import { counted, quoted } from "../../../phrases.ts";
import { isNumber } from "../../numbers/number.ts";
import { columnAt } from "../../text/column.ts";
import type { Records } from "../../text/records.ts";
import { checkRows } from "../../text/size-limits.ts";
import type { Recogniser } from "../recogniser.ts";

/** Fields of a 200 record. */
const [NMI, SUFFIX, UNIT, MINUTES] = [1, 4, 7, 8];
/** Fields of a 300 record. The quality follows the last value. */
const [DATE, FIRST_VALUE] = [1, 2];
const MINUTES_OF_DAY = 1440;

interface Channel {
  /** The NMI, suffix and unit. */
  readonly name: string;
  readonly minutes: number;
  readonly days: { readonly record: number; readonly start: number }[];
}

export const nem12: Recogniser = {
  since: 2,
  recognise({ records, warnings }) {
    // A spreadsheet or a portal may have put a few lines above.
    const top = [0, 1, 2, 3, 4].find((record) => opensNem12(records, record));
    if (top === undefined) return null;
    const channels = readChannels(records.between(top, records.count), warnings);
    const count = channels.reduce(
      (sum, { days, minutes }) => sum + (days.length * MINUTES_OF_DAY) / minutes,
      0,
    );
    if (count === 0) throw new InputError("The NEM12 file has no 300 records, so it holds no readings.");
    checkRows(count);
    const cells = { records: new Uint32Array(count), fields: new Uint32Array(count) };
    const instants = new Float64Array(count);
    const rows = new Map<string, Uint32Array>();
    let row = 0;
    for (const { name, minutes, days } of channels) {
      const first = row;
      for (const { record, start } of days) {
        for (let interval = 0; interval < MINUTES_OF_DAY / minutes; interval++, row++) {
          cells.records[row] = record;
          cells.fields[row] = FIRST_VALUE + interval;
          instants[row] = start + interval * minutes * MINUTE;
        }
      }
      // The readings of a meter that went from 30 to 5 minutes are not alike, so they are two series.
      const isAlone = channels.filter((other) => other.name === name).length === 1;
      const own = Uint32Array.from({ length: row - first }, (_, i) => first + i);
      rows.set(
        isAlone ? name : `${name} ${minutes} min`,
        own.sort((a, b) => instants[a] - instants[b] || a - b),
      );
    }
    const dates = columnAt(
      records,
      { cells: { ...cells, fields: new Uint32Array(count).fill(DATE) } },
      "IntervalDate",
    );
    return {
      columns: [dates, { ...columnAt(records, { cells }, "IntervalValue"), codes: [] }],
      header: 0,
      times: { instants, offsets: null, columns: [dates], spelling: "NEM12, each interval by its start" },
      groups: { columns: [], rows },
      format: "NEM12",
    };
  },
};

/** Some portals leave out the 100 record. */
function opensNem12(records: Records, record: number): boolean {
  if (records.count < record + 2) return false;
  const [indicator, version] = [records.text(record, 0), records.text(record, 1).toUpperCase()];
  if (indicator === "100" && version === "NEM13") {
    throw new InputError(
      "The file is NEM13, which has a meter's occasional readings. Ask for its interval data, as NEM12.",
    );
  }
  if (indicator === "100") return version === "NEM12";
  return (
    indicator === "200" &&
    /^[a-z]\w$/i.test(records.text(record, SUFFIX)) &&
    records.text(record + 1, 0) === "300"
  );
}

function readChannels(records: Records, warnings: string[]): Channel[] {
  const channels = new Map<string, Channel>();
  const doubtful = {
    "null data, read as written": [] as number[],
    "estimated or substituted readings": [] as number[],
  };
  let channel: Channel | undefined;
  let last = "";
  for (let record = 0; record < records.count; record++) {
    const indicator = records.text(record, 0);
    last = indicator || last;
    let quality = indicator === "400" ? records.text(record, 3) : "";
    if (indicator === "200") {
      const read = channelAt(records, record);
      const key = `${read.name} ${read.minutes}`.toLowerCase();
      channel = channels.get(key) ?? read;
      channels.set(key, channel);
    } else if (indicator === "300") {
      if (!channel) throw fault(records, record, "has readings before any 200 record");
      channel.days.push({ record, start: dayAt(records, record, channel) });
      quality = records.text(record, FIRST_VALUE + MINUTES_OF_DAY / channel.minutes);
    } else if (!/^[1459]00$/.test(indicator) && records.texts(record).length > 0) {
      throw fault(records, record, `starts with ${quoted(indicator)}, which is no kind of record`);
    }
    if (/^N/.test(quality)) doubtful["null data, read as written"].push(record);
    if (/^[EFS]/.test(quality)) doubtful["estimated or substituted readings"].push(record);
  }
  for (const [what, found] of Object.entries(doubtful)) {
    if (found.length > 0)
      warnings.push(
        `The file marks ${what}, in ${counted(found.length, "record")}, first on line ${records.line(found[0])}.`,
      );
  }
  if (last !== "900") warnings.push("The file does not end with a 900 record, so it may be cut short.");
  return [...channels.values()].filter(({ days }) => days.length > 0);
}

function channelAt(records: Records, record: number): Channel {
  const [nmi, suffix, unit, length] = [NMI, SUFFIX, UNIT, MINUTES].map((field) =>
    records.text(record, field),
  );
  if (!/^\d+$/.test(length) || MINUTES_OF_DAY % +length !== 0)
    throw fault(
      records,
      record,
      `gives ${quoted(length)} as the interval's length, where 5, 15 or 30 belongs`,
    );
  return { name: `${nmi} ${suffix}${unit && ` [${unit}]`}`, minutes: +length, days: [] };
}

/** The start of a 300 record's day, once it is seen to have a value for each interval. */
function dayAt(records: Records, record: number, { minutes }: Channel): number {
  const date = records.text(record, DATE);
  const [, year, month, day] = /^(\d{4})(\d\d)(\d\d)$/.exec(date) ?? [];
  const start = dateAt(+year, +month, +day);
  if (Number.isNaN(start))
    throw fault(records, record, `has ${quoted(date)} where a date such as 20240331 belongs`);
  const values = records.texts(record).slice(FIRST_VALUE);
  const quality = values.findIndex((text) => /^[AEFNSV]\d*$/.test(text));
  const [found, wanted] = [
    quality < 0 ? values.findLastIndex(isNumber) + 1 : quality,
    MINUTES_OF_DAY / minutes,
  ];
  if (found === wanted) return start;
  throw fault(
    records,
    record,
    `has ${counted(found, "value")}, where a day of ${minutes}-minute intervals has ${wanted}`,
  );
}

function fault(records: Records, record: number, what: string): InputError {
  return new InputError(
    `Line ${records.line(record)} of the NEM12 file ${what}. Mend it, or ask for the file again.`,
  );
}
