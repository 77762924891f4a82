import type { Span } from "../../data/spans.ts";
import type { Stretch } from "../../model/prior/stretch.ts";

/** A group of nearby edits' rows, with a margin. Rows here count from the sheet's own start. */
export interface Sheet {
  /** The values before these edits, with straight lines across missing cells. */
  readonly before: Float64Array;
  /** The time at each row, in the series' usual steps. */
  readonly elapsed: Float64Array;
  /** 1 where the cell has, or is about to get, a value. */
  readonly present: Uint8Array;
  readonly locked: Uint8Array;
  /** The least and greatest value that each row may take. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** Whether zero means "nothing" in this column, so that changes should follow each row's size. */
  readonly proportional: boolean;
  /** The size of the last decimal place. */
  readonly unit: number;
  readonly stretch: Stretch;
}

/** A row that must take a value. */
export interface Pin {
  readonly row: number;
  readonly value: number;
  readonly reach: number;
}

/** A span whose sum must differ by `change` from its sum before the edits. */
export interface SumChange extends Span {
  readonly change: number;
}
