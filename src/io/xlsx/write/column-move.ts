import { columnName, columnNumber, SHEET } from "../format/reference.ts";
import type { Use } from "./row-move.ts";

/** Where the columns of a sheet go when periods are added across it, and what that does to addresses. */
export class ColumnMove {
  /** `after` has, for each new column, the old one that it follows. `first` is the first that holds a period. */
  constructor(
    private readonly after: readonly number[],
    private readonly first: number,
  ) {}

  column(column: number): number {
    return Math.min(column + this.after.filter((one) => one < column).length, SHEET.columns - 1);
  }

  /** Whether columns go in between these two. */
  splits(left: number, right: number): boolean {
    return this.after.some((one) => one >= left && one < right);
  }

  /** Where a span of columns ends once it has taken in those that are added directly behind it. */
  end(right: number): number {
    return this.column(right) + this.after.filter((one) => one === right).length;
  }

  address(address: string, { isRigid, column }: Use): string {
    const ends = (address.match(/[A-Z]+/gi) ?? []).map((name) => columnNumber(name.toUpperCase()));
    const moved = ends.map((end) => this.column(end));
    const [left, right] = ends;
    // A range over all the periods takes in the new ones, and so does a total's that ends just before it.
    const spansAll = left <= this.first && (column === undefined || column > right);
    if (left < right && !isRigid && (spansAll || column === right + 1)) moved[1] = this.end(right);
    let end = 0;
    return address.replace(/[A-Z]+/gi, () => columnName(moved[end++]));
  }
}
