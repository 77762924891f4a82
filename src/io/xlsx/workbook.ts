/** The workbook that a table came from. Plain data, so that it can pass between threads. */
export interface Workbook {
  readonly bytes: Uint8Array;
  readonly sheet: string;
  /** Every sheet that holds anything, in the workbook's order. */
  readonly sheets: readonly string[];
  /** For each field of the sheet's text, its column from 0. Empty columns are not spelled out. */
  readonly columns: readonly number[];
}
