import { areaOf, cellName } from "../format/reference.ts";
import type { Cell } from "../format/sheet-rows.ts";
import { formulasIn, formulaXml } from "../formulas/sheet-formulas.ts";
import type { SheetChanges } from "./sheet-changes.ts";

/** What changing some cells does to a sheet's formulas. */
export class FormulaRepairs {
  /** The cells whose formula gives way to a value. */
  readonly lost: string[] = [];
  /** The new cells just below a formula, which they do not get. */
  readonly unfilled: string[] = [];
  /** By where a formula starts, the element that takes its place. */
  private readonly replacements = new Map<number, string>();

  constructor(
    private readonly xml: string,
    { cells: changed, within, newRows, isTime }: SheetChanges,
  ) {
    const [all, added] = [formulasIn(xml), new Set(newRows)];
    /** The shared formulas whose one spelled-out cell is changed. */
    const orphaned = new Set<string | undefined>();
    for (const { row, cell, formula } of all) {
      const { type, text, group, area, start } = formula;
      if (added.has(row + 1) && !isTime(row + 1, cell.column))
        this.unfilled.push(cellName(row + 1, cell.column));
      if (changed.get(row)?.has(cell.column)) {
        this.lost.push(cellName(row, cell.column));
        if (type === "shared" && text !== "") orphaned.add(group);
      } else if (type !== "shared" && area !== undefined && !within(areaOf(area)).next().done) {
        this.lost.push(cellName(row, cell.column));
        this.replacements.set(start, "");
      }
    }
    for (const { formula, text } of all) {
      if (formula.type === "shared" && orphaned.has(formula.group))
        this.replacements.set(formula.start, formulaXml(xml, formula, text));
    }
  }

  /** The XML of a cell that keeps its value, or undefined if its formula can stay as it is. */
  repair({ formula, start, end }: Cell): string | undefined {
    const element = formula && this.replacements.get(formula.start);
    if (!formula || element === undefined) return undefined;
    return (
      this.xml.slice(start, formula.start).replace(/\scm="\d+"/, "") +
      element +
      this.xml.slice(formula.end, end)
    );
  }
}
