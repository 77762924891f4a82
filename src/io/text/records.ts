import { LIMITS } from "../../limits.ts";
import type { Progress } from "../../progress.ts";
import type { Source } from "./encoding.ts";
import {
  checkCells,
  checkColumns,
  checkLineLength,
  checkRows,
  LONGEST_LINE,
  SPARE_LINES,
} from "./size-limits.ts";

/** A space stands for any run of spaces and tabs; the empty string, for a file of one column. */
export type Separator = "," | ";" | "\t" | "|" | " " | "";

const TAB = 9;
const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const QUOTE = 34;
const BACKSLASH = 92;
const SAMPLE_FIELDS = 500_000;
const PROGRESS_LINES = 4096;

/** Where every field of every line lies in the file. A quoted field may run over several lines. */
export class Records {
  readonly count: number;
  /** Start and end of each field, with its quotes and without the spaces around it. */
  private readonly bounds = new OffsetList();
  private readonly firstFields = new OffsetList();
  /** For each record that runs over several lines, how many more than one. */
  readonly innerBreaks = new Map<number, number>();
  private readonly separatorCode: number;

  /** A `limit` takes a sample: at most that many records, and fewer if they are very long. */
  constructor(
    readonly source: Source,
    readonly separator: Separator,
    limit = Number.POSITIVE_INFINITY,
    progress?: Progress,
  ) {
    this.separatorCode = separator === "" ? -1 : separator.charCodeAt(0);
    const { bounds, firstFields } = this;
    const isSample = Number.isFinite(limit);
    let at = source.start;
    while (at < source.units.length && firstFields.length < limit) {
      const [from, first] = [at, bounds.length];
      firstFields.push(first);
      at = this.scanRecord(from);
      checkLineLength(at - from);
      if (isSample) {
        if (at > LONGEST_LINE || bounds.length > 2 * SAMPLE_FIELDS) break;
        continue;
      }
      checkColumns((bounds.length - first) / 2);
      checkCells(bounds.length / 2 - SPARE_LINES - LIMITS.columns);
      checkRows(firstFields.length - SPARE_LINES);
      if (firstFields.length % PROGRESS_LINES === 0) progress?.(at / source.units.length);
      // Growing by doubling would hold the offsets twice over.
      if (firstFields.length === PROGRESS_LINES) {
        bounds.reserve(Math.min(2 * LIMITS.cells, (1.1 * bounds.length * source.units.length) / at));
      }
    }
    this.count = this.firstFields.length;
    this.firstFields.push(this.bounds.length);
  }

  /** The same file as if it ended before `to`, and were blank before `from`. */
  between(from: number, to: number): Records {
    const width = (record: number) => (record < from ? 0 : this.width(record));
    return Object.assign(Object.create(this), { count: to, width });
  }

  width(record: number): number {
    return (this.firstFields.items[record + 1] - this.firstFields.items[record]) / 2;
  }

  start(record: number, field: number): number {
    return this.bounds.items[this.firstFields.items[record] + 2 * field];
  }

  end(record: number, field: number): number {
    return this.bounds.items[this.firstFields.items[record] + 2 * field + 1];
  }

  /** The field as written, with its quotes; empty if the line stops short of it. */
  spelling(record: number, field: number): string {
    if (field >= this.width(record)) return "";
    return this.source.decode(this.source.units.slice(this.start(record, field), this.end(record, field)));
  }

  text(record: number, field: number): string {
    const spelling = this.spelling(record, field).trim();
    const last = spelling[spelling.length - 1];
    if (last !== '"' && last !== "'") return spelling[0] === "'" ? spelling.slice(1) : spelling;
    // Spreadsheets are told to keep a cell as text by ="…".
    const open = spelling[0] === "=" ? 1 : 0;
    if (spelling[open] !== last || spelling.length < open + 2) return spelling;
    const inner = spelling.slice(open + 1, -1);
    return (inner.includes('"') ? inner.replaceAll('""', '"') : inner).trim();
  }

  /** The spaces and tabs before a record's first field. */
  indent(record: number): string {
    let start = this.start(record, 0);
    while (/[ \t]/.test(this.source.units[start - 1] ?? "")) start--;
    return this.source.units.slice(start, this.start(record, 0));
  }

  /** A line's fields, up to the last one that holds anything. */
  texts(record: number): string[] {
    const texts = Array.from({ length: this.width(record) }, (_, field) => this.text(record, field));
    while (texts.at(-1) === "") texts.pop();
    return texts;
  }

  /** The line number that an editor shows. */
  line(record: number): number {
    let line = record + 1;
    for (const [other, breaks] of this.innerBreaks) line += other < record ? breaks : 0;
    return line;
  }

  /** The record that holds a line, or `count` if the file is shorter. */
  recordOnLine(line: number): number {
    let record = line - 1;
    for (const [other, breaks] of this.innerBreaks) {
      if (other < record) record = Math.max(other, record - breaks);
    }
    return Math.min(record, this.count);
  }

  /** Stops early in a line that is too long to be opened. */
  private scanRecord(from: number): number {
    const { bounds, separatorCode } = this;
    const { units } = this.source;
    const spaced = this.separator === " ";
    const stop = Math.min(units.length, from + LONGEST_LINE + 1);
    let at = this.skipPadding(from);
    for (;;) {
      const start = at;
      if (at < stop && units.charCodeAt(at) === QUOTE) at = this.skipQuoted(at);
      let code = LINE_FEED;
      for (; at < stop; at++) {
        code = units.charCodeAt(at);
        if (code === separatorCode || (code <= RETURN && this.endsField(at))) break;
      }
      let end = at;
      while (end > start && this.isPadding(end - 1)) end--;
      bounds.push(start);
      bounds.push(end);
      if (spaced) at = this.skipPadding(at);
      if (at >= stop) return at;
      if (spaced) code = units.charCodeAt(at);
      if (code === LINE_FEED) return at + 1;
      if (code === RETURN) return at + (units.charCodeAt(at + 1) === LINE_FEED ? 2 : 1);
      if (!spaced) at = this.skipPadding(at + 1);
    }
  }

  /**
   * A quote that never closes at the end of a field is ordinary text, so it cannot swallow rows. A backslash escapes
   * a quote only where the field does not close on its line without that, since JSON in a cell has both.
   */
  private skipQuoted(open: number, backslash?: "text" | "text on one line" | "escape"): number {
    const { units } = this.source;
    const stop = Math.min(units.length, open + LONGEST_LINE);
    let breaks = 0;
    for (let at = open + 1; at < stop; at++) {
      const code = units.charCodeAt(at);
      if (code > QUOTE) continue;
      if (code === LINE_FEED || (code === RETURN && units.charCodeAt(at + 1) !== LINE_FEED)) {
        if (backslash === "text on one line") break;
        breaks++;
      }
      if (code !== QUOTE) continue;
      if (this.endsField(at + 1) || this.endsField(this.skipPadding(at + 1))) {
        const record = this.firstFields.length - 1;
        if (breaks > 0) this.innerBreaks.set(record, breaks + (this.innerBreaks.get(record) ?? 0));
        return at + 1;
      }
      if (units.charCodeAt(at - 1) === BACKSLASH) {
        if (!backslash) return this.skipBackslashed(open);
        if (backslash === "escape") continue;
      }
      if (units.charCodeAt(at + 1) !== QUOTE) break;
      at++;
    }
    return open;
  }

  private skipBackslashed(open: number): number {
    for (const backslash of ["text on one line", "escape", "text"] as const) {
      const end = this.skipQuoted(open, backslash);
      if (end > open) return end;
    }
    return open;
  }

  private endsLine(at: number): boolean {
    const code = this.source.units.charCodeAt(at);
    return code === LINE_FEED || code === RETURN || at >= this.source.units.length;
  }

  private endsField(at: number): boolean {
    const code = this.source.units.charCodeAt(at);
    if (code > RETURN) return code === this.separatorCode;
    return code === TAB ? this.separator === "\t" || this.separator === " " : this.endsLine(at);
  }

  private isPadding(at: number): boolean {
    const code = this.source.units.charCodeAt(at);
    return code === SPACE || (code === TAB && this.separator !== "\t");
  }

  private skipPadding(from: number): number {
    let at = from;
    while (this.isPadding(at)) at++;
    return at;
  }
}

class OffsetList {
  items = new Uint32Array(1024);
  length = 0;

  push(offset: number): void {
    if (this.length === this.items.length) this.reserve(1.5 * this.length);
    this.items[this.length++] = offset;
  }

  reserve(capacity: number): void {
    if (capacity <= this.items.length) return;
    const grown = new Uint32Array(Math.ceil(capacity));
    grown.set(this.items.subarray(0, this.length));
    this.items = grown;
  }
}
