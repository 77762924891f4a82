import type { Span } from "../data/spans.ts";

/** The rows that are read, of a series that has `length` rows. */
export interface Slice extends Span {
  readonly length: number;
}

/** Arrays are hashed in blocks, each once, so that a slice costs little however long the series is. */
const BLOCK = 512;
const blockHashes = new WeakMap<ArrayLike<number>, Int32Array>();
const identities = new WeakMap<object, number>();
const handles = new WeakMap<object, () => object>();
let lastIdentity = 0;

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

/** A handle by which an object is hashed as itself and not by its contents. Such keys hold in this thread only. */
export function byIdentity<Value extends object>(value: Value): () => Value {
  if (!handles.has(value)) handles.set(value, () => value);
  return handles.get(value) as () => Value;
}

function identityOf(work: object): number {
  if (!identities.has(work)) identities.set(work, ++lastIdentity);
  return identities.get(work) as number;
}

/**
 * Hashes plain data, all but its columns: the arrays with a number for each of `length` rows. `on` hashes those over
 * a span. No array may change once it has been hashed.
 */
export function hashOf(inputs: unknown, length: number): { key: string; on(span: Span): string } {
  const hash = new Hash();
  const columns: ArrayLike<number>[] = [];
  const visit = (value: unknown): void => {
    if (typeof value === "number") hash.number(value);
    else if (typeof value === "function") hash.word(identityOf(value));
    else if (typeof value !== "object" || value === null) hash.text(`${value}`);
    else if (ArrayBuffer.isView(value)) {
      const array = value as Float64Array;
      hash.word(array.length);
      if (array.length === length) columns.push(array);
      else hash.rows(array, { first: 0, last: array.length - 1 });
    } else if (Array.isArray(value)) {
      hash.word(value.length);
      for (const one of value) visit(one);
    } else {
      for (const [name, field] of Object.entries(value)) {
        // These say which edit a part belongs to, and that never affects a result.
        if (field === undefined || name === "edit" || name === "operation") continue;
        hash.text(name);
        visit(field);
      }
      hash.word(-1);
    }
  };
  visit(inputs);
  const on = (span: Span): string => {
    const rows = new Hash();
    for (const column of columns) rows.rows(column, span);
    return `${rows}`;
  };
  return { key: `${hash}`, on };
}

/** Sixty-four bits in two lanes. It has to tell honest inputs apart, and no more. */
class Hash {
  private a = 0x811c9dc5;
  private b = 0x2545f491;

  word(word: number): void {
    const a = Math.imul(this.a ^ word, 0x9e3779b1);
    const b = Math.imul(this.b + word + this.a, 0x85ebca6b);
    this.a = a ^ (a >>> 15);
    this.b = b ^ (b >>> 13);
  }

  /** Missing values may differ in their bits, and zeros in their sign. */
  number(value: number): void {
    double[0] = Number.isNaN(value) ? Number.MIN_VALUE : value + 0;
    this.word(halves[0]);
    this.word(halves[1]);
  }

  text(text: string): void {
    this.word(text.length);
    for (let i = 0; i < text.length; i++) this.word(text.charCodeAt(i));
  }

  rows(array: ArrayLike<number>, { first, last }: Span): void {
    const known = blockHashes.get(array) ?? new Int32Array(2 * Math.ceil(array.length / BLOCK));
    blockHashes.set(array, known);
    for (let block = Math.floor(first / BLOCK); block * BLOCK <= last; block++) {
      if (known[2 * block] === 0) {
        const hash = new Hash();
        const end = Math.min(array.length, (block + 1) * BLOCK);
        for (let row = block * BLOCK; row < end; row++) hash.number(array[row]);
        known.set([hash.a, hash.b], 2 * block);
      }
      this.word(known[2 * block]);
      this.word(known[2 * block + 1]);
    }
  }

  toString(): string {
    return `${(this.a >>> 0).toString(36)}.${(this.b >>> 0).toString(36)}`;
  }
}

/** Some rows of a series, or all, for a fit to read. */
export function sliceOf(values: Float64Array, span: Span = { first: 0, last: values.length - 1 }): Slice {
  return { first: span.first, last: span.last, length: values.length };
}
