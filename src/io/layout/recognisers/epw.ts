// EnergyPlus weather files, after the data dictionary in its Auxiliary Programs.
import { InputError } from "../../../errors.ts";
import { counted } from "../../../phrases.ts";
import { type Column, columnAt } from "../../text/column.ts";
import type { Records } from "../../text/records.ts";
import { plainNumbers } from "../../time/numeric-time.ts";
import { findTimes } from "../../time/time-column.ts";
import type { Recogniser } from "../recogniser.ts";

/** A measurement has a code for a missing value, and anything from `least` up counts as that code. */
type Field = readonly [name: string, code?: number, least?: number];

const FIELDS: readonly Field[] = [
  ["Year"],
  ["Month"],
  ["Day"],
  ["Hour"],
  ["Minute"],
  ["Data source and uncertainty flags"],
  ["Dry bulb temperature [C]", 99.9],
  ["Dew point temperature [C]", 99.9],
  ["Relative humidity [%]", 999],
  ["Atmospheric station pressure [Pa]", 999999],
  ["Extraterrestrial horizontal radiation [Wh/m2]", 9999],
  ["Extraterrestrial direct normal radiation [Wh/m2]", 9999],
  ["Horizontal infrared radiation intensity [Wh/m2]", 9999],
  ["Global horizontal radiation [Wh/m2]", 9999],
  ["Direct normal radiation [Wh/m2]", 9999],
  ["Diffuse horizontal radiation [Wh/m2]", 9999],
  ["Global horizontal illuminance [lux]", 999999, 999900],
  ["Direct normal illuminance [lux]", 999999, 999900],
  ["Diffuse horizontal illuminance [lux]", 999999, 999900],
  ["Zenith luminance [Cd/m2]", 9999],
  ["Wind direction [degrees]", 999],
  ["Wind speed [m/s]", 999],
  ["Total sky cover [tenths]", 99],
  ["Opaque sky cover [tenths]", 99],
  ["Visibility [km]", 9999],
  ["Ceiling height [m]", 99999],
  ["Present weather observation"],
  ["Present weather codes"],
  ["Precipitable water [mm]", 999],
  ["Aerosol optical depth [thousandths]", 0.999],
  ["Snow depth [cm]", 999],
  ["Days since last snowfall", 99],
  ["Albedo", 999],
  ["Liquid precipitation depth [mm]", 999],
  ["Liquid precipitation quantity [hr]", 99],
];
const HEADER_LINES = 8;
/** Older files end before the albedo. */
const FEWEST_FIELDS = 32;
const [HOUR, MINUTE] = [3, 4];

export const epw: Recogniser = {
  since: 2,
  recognise({ records, options, warnings }) {
    const opens = (record: number, word: string) => records.text(record, 0).toUpperCase() === word;
    if (records.count <= HEADER_LINES || !(opens(0, "LOCATION") || opens(1, "LOCATION"))) return null;
    const periods = Array.from({ length: 2 * HEADER_LINES }, (_, record) => record).find(
      (record) => record < records.count && opens(record, "DATA PERIODS"),
    );
    if (periods === undefined) return null;
    const rows = dataRecords(records, periods + 1);
    const columns = FIELDS.map(([name, code, least = code], field): Column => {
      const column = columnAt(records, { records: rows, field }, name);
      if (code === undefined || least === undefined) return { ...column, isShared: true };
      const codes = [...new Set([code, ...plainNumbers(column).filter((value) => value >= least)])];
      const isEmpty = rows.every((_, row) => column.text(row) === "" || +column.text(row) >= least);
      return {
        ...column,
        heading: `${name} (Column ${field + 1})`,
        codes,
        isShared: isEmpty && !options.missing,
      };
    });
    const clock = closingClock(columns[HOUR], columns[MINUTE], Number(records.text(periods, 2)) || 1);
    columns.splice(HOUR, 2, ...clock);
    const times = findTimes(columns.slice(0, MINUTE + 1), { stamps: "end", ...options }, warnings);
    return { columns, header: 0, times, format: "EPW" };
  },
};

function dataRecords(records: Records, first: number): Uint32Array {
  const rows = Uint32Array.from({ length: records.count - first }, (_, i) => first + i).filter(
    (record) => records.width(record) > 1 && records.text(record, 1) !== "",
  );
  if (rows.length === 0) throw new InputError("The EPW file has no weather below its header.");
  const odd = rows.find(
    (record) => records.width(record) < FEWEST_FIELDS || records.text(record, FIELDS.length) !== "",
  );
  if (odd === undefined) return rows;
  throw new InputError(
    `Line ${records.line(odd)} of the EPW file has ${counted(records.width(odd), "field")}, where ${FIELDS.length} belong. Mend it, or fetch the file again.`,
  );
}

/**
 * Hour 1 runs from midnight to 01:00. Files give its minute as 0 or 60 alike, or with several records an hour as
 * the end of each; where they do not, a record's place within its hour does.
 */
function closingClock(hours: Column, minutes: Column, perHour: number): Column[] {
  const [hour, minute] = [plainNumbers(hours), plainNumbers(minutes)];
  const isGiven = perHour > 1 && minute.every((value) => value > 0) && minute.some((value) => value < 60);
  let place = 0;
  const ends = hour.map((value, row) => {
    place = value === hour[row - 1] ? (place % perHour) + 1 : 1;
    return 60 * (value - 1) + (isGiven ? minute[row] : Math.round((60 * place) / perHour));
  });
  return [
    { ...hours, text: (row) => String(Math.floor(ends[row] / 60)) },
    { ...minutes, text: (row) => String(ends[row] % 60) },
  ];
}
