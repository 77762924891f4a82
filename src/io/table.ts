import type { Dataset } from "../data/dataset.ts";
import type { NumberReading } from "./numbers/number-cell.ts";
import type { Encoding, SeparatorName } from "./options.ts";
import type { Column } from "./text/column.ts";
import { openSource } from "./text/encoding.ts";
import type { Place } from "./text/place.ts";
import { Records, type Separator } from "./text/records.ts";

/** A file as read: its dataset, and where in the file each value lies. Plain data, like the dataset. */
export interface Table extends Dataset {
  /** Rows of data in the file. In a long table they are shared out among the series. */
  readonly rows: number;
  readonly warnings: readonly string[];
  /** One line for people: encoding, separator, decimal mark, date order, time column, step. */
  readonly summary: string;
  readonly reading: Reading;
  readonly layout: Layout;
  /** Only for a workbook, or a file with several tables: the names that the option `sheet` takes. */
  readonly sheets?: { readonly shown: string; readonly all: readonly string[] };
  /** Only for a sheet of a workbook, whose `layout` is that of the sheet spelled out as delimited text. */
  readonly workbook?: Workbook;
}

/** How a file was read, spelled as the options that would correct it. */
export interface Reading {
  readonly encoding: Encoding;
  readonly separator: SeparatorName;
  /** The line that holds the column names, from 1; 0 where there is none. */
  readonly header: number;
  /** The mark of every column whose own cells do not prove the other. */
  readonly decimal: "comma" | "point";
  /** Null where the order of day and month does not matter. */
  readonly dates: "dmy" | "mdy" | null;
  /** The time column's name, or the first if the time is split. */
  readonly time: string | null;
  /** As the option spells them. */
  readonly ids: string;
  /** These three are left out where the times are plain. */
  readonly stamps?: "end";
  readonly years?: "typical";
  readonly yearStart?: number;
  /** Every column's name, series or not. */
  readonly columns: readonly string[];
  /** The numbers that stand for a missing value in some column. */
  readonly missing: readonly number[];
}

/** Only the writer sets this option: the columns that stay labels, though their new cells would make them series. */
export const LABELS = Symbol("labels");

/** Answers to what a file leaves open, and corrections of what was guessed. */
export interface ReadOptions {
  encoding?: Encoding;
  separator?: SeparatorName;
  /** The line that holds the column names, from 1; 0 for none. */
  header?: number;
  dates?: "dmy" | "mdy";
  decimal?: "comma" | "point";
  /** The time column's name; empty for no time column. */
  time?: string;
  /** Whether a row's time is the start or the end of its interval. */
  stamps?: "start" | "end";
  /** Whether months from different years make one typical year. */
  years?: "actual" | "typical";
  /** The month, from 1, in which the year of numbered periods starts. */
  yearStart?: number;
  /** Exactly these numbers stand for a missing value, in every column. */
  missing?: readonly number[];
  /** The columns that tell the series of a long table apart, with commas between their names; empty for none. */
  ids?: string;
  /** The sheet of a workbook, or one of a file's several tables, by name. */
  sheet?: string;
  /** Whether numbered headings, such as d_1 to d_90, count times or series. */
  headings?: "time" | "series";
  /** Reads as an earlier release did; see `EDITION`. */
  edition?: number;
  [LABELS]?: readonly string[];
}

/** What the writer needs to find each value's cell again. */
interface Layout {
  readonly bytes: Uint8Array;
  readonly encoding: Encoding;
  readonly separator: Separator;
  readonly options: ReadOptions;
  readonly columns: readonly ColumnLayout[];
  /** For each series, its entry in `columns` and the row of that column that holds each value. */
  readonly series: readonly { readonly column: number; readonly rows: Uint32Array }[];
  /** The columns that give the time, and how they were understood. */
  readonly time: { readonly columns: readonly KeyColumn[]; readonly spelling: string };
  /** The columns that tell the series of a long table apart. */
  readonly ids: readonly KeyColumn[];
  /** The name of the specification that the file follows, and that leaves no room for more columns. */
  readonly format?: string;
  /** In a file with several tables: the records of this one. */
  readonly block?: readonly [from: number, to: number];
  /** Where tables that share their times are read as one: each alone, as it is written. */
  readonly parts?: readonly Table[];
}

type KeyColumn = Pick<Column, "heading" | "place">;

export interface ColumnLayout extends Omit<NumberReading, "unit"> {
  readonly place: Place;
  /** Numbers that stand for a missing value in this column. */
  readonly sentinels: readonly number[];
  /** The one of them that a format wants written. */
  readonly missingCode?: number;
  /** What stands between each value and its quality code, if there are any. */
  readonly codeMark?: string;
}

/** The cells of a table's file. */
export function recordsOf({ layout }: Table): Records {
  return new Records(openSource(layout.bytes, layout.encoding), layout.separator);
}

/** The workbook that a table came from. */
interface Workbook {
  readonly bytes: Uint8Array;
  readonly sheet: string;
  /** Every sheet that holds anything, in the workbook's order. */
  readonly sheets: readonly string[];
  readonly hasFormulas: boolean;
  /** For each field of the sheet's text, its column from 0. Empty columns are not spelled out. */
  readonly columns: readonly number[];
}
