import { splitCode } from "./fields.ts";
import { fieldAt, type Place, recordAt, rowCount, textAt } from "./place.ts";
import type { Records } from "./records.ts";

const ZERO = 48;
const ONE = 49;
/** One branch for each byte, then three for the end of a cell: all zeros, ending in zero, or neither. */
const END = 256;
const BRANCHES = END + 3;
const MOST_NODES = 8192;
/** The shape of cells that have to be read one by one. */
const IRREGULAR = 0;

interface Shape {
  readonly row: number;
  readonly digits: number;
  count: number;
}

/**
 * A column's cells, sorted by shape in one pass that makes no strings. Cells of one shape, such as $1,204.55
 * and $7,310.25, differ only in their digits, so what the number grammar says of one holds for all. A shape
 * keeps what the grammar does ask of digits: the exponent, and whether the first, the last or all are zero.
 */
export class CellShapes {
  /** Each cell's digits as one whole number: 120455 for $1,204.55. */
  readonly mantissas: Float64Array;
  private readonly ids: Uint16Array;
  private readonly shapes = new Map<number, Shape>();

  /** Each cell ends at any `codeMark`. Cells with a mantissa that `standsApart` picks share their shape with no other. */
  constructor(
    private readonly records: Records,
    private readonly place: Place,
    private readonly codeMark?: string,
    standsApart?: (mantissa: number) => boolean,
  ) {
    this.mantissas = new Float64Array(rowCount(place));
    this.ids = new Uint16Array(rowCount(place));
    this.scan(standsApart);
  }

  /** Visits one cell of each shape, with the number of cells that it stands for. */
  each(visit: (text: string, count: number, row: number) => void): void {
    let visited = 0;
    for (const { row, count } of this.shapes.values()) {
      visit(this.text(row), count, row);
      visited += count;
    }
    if (visited === this.ids.length) return;
    for (let row = 0; row < this.ids.length; row++) {
      if (this.ids[row] === IRREGULAR) visit(this.text(row), 1, row);
    }
  }

  /** Interprets each shape once. `digits` is how many its mantissas have, or 0 if they are not to be used. */
  byRow<Meaning>(interpret: (text: string, digits: number) => Meaning): (row: number) => Meaning {
    const { ids } = this;
    const meanings = new Array<Meaning>(Math.max(0, ...this.shapes.keys()) + 1);
    for (const [id, { row, digits }] of this.shapes) meanings[id] = interpret(this.text(row), digits);
    return (row) => (ids[row] === IRREGULAR ? interpret(this.text(row), 0) : meanings[ids[row]]);
  }

  private text(row: number): string {
    return splitCode(textAt(this.records, this.place, row), this.codeMark)[0];
  }

  private scan(standsApart?: (mantissa: number) => boolean): void {
    const { records, place, ids, mantissas } = this;
    const { units } = records.source;
    const trie = new Trie();
    const cut = this.codeMark?.charCodeAt(0) ?? -1;
    const shapes: Shape[] = [];
    for (let row = 0; row < ids.length; row++) {
      const record = recordAt(place, row);
      const field = fieldAt(place, row);
      const start = records.start(record, field);
      const end = field < records.width(record) ? records.end(record, field) : start;
      let node = Trie.ROOT;
      let mantissa = 0;
      let digits = 0;
      let lastDigit = 0;
      let pastNumber = false;
      for (let at = start; at < end && node !== IRREGULAR; at++) {
        let code = units.charCodeAt(at);
        if (code === cut) break;
        if (code >= ZERO && code <= ZERO + 9 && !pastNumber) {
          lastDigit = code - ZERO;
          mantissa = 10 * mantissa + lastDigit;
          if (digits++ > 0 || code > ZERO) code = ONE;
        } else if (digits > 0 && isLetter(code)) pastNumber = true;
        node = code < END ? trie.follow(node, code) : IRREGULAR;
      }
      if (node === IRREGULAR || standsApart?.(mantissa)) continue;
      node = trie.follow(node, END + (mantissa === 0 ? 0 : lastDigit === 0 ? 1 : 2));
      if (node === IRREGULAR) continue;
      if (shapes[node] === undefined) {
        shapes[node] = { row, digits, count: 0 };
        this.shapes.set(node, shapes[node]);
      }
      shapes[node].count++;
      ids[row] = node;
      mantissas[row] = mantissa;
    }
  }
}

function isLetter(code: number): boolean {
  const lower = code | 32;
  return lower >= 97 && lower <= 122;
}

class Trie {
  static readonly ROOT = 1;
  private branches = new Uint16Array(16 * BRANCHES);
  private nodes = Trie.ROOT + 1;

  follow(node: number, branch: number): number {
    return this.branches[node * BRANCHES + branch] || this.add(node * BRANCHES + branch);
  }

  private add(slot: number): number {
    if (this.nodes === MOST_NODES) return IRREGULAR;
    if (this.nodes * BRANCHES === this.branches.length) {
      const grown = new Uint16Array(2 * this.branches.length);
      grown.set(this.branches);
      this.branches = grown;
    }
    this.branches[slot] = this.nodes;
    return this.nodes++;
  }
}
