import { SHEET } from "../format/reference.ts";

/** The first and last rows of a sheet that hold its series. */
export interface Extent {
  readonly first: number;
  readonly last: number;
}

/** What an address is part of, which decides whether it takes in rows that are added at its ends. */
export interface Use {
  /** For a cell's formula: its row if it is on the sheet that gains rows, and otherwise null. */
  readonly row?: number | null;
  /** For a cell's formula on that sheet: its column. */
  readonly column?: number;
  /** For a rule or name, whose relative addresses count from its first cell: how far that cell moves. */
  readonly shift?: number;
  /** Merged cells and the like, which never take in rows at their ends. */
  readonly isRigid?: boolean;
}

/** Where the rows of a sheet go when others are added, and what that does to addresses. */
export class RowMove {
  /** `places` has the new row of each old one, down to the last that holds anything. */
  constructor(
    private readonly places: readonly number[],
    private readonly before: Extent,
    private readonly after: Extent,
    private readonly holdsSeries: (row: number) => boolean,
  ) {}

  /** False where rows are only added below everything else. */
  get pushesRows(): boolean {
    return this.row(this.places.length) > this.places.length;
  }

  row(row: number): number {
    const last = this.places.length - 1;
    return this.places[row] ?? Math.min(row + this.places[last] - last, SHEET.rows - 1);
  }

  /** Whether rows go in between these two. */
  splits(top: number, bottom: number): boolean {
    return this.row(bottom) - this.row(top) > bottom - top;
  }

  address(address: string, use: Use = {}): string {
    const ends = Array.from(address.matchAll(/(\$?)(\d+)/g), ([, sign, row]) => ({
      row: +row - 1,
      isFixed: sign === "$",
    }));
    const rows = ends.map(({ row }) => this.row(row));
    if (ends.length === 2 && ends[0].row < ends[1].row && !use.isRigid) {
      const [top, bottom] = ends;
      if (top.row <= this.before.first && bottom.row >= this.before.last && this.grows(ends, use)) {
        rows[0] = Math.min(rows[0], this.after.first);
        rows[1] = Math.max(rows[1], this.after.last);
      }
      // A total takes in the rows that come between it and its range.
      if (use.row === bottom.row + 1 && !this.holdsSeries(use.row))
        rows[1] = Math.max(rows[1], this.row(use.row) - 1);
    }
    const moved = ends.map(({ row, isFixed }, end) =>
      isFixed || use.shift === undefined ? rows[end] : (row + use.shift + SHEET.rows) % SHEET.rows,
    );
    let end = 0;
    return address.replace(/\d+/g, () => String(moved[end++] + 1));
  }

  /** The last of a column of running totals spans every row too, but must stop at its own. */
  private grows([top, bottom]: readonly { isFixed: boolean }[], { row }: Use): boolean {
    if (row === undefined) return true;
    if (row === null) return top.isFixed === bottom.isFixed;
    return !this.holdsSeries(row) || (top.isFixed && bottom.isFixed);
  }
}
