import { InputError } from "../errors.ts";
import { quoted } from "../phrases.ts";
import type { Series } from "./series.ts";

/** Series apart from the file that they came from. Immutable plain data, so that it can pass between threads. */
export interface Dataset {
  /** Those that share their rows, such as the series of one id, share one `TimeAxis` object. */
  readonly series: readonly Series[];
  /** Whether 3/4 is the third of April. */
  readonly dayFirst: boolean;
  /** Set where the file or its options say so, and `dayFirst` is no mere default. */
  readonly ordersDates?: true;
  /** What limits the rows that the file can take, where there is a file. */
  readonly shape?: {
    readonly columns: number;
    /** The specification that it follows. */
    readonly format?: string;
    /** Whether series that follow from the calendar, or never change, have their values in new rows. */
    readonly givesValues?: boolean;
    /** Whether empty cells complete its last period, as in a cross table. */
    readonly isPadded?: boolean;
  };
}

/** Leaves behind whatever else `dataset` holds: a table's layout would no longer describe the series. */
export function withSeries({ dayFirst, ordersDates, shape }: Dataset, series: readonly Series[]): Dataset {
  return { series, dayFirst, ...(ordersDates && { ordersDates }), shape };
}

/** The dataset with other values in the named series, on the same rows. */
export function withValues(dataset: Dataset, edited: readonly Pick<Series, "name" | "values">[]): Dataset {
  const byName = new Map(dataset.series.map((series) => [series.name, series]));
  for (const { name, values } of edited) {
    const old = byName.get(name);
    if (!old) throw new InputError(`The table has no series ${quoted(name)} to write.`);
    if (values.length !== old.values.length) {
      throw new InputError(
        `${quoted(name)} has ${old.values.length} rows in the file, but ${values.length} values were given.`,
      );
    }
    byName.set(name, { ...old, values });
  }
  return withSeries(dataset, [...byName.values()]);
}

/** Series that came from no file. */
export function datasetOf(series: readonly Series[]): Dataset {
  return { series, dayFirst: true };
}
