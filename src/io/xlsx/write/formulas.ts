import { areaOf, cellName, columnName, columnNumber, SHEET } from "../format/reference.ts";
import { type Cell, openSheet, readRows } from "../format/sheet-rows.ts";
import { escapeXml } from "../format/xml.ts";
import type { SheetChanges } from "./sheet-changes.ts";

const LITERAL = String.raw`"[^"]*"|'[^']*'|\[[^\]]*\]`;
const [COLUMN, ROW] = [String.raw`\$?[A-Z]{1,3}`, String.raw`\$?\d{1,7}`];
const REFERENCE = new RegExp(
  String.raw`${LITERAL}|(?<![\p{L}\d_.$])(${COLUMN}${ROW}|${COLUMN}:${COLUMN}|${ROW}:${ROW})(?![\p{L}\d_.(![])`,
  "gu",
);

/** A formula as it reads when copied down and to the right. */
export function shiftFormula(formula: string, down: number, right: number): string {
  return formula.replace(REFERENCE, (whole, reference: string | undefined) => {
    if (reference === undefined) return whole;
    // References wrap around the sheet's edges.
    return reference.replace(/\$?(?:[A-Z]+|\d+)/g, (part) => {
      if (part[0] === "$") return part;
      if (/\d/.test(part)) return String(((+part - 1 + down + SHEET.rows) % SHEET.rows) + 1);
      return columnName((columnNumber(part) + right + SHEET.columns) % SHEET.columns);
    });
  });
}

/** What changing some cells does to a sheet's formulas. */
export class FormulaRepairs {
  /** The cells whose formula gives way to a value. */
  readonly lost: string[] = [];
  total = 0;
  /** Shared formulas whose one spelled-out cell is changed, by group. */
  private readonly orphaned = new Map<string | undefined, { text: string; row: number; column: number }>();
  /** Where those formulas start that fill an area with a changed cell in it. */
  private readonly broken = new Set<number>();

  constructor(
    private readonly xml: string,
    { cells: changed, within }: SheetChanges,
  ) {
    if (!hasFormulas(xml)) return;

    for (const { row, cells } of readRows(openSheet(xml))) {
      for (const { column, formula } of cells) {
        if (!formula) continue;
        this.total++;
        const { type, text, group, area, start } = formula;
        if (changed.get(row)?.has(column)) {
          this.lost.push(cellName(row, column));
          if (type === "shared" && text !== "") this.orphaned.set(group, { text, row, column });
        } else if (type !== "shared" && area !== undefined && !within(areaOf(area)).next().done) {
          this.lost.push(cellName(row, column));
          this.broken.add(start);
        }
      }
    }
  }

  /** The XML of a cell that keeps its value, or undefined if its formula can stay as it is. */
  repair({ formula, start, end, column }: Cell, row: number, prefix: string): string | undefined {
    if (!formula) return undefined;
    const around = (element: string) =>
      this.xml.slice(start, formula.start).replace(/\scm="\d+"/, "") +
      element +
      this.xml.slice(formula.end, end);
    if (this.broken.has(formula.start)) return around("");
    const source = formula.type === "shared" && this.orphaned.get(formula.group);
    if (!source) return undefined;
    const own = shiftFormula(source.text, row - source.row, column - source.column);
    return around(`<${prefix}f>${escapeXml(own)}</${prefix}f>`);
  }
}

export function hasFormulas(xml: string): boolean {
  return /<(?:\w+:)?f[\s/>]/.test(xml);
}
