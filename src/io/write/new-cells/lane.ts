import type { TimeAxis } from "../../../data/series.ts";
import type { Moment } from "../../../data/time-zones.ts";
import type { Place } from "../../text/place.ts";

/** The cells of a column that is neither time nor values, on the rows of one series or id. */
export interface Lane {
  readonly heading: string;
  readonly place: Place;
  /** In time order, the rows of `place`. */
  readonly rows: Uint32Array;
  readonly time: TimeAxis | null;
  /** Those times and the new ones, on the edit list's calendar. */
  readonly placed?: TimeAxis;
  /** The end of the period that starts at a time on the local clock. */
  endOf(wall: number): number;
  /** Counting in time order. */
  text(index: number): string;
}

/** The text of a new cell at a time that follows the lane's `index`th; undefined if that is not known. */
export type Spell = (moment: Moment, index: number) => string | undefined;
