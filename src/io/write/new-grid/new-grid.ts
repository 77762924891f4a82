import type { Dataset } from "../../../data/dataset.ts";
import { rowsAmong } from "../../../data/new-rows.ts";
import type { Laid, Series, TimeAxis } from "../../../data/series.ts";
import { InputError, unlessRefused } from "../../../errors.ts";
import { readDelimited } from "../../read-delimited.ts";
import type { ReadOptions, Table } from "../../table.ts";
import { LABELS, recordsOf } from "../../table.ts";
import { fieldAt } from "../../text/place.ts";
import { sameTimes } from "../add-rows.ts";
import { Body } from "./body.ts";
import { idRowsOf } from "./other-cells.ts";
import { plainTable } from "./plain-table.ts";
import { restamped } from "./restamp.ts";
import { stampings } from "./stamps.ts";

/** A way to write the file, and what the user is told of it. */
interface Draft {
  bytes(): Uint8Array | null;
  readonly options: ReadOptions;
  /** What the reader may have to be told besides, where the new rows leave it guessing. */
  readonly hints: ReadOptions;
  readonly remarks: readonly string[];
}

type LaidSeries = Series & { readonly time: TimeAxis; readonly laid: Laid };

const HINTED =
  "With the new rows the file is harder to read. If it reopens wrongly, name its time column, ids or decimal mark.";

/**
 * The table of the file on the grid that a dataset last got, with the file's own values there; the same table if its
 * grid is the file's. Later rows and edits are then written as into any file.
 */
export function withNewGrid(table: Table, dataset: Dataset, remarks: string[]): Table {
  const series = laidSeries(dataset);
  if (series.length === 0) return table;
  const drafts = draftsOf(table, series);
  const [time, { stamps }] = [table.series[0].time, table.layout.options];
  // Midnight as 24:00 of the day before would put a day's value on that day.
  const mayClose = !time?.closes || series[0].time.closes || stamps;
  const fits = (found: Table): boolean =>
    found.series.length === series.length &&
    series.every(
      ({ name, time }, i) => found.series[i].name === name && sameTimes(time, found.series[i].time),
    ) &&
    Boolean(mayClose || !found.series[0].time?.closes);
  for (const draft of drafts) {
    const bytes = draft.bytes();
    for (const isHinted of bytes ? [false, true] : []) {
      const options = isHinted ? { ...draft.options, ...draft.hints } : draft.options;
      const found = bytes && unlessRefused(() => readDelimited(bytes, options));
      if (!found || !fits(found)) continue;
      remarks.push(...draft.remarks, ...(isHinted ? [HINTED] : []));
      return { ...found, workbook: table.workbook };
    }
  }
  throw new InputError(
    "With the new rows the file would not reopen to the same series. Choose a step that leaves more rows, or copy the data to a plain table with one row per time.",
  );
}

/** The series as they were laid, without the rows that were added since. */
function laidSeries({ series }: Dataset): LaidSeries[] {
  const axes = new Map<TimeAxis, TimeAxis>();
  return series.flatMap(({ time: now, laid, ...rest }) => {
    if (!laid || !now) return [];
    const { instants, values } = laid;
    const { offsets, closes, numbering } = now;
    const time = axes.get(now) ?? {
      instants,
      offsets: offsets && Int16Array.from(rowsAmong(instants, now.instants), (row) => offsets[row]),
      closes,
      numbering,
    };
    axes.set(now, time);
    return [{ ...rest, time, laid, values }];
  });
}

function draftsOf(table: Table, series: readonly LaidSeries[]): Draft[] {
  const { layout, reading } = table;
  const { options, columns, format, block } = layout;
  const [{ place }, records] = [columns[0], recordsOf(table)];
  const { encoding, decimal } = reading;
  const plain: Draft = {
    bytes: () => (block ? null : plainTable(table, records, series)),
    options: { encoding: options.encoding, missing: options.missing },
    hints: { encoding, decimal, time: "date", header: 1, headings: "series" },
    remarks: [
      `${format ?? "The file's layout"} has no place for the new rows, so the export is a plain table with a line for each time, and has only the series. Keep the original.`,
    ],
  };
  if (format) return [plain];
  if (!("records" in place)) {
    const remarks = [
      "Only the times are new. Titles and the headings of subtotals may still name the old years.",
    ];
    return [{ bytes: () => restamped(table, records, series), options, hints: {}, remarks }, plain];
  }

  const ids = layout.series.flatMap(({ column, rows }, index) => {
    const [{ time }, now] = [table.series[index], series[index]];
    return column === 0 && time ? [idRowsOf({ time, rows }, now.time, now.laid)] : [];
  });
  const body = new Body(table, records, place.records, ids, series);
  const taken = new Set([...columns, ...layout.time.columns].map((one) => fieldAt(one.place, 0)));
  const labels = reading.columns.filter((_, field) => !taken.has(field));
  const longest = ids.reduce((best, one) => (one.old.rows.length > best.old.rows.length ? one : best));
  const axes = ids.map(({ time }) => time);
  const styled = stampings(table, records, longest.old, axes).map((stamping): Draft => {
    const isRenamed = stamping.headings?.length === 1;
    const isSingle = layout.time.columns.length === 1;
    return {
      bytes: () => body.write(stamping),
      options: { ...options, years: undefined, ...(isRenamed && { time: undefined }), [LABELS]: labels },
      hints: {
        decimal,
        ids: reading.ids,
        ...((isSingle || isRenamed) && { time: isRenamed ? "date" : (reading.time ?? "") }),
      },
      remarks: [...body.remarks, ...(stamping.remark ? [stamping.remark] : [])],
    };
  });
  return [...styled, plain];
}
