import { quoted } from "../../../phrases.ts";
import { type Book, partText, readLinks, type Sheet } from "../format/book.ts";
import { cellName, SHEET } from "../format/reference.ts";
import { openSheet, readRows } from "../format/sheet-rows.ts";
import { encodeXml, escapeXml, type Splice, spliced, unescapeXml, withAttribute } from "../format/xml.ts";
import { areaAt, sheetsOf, termsOf, withAddresses } from "../formulas/references.ts";
import { formulasIn, formulaXml } from "../formulas/sheet-formulas.ts";
import type { ColumnMove } from "./column-move.ts";
import type { RowMove, Use } from "./row-move.ts";
import type { SheetChanges } from "./sheet-changes.ts";

/** The parts besides sheets and the workbook's own that hold addresses, by the type of the link to them. */
const ADDRESSING =
  /^(?:drawing|vmlDrawing|chart|chartEx|chartsheet|comments|threadedComment|table|pivotTable|pivotCacheDefinition|ctrlProp)$/;
const FORMULA_ELEMENT =
  /(<(?:\w+:)?(f|sqref|formula[12]?|definedName|\w+Formula|Fmla\w+)(?:\s[^<>]*)?(?<!\/)>)([^<]+)/g;
const RULE =
  /(<(?:\w+:)?(?:conditionalFormatting|dataValidation)(?:\s[^>]*)?(?<!\/)>.*?<\/(?:\w+:)?(?:conditionalFormatting|dataValidation)>)/s;
const TAG = /<(?:\w+:)?(\w+)\s(?:[^<>"']|"[^"<]*"|'[^'<]*')*>/g;
const ATTRIBUTE = /(?<=\s)(\w+)\s*=\s*(["'])(.*?)\2/gs;
const ADDRESSES =
  /^(?:ref|sqref|activeCell|r|r1|r2|location|textlink|fmla[A-Z]\w+|linkedCell|listFillRange)$/;
const LISTING = /^(?:table|autoFilter|worksheetSource)$/;
const RIGID = /^(?:f|mergeCell|hyperlink|location|selection)$/;

/**
 * Makes room on a sheet for new rows and columns as a spreadsheet would, changing every part that refers to its cells. Returns
 * what keeps that from being right, if anything does.
 */
export function moveCells(
  book: Book,
  sheet: Sheet,
  move: NonNullable<SheetChanges["move"]>,
): string | undefined {
  const mover = new Mover(book, sheet, move.rows, move.columns);
  const rewrite = (path: string, change: (xml: string) => string): void => {
    const xml = partText(book.parts, path);
    const changed = change(xml);
    if (changed !== xml) book.parts[path] = encodeXml(changed);
  };
  for (const one of book.sheets) rewrite(one.path, (xml) => mover.sheet(xml, one));
  rewrite(book.path, (xml) => mover.part(xml, false));
  const own = new Set(readLinks(book.parts, sheet.path).map(({ path }) => path));
  for (const path of addressingParts(book)) rewrite(path, (xml) => mover.part(xml, own.has(path)));
  return mover.obstacle;
}

/** Charts, tables, comments and the like. */
export function addressingParts({ parts, path, sheets }: Book): string[] {
  const reached = new Set([path, ...sheets.map((sheet) => sheet.path)]);
  for (const from of reached) {
    for (const link of readLinks(parts, from))
      if (ADDRESSING.test(link.type) && link.path in parts) reached.add(link.path);
  }
  return [...reached].slice(1 + sheets.length);
}

/** In each method, `isOwn` says whether an address without a sheet's name is on the sheet that gains rows. */
class Mover {
  obstacle: string | undefined;
  private readonly names: readonly string[];
  private readonly name: string;
  private readonly pushes: boolean;

  constructor(
    book: Book,
    private readonly target: Sheet,
    private readonly move: RowMove,
    private readonly columns: ColumnMove | null,
  ) {
    this.pushes = move.pushesRows || columns !== null;
    this.names = book.sheets.map(({ name }) => name.toLowerCase());
    this.name = target.name.toLowerCase();
  }

  sheet(xml: string, sheet: Sheet): string {
    const isOwn = sheet === this.target;
    let moved = spliced(xml, this.cellFormulas(xml, sheet));
    if (isOwn && this.pushes) moved = spliced(moved, this.cellAddresses(moved));
    const [start, end] = [openSheet(moved).start, moved.lastIndexOf("sheetData")];
    return (
      this.part(moved.slice(0, start), isOwn) + moved.slice(start, end) + this.part(moved.slice(end), isOwn)
    );
  }

  /** Any XML but a sheet's rows. */
  part(xml: string, isOwn: boolean): string {
    const pieces = xml.split(RULE).map((piece, index) => {
      const shift = isOwn && index % 2 === 1 ? this.shiftOfRule(piece) : undefined;
      return piece
        .replace(FORMULA_ELEMENT, (whole, tag: string, element: string, content: string) => {
          const text = unescapeXml(content);
          if (element === "definedName") this.checkFormula(text, "A defined name");
          const use = element === "sqref" ? {} : { shift: element === "definedName" ? 0 : shift };
          const moved = this.formula(text, isOwn, use);
          return moved === text ? whole : tag + escapeXml(moved);
        })
        .replace(TAG, (tag, element: string) => this.tag(tag, element, isOwn));
    });
    return isOwn ? this.anchors(pieces.join("")) : pieces.join("");
  }

  private address(address: string, use: Use): string {
    const moved = this.move.address(address, use);
    return this.columns?.address(moved, use) ?? moved;
  }

  private formula(text: string, isOwn: boolean, use: Use): string {
    return withAddresses(text, (address, term) => {
      if (!sheetsOf(term, this.names, isOwn ? this.name : undefined).includes(this.name)) return address;
      if (term.sheets.length < 2) return this.address(address, use);
      if (this.address(address, { isRigid: true }) !== address)
        this.obstacle ??= `The formula ${quoted(text)} reads the same cells of several sheets`;
      return address;
    });
  }

  private checkFormula(text: string, where: string): void {
    if (!this.pushes || !/indirect/i.test(text)) return;
    if (termsOf(text).some(({ name, isCall }) => isCall && name === "indirect"))
      this.obstacle ??= `${where} finds its cells with INDIRECT`;
  }

  private cellFormulas(xml: string, sheet: Sheet): Splice[] {
    const isOwn = sheet === this.target;
    const all = formulasIn(xml).map((one) => {
      this.checkFormula(one.text, `${cellName(one.row, one.cell.column)} of ${quoted(sheet.name)}`);
      const moved = this.formula(
        one.text,
        isOwn,
        isOwn ? { row: one.row, column: one.cell.column } : { row: null },
      );
      return { ...one, moved, changes: moved !== one.text || (isOwn && this.pushes) };
    });
    // Cells that shared a formula may now differ, so each gets its own.
    const parted = new Set(all.filter(({ changes }) => changes).map(({ formula }) => formula.group));
    return all.flatMap(({ formula, moved, changes }) => {
      const isShared = formula.type === "shared";
      if (isShared ? !parted.has(formula.group) : !changes) return [];
      const tag = isShared ? "" : xml.slice(formula.start, xml.indexOf(">", formula.start) + 1);
      const attributes = this.tag(tag, "f", isOwn).replace(/^<[^\s/>]+|\/?>$/g, "");
      return [{ ...formula, text: formulaXml(xml, formula, moved, attributes) }];
    });
  }

  private *cellAddresses(xml: string): Generator<Splice> {
    for (const { row, start, tagEnd, cells } of readRows(openSheet(xml))) {
      const to = this.move.row(row);
      if (to === row && !this.columns) continue;
      const tag = xml.slice(start, tagEnd);
      yield {
        start,
        end: tagEnd,
        text: withAttribute(this.columns ? withAttribute(tag, "spans", null) : tag, "r", String(to + 1)),
      };
      for (const cell of cells)
        yield {
          ...cell,
          text: withAttribute(
            xml.slice(cell.start, cell.end),
            "r",
            cellName(to, this.columns?.column(cell.column) ?? cell.column),
          ),
        };
    }
  }

  private tag(tag: string, element: string, isOwn: boolean): string {
    const values = new Map(
      Array.from(tag.matchAll(ATTRIBUTE), ([, name, , value]) => [name, unescapeXml(value)]),
    );
    // A pivot table's source names its sheet apart, and a link with an id leads to another file.
    const isHere = values.has("sheet") ? values.get("sheet")?.toLowerCase() === this.name : isOwn;
    if (isHere && values.has("ref") && (element === "f" || element === "location")) {
      const { top, left, bottom, right } = areaAt(values.get("ref") ?? "");
      const what = element === "f" ? "array formula" : "pivot table";
      if (this.move.splits(top, bottom) || this.columns?.splits(left, right))
        this.obstacle ??= `They would split the ${what} in ${values.get("ref")}`;
    }
    if (isHere && this.columns) {
      if (element === "col")
        return this.widths(tag, Number(values.get("min")) - 1, Number(values.get("max")) - 1);
      // Each of these lists its columns one by one.
      if (LISTING.test(element) && values.has("ref") && !(element === "autoFilter" && tag.endsWith("/>"))) {
        const { left, right } = areaAt(values.get("ref") ?? "");
        if (this.columns.splits(left, right + 1))
          this.obstacle ??= `They would widen the table, filter or pivot source in ${values.get("ref")}`;
      }
    }
    return tag.replace(ATTRIBUTE, (whole, name: string) => {
      if (!ADDRESSES.test(name) && !(element === "cfvo" && name === "val")) return whole;
      if ((name === "location" || element === "worksheetSource") && /:id\s*=/.test(tag)) return whole;
      const value = values.get(name) ?? "";
      const moved = this.formula(value, isHere, { isRigid: RIGID.test(element) });
      return moved === value ? whole : `${name}="${escapeXml(moved)}"`;
    });
  }

  /** New columns are as wide as the one before them. */
  private widths(tag: string, left: number, right: number): string {
    const [min, max] = [this.columns?.column(left) ?? left, this.columns?.end(right) ?? right];
    return withAttribute(
      withAttribute(tag, "min", String(min + 1)),
      "max",
      String(Math.min(max + 1, SHEET.columns)),
    );
  }

  private shiftOfRule(xml: string): number {
    const address = /sqref(?:\s*=\s*["']|>)([^\s"'<]+)/.exec(xml)?.[1] ?? "";
    return areaAt(this.move.address(address)).top - areaAt(address).top;
  }

  /** Drawings, comments and page breaks count rows and columns from 0. */
  private anchors(xml: string): string {
    const moved = (row: string): string => String(this.move.row(Number(row)));
    const across = (column: string): string => String(this.columns?.column(Number(column)) ?? column);
    return xml
      .replace(
        /(<(?:\w+:)?(?:col|Column)>\s*)(\d+)/g,
        (_, tag: string, column: string) => tag + across(column),
      )
      .replace(/(<(?:\w+:)?[rR]ow>\s*)(\d+)/g, (_, tag: string, row: string) => tag + moved(row))
      .replace(/(<\w+:Anchor>)([^<]+)/g, (_, tag: string, corners: string) => {
        const numbers = corners
          .split(",")
          .map((one, i) => (i % 2 === 0 ? one.replace(/\d+/, i % 4 === 0 ? across : moved) : one));
        return tag + numbers.join(",");
      })
      .replace(/<(?:\w+:)?rowBreaks.*?rowBreaks>/s, (breaks) => breaks.replace(/(?<=\sid=["'])\d+/g, moved));
  }
}
