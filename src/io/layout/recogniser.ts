import type { ReadOptions } from "../table.ts";
import type { Column } from "../text/column.ts";
import type { Records } from "../text/records.ts";
import { checkCells } from "../text/size-limits.ts";
import type { RowTimes } from "../time/time-column.ts";
import { findBody, tableWidth } from "./body.ts";
import { findHead, type Head } from "./header.ts";
import type { Groups } from "./long-table.ts";

/** One way in which files lay out their series. It must turn down other files by their first lines alone. */
export interface Recogniser {
  /** The first edition that reads files this way. */
  readonly since: number;
  /** Null for a file of another layout. */
  recognise(grid: Grid): Recognised | null;
}

/** A file's cells as columns of one length, with a row for each time. What a layout leaves unsaid is guessed. */
export interface Recognised {
  readonly columns: readonly Column[];
  /** The line that holds the column names, from 1; 0 where there is none. */
  readonly header: number;
  /** Null where the rows are evenly spaced and have no dates. */
  readonly times?: RowTimes | null;
  /** The rows in time order, where there are no times to sort them by. */
  readonly order?: Uint32Array;
  /** The rows of each series, where one column holds several. */
  readonly groups?: Groups;
  /** The name of the specification that the file follows. Its numbers have a decimal point. */
  readonly format?: string;
}

/** What a recogniser looks at. The head and body are found on first use, since not every layout has them. */
export class Grid {
  private foundHead?: Head;
  private foundBody?: Uint32Array;

  constructor(
    readonly records: Records,
    readonly options: ReadOptions,
    readonly warnings: string[],
  ) {}

  get head(): Head {
    this.foundHead ??= findHead(this.records, this.options, this.warnings);
    return this.foundHead;
  }

  /** The records that are rows of data. */
  get body(): Uint32Array {
    if (!this.foundBody) {
      this.foundBody = findBody(this.records, this.head, this.options, this.warnings);
      checkCells(this.foundBody.length * this.width);
    }
    return this.foundBody;
  }

  get width(): number {
    return tableWidth(this.records, this.body, this.head);
  }

  get headerLine(): number {
    return this.head.names ? this.records.line(this.head.headerRecord) : 0;
  }
}
