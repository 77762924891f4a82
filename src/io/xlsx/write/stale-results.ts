import { type Book, partText, type Sheet } from "../format/book.ts";
import { SHEET } from "../format/reference.ts";
import { openSheet, readRows } from "../format/sheet-rows.ts";
import { encodeXml, type Splice, spliced, Tags, unescapeXml, withAttribute } from "../format/xml.ts";
import { meet, Precedents, type Range, Readers } from "../formulas/dependents.ts";
import { areaAt } from "../formulas/references.ts";
import { type FormulaCell, formulasIn, formulaXml } from "../formulas/sheet-formulas.ts";
import { addressingParts } from "./move-cells.ts";
import type { SheetChanges } from "./sheet-changes.ts";

/** A formula whose stored result can no longer be trusted. */
export interface Stale extends FormulaCell {
  readonly sheet: Sheet;
  /** The cells that its result fills. */
  readonly range: Range;
  /** Whether it gives a row's time. The edits were made to that time, so it is the formula that has to go. */
  readonly isTime: boolean;
}

const CHART_CACHE =
  /<(?:\w+:)?f>([^<]*)<\/(?:\w+:)?f>\s*(<((?:\w+:)?(?:num|str|multiLvlStr)Cache)>.*?<\/\3>)/gs;

/**
 * The stored results that changes to some sheets put out of date. They are removed, since a result that is absent is
 * the only kind that every spreadsheet works out on opening.
 */
export class StaleResults {
  readonly formulas: readonly Stale[];
  private readonly precedents: Precedents;
  private readonly changed: Range[] = [];

  /** `book` has the changes already. */
  constructor(
    private readonly book: Book,
    changes: ReadonlyMap<Sheet, SheetChanges>,
  ) {
    const rowsMoved = [...changes.values()].some(({ move }) => move?.rows.pushesRows || move?.columns);
    this.precedents = new Precedents(book, rowsMoved);
    for (const [{ name }, { cells, newRows }] of changes) {
      const sheet = name.toLowerCase();
      const add = (row: number, left: number, right: number) =>
        this.changed.push({ sheet, top: row, bottom: row, left, right });
      for (const row of newRows) add(row, 0, SHEET.columns - 1);
      for (const [row, columns] of cells) for (const column of columns.keys()) add(row, column, column);
    }

    const stale = new Set<Stale>();
    const mark = (one: Stale): void => {
      if (!stale.has(one) && !one.isTime) this.changed.push(one.range);
      stale.add(one);
    };
    const readers = new Readers<Stale>();
    const all = book.sheets.flatMap((sheet) => this.formulasOf(sheet, changes.get(sheet)));
    for (const one of all) {
      const read = one.formula.type === "dataTable" ? null : this.precedents.of(one.text, one.range);
      if (!read || (!one.isTime && this.wasDoubtful(one))) mark(one);
      for (const range of read ?? []) readers.add(range, one);
    }
    // The list grows as it is walked.
    for (const range of this.changed) for (const one of readers.take(range)) mark(one);
    this.formulas = all.filter((one) => stale.has(one));
  }

  /** Removes the results from sheets and charts, and has pivot tables refreshed. */
  remove(): void {
    const { parts } = this.book;
    for (const sheet of this.book.sheets) {
      const own = this.formulas.filter((one) => one.sheet === sheet);
      if (own.length === 0) continue;
      const xml = withoutResults(
        partText(parts, sheet.path),
        own.filter(({ isTime }) => !isTime),
      );
      parts[sheet.path] = encodeXml(
        withoutFormulas(
          xml,
          own.filter(({ isTime }) => isTime),
        ),
      );
    }
    for (const path of addressingParts(this.book)) {
      const xml = partText(parts, path);
      const fresh = this.refreshed(xml).replace(CHART_CACHE, (whole, formula: string, cache: string) =>
        this.readsChange(unescapeXml(formula)) ? whole.slice(0, -cache.length) : whole,
      );
      if (fresh !== xml) parts[path] = encodeXml(fresh);
    }
  }

  private formulasOf(sheet: Sheet, changes: SheetChanges | undefined): Stale[] {
    return formulasIn(partText(this.book.parts, sheet.path)).map((one) => {
      const { row, cell, formula } = one;
      const area =
        formula.type !== "shared" && formula.area
          ? areaAt(formula.area)
          : { top: row, bottom: row, left: cell.column, right: cell.column };
      const range = { sheet: sheet.name.toLowerCase(), ...area };
      const text = this.precedents.spelledOut(one.text, range);
      return { ...one, text, sheet, range, isTime: changes?.isTime(row, cell.column) ?? false };
    });
  }

  /** Programs that compute nothing store 0. */
  private wasDoubtful({ cell }: FormulaCell): boolean {
    return this.book.isManual || (this.book.awaitsCalculation && cell.value === "0");
  }

  private readsChange(formula: string): boolean {
    return this.precedents.of(formula)?.some((read) => this.changed.some((one) => meet(read, one))) ?? true;
  }

  private refreshed(xml: string): string {
    if (!xml.includes("worksheetSource")) return xml;
    const tags = new Tags(xml);
    tags.find("worksheetSource");
    const sheet = tags.attribute("sheet")?.replaceAll("'", "''");
    if (!this.readsChange(tags.attribute("name") ?? `'${sheet}'!${tags.attribute("ref")}`)) return xml;
    return xml.replace(/<(?:\w+:)?pivotCacheDefinition\s[^>]*>/, (tag) =>
      withAttribute(tag, "refreshOnLoad", "1"),
    );
  }
}

function withoutResults(xml: string, stale: readonly Stale[]): string {
  const starts = new Map(stale.map((one) => [one.cell.start, one]));
  const arrays = stale
    .map(({ range }) => range)
    .filter((one) => one.bottom > one.top || one.right > one.left);
  const splices: Splice[] = [];
  for (const { row, cells } of readRows(openSheet(xml))) {
    const across = arrays.filter(({ top, bottom }) => top <= row && row <= bottom);
    for (const { start, end, column } of cells) {
      if (!starts.has(start) && !across.some(({ left, right }) => left <= column && column <= right))
        continue;
      const { formula, text = "" } = starts.get(start) ?? {};
      // LibreOffice cannot work out a formula that leaves out its table's name.
      const element =
        formula?.type === "normal" && text !== formula.text
          ? xml.slice(start, formula.start) + formulaXml(xml, formula, text) + xml.slice(formula.end, end)
          : xml.slice(start, end);
      const bare = element.replace(
        /<((?:\w+:)?(?:v|is))(?:\s[^>]*)?(?<!\/)>.*?<\/\1>|<(?:\w+:)?v\s*\/>/gs,
        "",
      );
      splices.push({ start, end, text: withAttribute(withAttribute(bare, "t", null), "vm", null) });
    }
  }
  return spliced(xml, splices);
}

/** The cells keep their results, and those that shared a formula with them get their own. */
function withoutFormulas(xml: string, stale: readonly Stale[]): string {
  if (stale.length === 0) return xml;
  const places = new Set(stale.map(({ row, cell }) => row * SHEET.columns + cell.column));
  const groups = new Set(stale.map(({ formula }) => formula.group));
  const splices = formulasIn(xml).flatMap(({ row, cell, formula, text }): Splice[] => {
    if (places.has(row * SHEET.columns + cell.column)) {
      const value = xml.slice(cell.start, formula.start) + xml.slice(formula.end, cell.end);
      return [{ ...cell, text: withAttribute(value, "cm", null) }];
    }
    const isParted = formula.type === "shared" && groups.has(formula.group);
    return isParted ? [{ ...formula, text: formulaXml(xml, formula, text) }] : [];
  });
  return spliced(xml, splices);
}
