import { type Book, partText, readLinks } from "../format/book.ts";
import { type Area, SHEET } from "../format/reference.ts";
import { Tags } from "../format/xml.ts";
import { areaAt, hasComputedRange, sheetsOf, termsOf, withTableNamed } from "./references.ts";

/** Cells of a sheet, whose name is in lower case. */
export interface Range extends Area {
  readonly sheet: string;
}

interface NamedTable extends Range {
  readonly name: string;
  readonly columns: readonly string[];
}

/** Functions that read cells which their arguments do not name. */
const ROAMING = new Set(["indirect", "offset", "getpivotdata"]);
/** Functions whose result changes when cells move. */
const POSITIONAL = new Set(["row", "cell", "formulatext", "_xlfn.formulatext"]);

export function meet(a: Range, b: Range): boolean {
  return (
    a.sheet === b.sheet && a.top <= b.bottom && b.top <= a.bottom && a.left <= b.right && b.left <= a.right
  );
}

/** Tells which cells a formula reads, through the workbook's names and tables. */
export class Precedents {
  private readonly sheets: readonly string[];
  /** A name may have a meaning of its own on each sheet. All of them count. */
  private readonly names = new Map<string, string[]>();
  private readonly tables = new Map<string, NamedTable>();

  constructor(
    book: Book,
    private readonly rowsMoved: boolean,
  ) {
    this.sheets = book.sheets.map(({ name }) => name.toLowerCase());
    for (const tags = new Tags(partText(book.parts, book.path)); tags.find("definedName"); ) {
      const name = (tags.attribute("name") ?? "").toLowerCase();
      this.names.set(name, [...(this.names.get(name) ?? []), tags.text()]);
    }
    for (const [index, sheet] of book.sheets.entries()) {
      for (const { type, path } of readLinks(book.parts, sheet.path)) {
        if (type === "table" && path in book.parts)
          this.addTable(partText(book.parts, path), this.sheets[index]);
      }
    }
  }

  /** Null if it may read any cell. `at` is where the formula stands, if in a cell; `within` are the names that led to it. */
  of(formula: string, at?: Range, within: readonly string[] = []): Range[] | null {
    if (hasComputedRange(formula)) return null;
    const ranges: Range[] = [];
    for (const term of termsOf(formula)) {
      const { address, name = "", isCall, selector } = term;
      if (isCall && (ROAMING.has(name) || (this.rowsMoved && POSITIONAL.has(name)))) return null;
      if (address) {
        // In a name, a relative address counts from wherever the name is used.
        if (within.length > 0 && /(?<![$A-Z])[A-Z]|(?<![$\d])\d/i.test(address)) return null;
        for (const sheet of sheetsOf(term, this.sheets, at?.sheet))
          ranges.push({ sheet, ...areaAt(address) });
        continue;
      }
      if (selector && name === "") return null;
      const table = isCall ? undefined : this.tables.get(name);
      if (table) ranges.push(partOfTable(table, selector ?? "", at));
      for (const meaning of within.includes(name) ? [] : (this.names.get(name) ?? [])) {
        const further = this.of(meaning, at, [...within, name]);
        if (!further) return null;
        ranges.push(...further);
      }
    }
    return ranges;
  }

  /** The formula at a place, with the name of the table that it stands in wherever that is left out. */
  spelledOut(formula: string, at: Range): string {
    const table = formula.includes("[") && [...this.tables.values()].find((one) => meet(one, at));
    return table ? withTableNamed(formula, table.name) : formula;
  }

  private addTable(xml: string, sheet: string): void {
    const tags = new Tags(xml);
    tags.find("table");
    const name = tags.attribute("displayName") ?? tags.attribute("name") ?? "";
    const area = areaAt(tags.attribute("ref") ?? "");
    const columns: string[] = [];
    while (tags.find("tableColumn")) columns.push((tags.attribute("name") ?? "").toLowerCase());
    this.tables.set(name.toLowerCase(), { name, sheet, ...area, columns });
  }
}

function partOfTable({ name, columns, ...table }: NamedTable, selector: string, at?: Range): Range {
  const items = Array.from(selector.toLowerCase().matchAll(/\[((?:'.|[^[\]'])*)\]/g), ([, item]) => item);
  const places = items
    .filter((item) => item[0] !== "#")
    .map((item) => columns.indexOf(item.replace(/'(.)/g, "$1")));
  const isKnown = places.length > 0 && !places.includes(-1);
  return {
    ...table,
    ...(isKnown && { left: table.left + Math.min(...places), right: table.left + Math.max(...places) }),
    ...(at && items.includes("#this row") && { top: at.top, bottom: at.bottom }),
  };
}

interface Waiting<Reader> {
  readonly left: number;
  readonly right: number;
  readonly readers: Reader[];
}

/**
 * Who reads which cells. A range is filed under the few nodes of a binary tree of rows that cover it, so that a long
 * column of running totals costs no more than its length.
 */
export class Readers<Reader> {
  /** By sheet, node and span of columns. */
  private readonly waiting = new Map<string, Map<number, Map<number, Waiting<Reader>>>>();

  add({ sheet, top, bottom, left, right }: Range, reader: Reader): void {
    const nodes = this.waiting.get(sheet) ?? new Map<number, Map<number, Waiting<Reader>>>();
    this.waiting.set(sheet, nodes);
    const key = left * SHEET.columns + right;
    const file = (node: number): void => {
      const spans = nodes.get(node) ?? new Map<number, Waiting<Reader>>();
      const span = spans.get(key) ?? { left, right, readers: [] };
      span.readers.push(reader);
      nodes.set(node, spans.set(key, span));
    };
    let [low, high] = [Math.max(top, 0) + SHEET.rows, Math.min(bottom + 1, SHEET.rows) + SHEET.rows];
    for (; low < high; low >>= 1, high >>= 1) {
      if (low & 1) file(low++);
      if (high & 1) file(--high);
    }
  }

  /** Yields the readers of any of these cells, and forgets that they read them. */
  *take({ sheet, top, bottom, left, right }: Range): Generator<Reader> {
    const nodes = this.waiting.get(sheet);
    for (let row = top; nodes && row <= bottom; row++) {
      for (let node = row + SHEET.rows; node > 0; node >>= 1) {
        const spans = nodes.get(node);
        for (const [key, span] of spans ?? []) {
          if (span.left > right || span.right < left) continue;
          spans?.delete(key);
          yield* span.readers;
        }
      }
    }
  }
}
