import { type Cell, type Formula, openSheet, readRows } from "../format/sheet-rows.ts";
import { escapeXml } from "../format/xml.ts";
import { shiftFormula } from "./references.ts";

export interface FormulaCell {
  readonly row: number;
  readonly cell: Cell;
  readonly formula: Formula;
  /** The formula as it reads in this cell, even if the cell shares another's. */
  readonly text: string;
}

export function hasFormulas(xml: string): boolean {
  return /<(?:\w+:)?f[\s/>]/.test(xml);
}

export function formulasIn(xml: string): FormulaCell[] {
  if (!hasFormulas(xml)) return [];
  const all: FormulaCell[] = [];
  const sources = new Map<string | undefined, FormulaCell>();
  for (const { row, cells } of readRows(openSheet(xml))) {
    for (const cell of cells) {
      const { formula } = cell;
      if (!formula) continue;
      all.push({ row, cell, formula, text: formula.text });
      if (formula.type === "shared" && formula.text !== "") sources.set(formula.group, all[all.length - 1]);
    }
  }
  return all.map((one) => {
    const source = one.formula.type === "shared" && one.text === "" && sources.get(one.formula.group);
    if (!source) return one;
    const text = shiftFormula(source.text, one.row - source.row, one.cell.column - source.cell.column);
    return { ...one, text };
  });
}

/** A formula that shares nothing, to stand in for the element at `start`. */
export function formulaXml(xml: string, { start }: Formula, text: string, attributes = ""): string {
  const name = /^<([^\s/>]+)/.exec(xml.slice(start, start + 100))?.[1];
  return `<${name}${attributes}>${escapeXml(text)}</${name}>`;
}
