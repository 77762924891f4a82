import type { Patch } from "../data/patch.ts";
import type { Span } from "../data/spans.ts";
import type { Slice } from "./hash.ts";
import { hashOf } from "./hash.ts";

/** A finished piece of work. It is plain data, so that it can go to another worker, or into a project. */
export interface Piece extends Patch {
  /** The hash of its inputs but their columns. */
  readonly key: string;
  /** The rows that it read of those columns, and their hash. */
  readonly read: Span;
  readonly hash: string;
}

/** Beyond what the last evaluation used, fits are kept for this many rows in all. */
const SPARE_ROWS = 500_000;

/** Work by the hash of its inputs: quick fits, which stay in this thread, and pieces, which may need a network. */
export class WorkCache {
  private readonly fits = new Map<string, { value: unknown; rows: number; used: boolean }>();
  private byKey = new Map<string, Piece[]>();
  private readonly used = new Set<Piece>();

  get pieces(): readonly Piece[] {
    return [...this.byKey.values()].flat();
  }

  set pieces(pieces: readonly Piece[]) {
    this.byKey = new Map();
    for (const piece of pieces) this.add(piece);
  }

  /** `work(slice, ...inputs)`. It must be a top-level function, and read its columns only within the slice. */
  fit<Inputs extends unknown[], Fit>(
    work: (slice: Slice, ...inputs: Inputs) => Fit,
    slice: Slice,
    ...inputs: Inputs
  ): Fit {
    const hash = hashOf([work, slice, inputs], slice.length);
    const key = hash.key + hash.on(slice);
    const value = this.fits.has(key) ? (this.fits.get(key)?.value as Fit) : work(slice, ...inputs);
    this.fits.delete(key);
    this.fits.set(key, { value, rows: slice.last - slice.first + 1, used: true });
    return value;
  }

  /** The piece for these inputs. `work` says which rows of their columns it read, since that shows only as it runs. */
  async piece(inputs: unknown, length: number, work: () => Promise<Patch & { read: Span }>): Promise<Patch> {
    const { key, on } = hashOf(inputs, length);
    let piece = this.byKey.get(key)?.find(({ read, hash }) => read.last < length && on(read) === hash);
    if (!piece) {
      const done = await work();
      piece = { ...done, key, hash: on(done.read) };
      this.add(piece);
    }
    this.used.add(piece);
    return piece;
  }

  /** Starts to note what is used. */
  begin(): void {
    this.used.clear();
    for (const fit of this.fits.values()) fit.used = false;
  }

  /** Forgets the pieces that were not used since `begin`, and the oldest such fits. */
  sweep(): void {
    this.pieces = [...this.used];
    let spare = 0;
    for (const [key, { rows, used }] of [...this.fits].reverse()) {
      if (!used) spare += rows;
      if (!used && spare > SPARE_ROWS) this.fits.delete(key);
    }
  }

  private add(piece: Piece): void {
    this.byKey.set(piece.key, [...(this.byKey.get(piece.key) ?? []), piece]);
  }
}
