import { inOtherYear, MINUTE, monthNumber, sinceMidnight } from "../../data/calendar.ts";
import { ISO_WEEKS } from "../../data/numbering.ts";
import { type TimeAxis, wallClock } from "../../data/series.ts";
import type { Moment } from "../../data/time-zones.ts";
import type { Table } from "../table.ts";
import { textAt } from "../text/place.ts";
import type { Records } from "../text/records.ts";
import { givesHour24, MIDNIGHT_LAST } from "./closing.ts";
import { learnLabelStyle } from "./label-speller.ts";
import { NUMBERED } from "./recognisers/numbered-periods.ts";
import { learnSplitYears, SPLIT_YEARS } from "./recognisers/split-years.ts";
import { isCount, learnCountStyle } from "./time-count.ts";
import type { TimeParts } from "./time-fields.ts";
import { timePartsOf } from "./time-fields.ts";
import { type Example, learnTimeStyle, type TimeRange, type TimeStyle } from "./time-style.ts";
import { shapeOf, tokenise } from "./time-tokens.ts";

/** The rows of one series, or of one id's series, in time order. */
export interface SeriesRows {
  readonly time: TimeAxis;
  /** Each row's place among the file's rows. */
  readonly rows: Uint32Array;
}

/** Spells a time as one text for each time column. */
type Spell = (wall: number) => string[];

/** Joins the cells of a time that is split over columns, so that they are learnt as one. */
const JOINT = "\0";
const NEARBY = 12;
const SPREAD = 120;
/** Steps of this share of a series fall in with no daily or weekly cycle. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Writes new times the way that the rows around them are written. */
export class TimeSpeller {
  private readonly styles = new Map<string, TimeStyle>();
  private readonly closesDay: boolean;
  private readonly count: ((wall: number) => string) | null;
  private latest: { row: number; offset: number; spell: Spell } | null = null;

  constructor(
    private readonly records: Records,
    private readonly layout: Table["layout"]["time"],
    private readonly series: SeriesRows,
    private readonly endOf: (wall: number) => number,
    /** For times on another grid: the ends of their periods, and whether midnight starts a day that it used to close. */
    private readonly grid = { endOf, opensDay: false },
  ) {
    const { time } = series;
    const midnight = time.instants.findIndex((_, row) => sinceMidnight(wallClock(time, row)) === 0);
    this.closesDay =
      layout.spelling.endsWith(MIDNIGHT_LAST) ||
      (midnight >= 0 && givesHour24(this.cells(midnight), layout.columns));
    this.count =
      layout.columns.length === 1 && isCount(layout.spelling)
        ? learnCountStyle(
            this.sampleAround(0).map((row) => ({ wall: wallClock(time, row), text: this.cells(row)[0] })),
          )
        : null;
  }

  /** The cells for a time in the gap that follows `row`. */
  spell({ instant, offset }: Moment, row: number): string[] {
    const wall = instant + offset * MINUTE;
    if (this.count) return [this.count(wall)];
    if (this.latest?.row !== row || this.latest.offset !== offset)
      this.latest = { row, offset, spell: this.styleAfter(row, offset) };
    return this.latest.spell(wall);
  }

  private styleAfter(row: number, offset: number): Spell {
    const { offsets, instants, numbering = ISO_WEEKS } = this.series.time;
    // A 25th hour shares the time of the row before, and is no model.
    if (instants[row - 1] === instants[row] && /^(?:HE? ?)?25$/i.test(this.cells(row).at(-1) ?? ""))
      return this.styleAfter(row - 1, offset);
    if (SPLIT_YEARS.test(this.layout.spelling)) {
      const examples = this.sampleAround(row).map((at) => ({ wall: instants[at], cells: this.cells(at) }));
      return learnSplitYears(examples, this.layout.spelling, numbering);
    }
    if (this.layout.spelling === NUMBERED && this.layout.columns.length <= 2) {
      const examples = this.sampleAround(row).map((other) => this.cells(other));
      return learnLabelStyle(examples, numbering, instants[row]);
    }
    // Some programs leave out a clock at midnight or a fraction of zero, so the fullest neighbour leads.
    const neighbours = [row, row + 1, row - 1, row + 2]
      .filter((other) => other in instants && (offsets?.[other] ?? 0) === offset)
      .map((other) => this.example(other))
      .sort((a, b) => b.tokens.length - a.tokens.length);
    const { tokens } = neighbours[0];
    const shape = shapeOf(tokens);
    const alike = (examples: Example[]) => examples.filter((one) => shapeOf(one.tokens) === shape);
    const known = this.styles.get(shape);
    const style =
      known &&
      alike(neighbours).every((one) => known(one, one.tokens) === one.tokens.map(({ text }) => text).join(""))
        ? known
        : learnTimeStyle(
            alike([...neighbours, ...this.sampleAround(row).map((other) => this.example(other))]),
          );
    this.styles.set(shape, style);
    return (wall) => style(this.newPeriod(wall), tokens).split(JOINT);
  }

  /** The nearest rows first, then rows from all over the series. */
  private sampleAround(row: number): number[] {
    const { length } = this.series.rows;
    const near = Array.from({ length: NEARBY }, (_, i) => [row - i, row + 1 + i]).flat();
    const spread = Array.from({ length: SPREAD }, (_, i) => Math.floor(((i * GOLDEN) % 1) * length));
    return [...new Set([...near, ...spread])].filter((other) => other >= 0 && other < length);
  }

  private example(row: number): Example {
    const { time } = this.series;
    const tokens = tokenise(this.cells(row).join(JOINT), time.offsets?.[row] ?? null);
    return { ...this.period(wallClock(time, row)), tokens };
  }

  private period(wall: number): TimeRange {
    return { start: this.parts(wall), end: this.parts(this.endOf(wall)) };
  }

  private newPeriod(wall: number): TimeRange {
    const { endOf, opensDay } = this.grid;
    const [start, end] = [wall, endOf(wall)].map((edge) =>
      opensDay ? timePartsOf(edge, false) : this.parts(edge),
    );
    return { start, end };
  }

  private parts(wall: number): TimeParts {
    const { yearShifts, closes } = this.series.time;
    const within = closes ? wall - 1 : wall;
    const shift = yearShifts ? inOtherYear(within, yearShifts[monthNumber(within) % 12]) - within : 0;
    const parts = timePartsOf(wall + shift, this.closesDay);
    return this.layout.spelling.endsWith(MIDNIGHT_LAST) ? { ...parts, hour: parts.hour % 24 } : parts;
  }

  private cells(row: number): string[] {
    return this.layout.columns.map(({ place }, index) => {
      // A year or date may be written once, above the rows that share it.
      let at = this.series.rows[row];
      while (index === 0 && at > 0 && textAt(this.records, place, at) === "") at--;
      return textAt(this.records, place, at);
    });
  }
}
