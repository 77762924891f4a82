import type { Patch } from "../data/patch.ts";
import { isSamePatch } from "../data/patch.ts";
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

/** A piece that is found by its key alone. */
export function storedPiece(key: string, patch: Patch): Piece {
  return { ...patch, key, read: { first: 0, last: 0 }, hash: STORED };
}

const STORED = "stored";
const KEPT_CHECKPOINTS = 4;
/** Beyond what the last evaluation used, fits are kept for this many rows in all. */
const SPARE_ROWS = 500_000;

/** Work by the hash of its inputs: quick fits, which stay in this thread, and pieces, which may need a network. */
export class WorkCache {
  private readonly fits = new Map<string, { value: unknown; rows: number; used: boolean }>();
  private byKey = new Map<string, Piece[]>();
  private readonly used = new Set<Piece>();
  /** States of the fold, each with the pieces that went into it. */
  private readonly checkpoints = new Map<string, { value: unknown; pieces: readonly Piece[] }>();

  get pieces(): readonly Piece[] {
    return [...this.byKey.values()].flat();
  }

  set pieces(pieces: readonly Piece[]) {
    const isNews = pieces.some(({ key, hash }) => hash === STORED && !this.byKey.has(key));
    this.byKey = new Map();
    for (const piece of pieces) this.add(piece);
    // A preview's checkpoint lasts only if the networks changed nothing in it.
    const twinOf = (piece: Piece): Piece | undefined =>
      this.byKey
        .get(piece.key)
        ?.find((other) => other === piece || (other.hash === piece.hash && isSamePatch(other, piece)));
    for (const [key, { value, pieces: own }] of this.checkpoints) {
      const twins = own.flatMap((piece) => twinOf(piece) ?? []);
      if (isNews || twins.length < own.length) this.checkpoints.delete(key);
      else this.checkpoints.set(key, { value, pieces: twins });
    }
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
    const hashed = hashOf(inputs, length);
    const found = this.find(hashed, length);
    if (found) return found;
    const done = await work();
    const piece = { ...done, key: hashed.key, hash: hashed.on(done.read) };
    this.add(piece);
    this.used.add(piece);
    return piece;
  }

  /** The piece for some hashed inputs, if that work is done. */
  find({ key, on }: ReturnType<typeof hashOf>, length: number): Piece | undefined {
    const piece = this.byKey.get(key)?.find(({ read, hash }) => read.last < length && on(read) === hash);
    if (piece) this.used.add(piece);
    return piece;
  }

  stored(key: string): Piece | undefined {
    return this.byKey.get(key)?.[0];
  }

  use(piece: Piece): void {
    this.used.add(piece);
  }

  /** Starts to note what is used, from the last of these keys that has a checkpoint. */
  begin<Value>(keys: readonly string[]): { step: number; value: Value } | undefined {
    this.used.clear();
    for (const fit of this.fits.values()) fit.used = false;
    const step = keys.findLastIndex((key) => this.checkpoints.has(key));
    const found = this.checkpoints.get(keys[step]);
    if (!found) return undefined;
    for (const piece of found.pieces) this.use(piece);
    this.checkpoint(keys[step], found.value);
    return { step, value: found.value as Value };
  }

  /** Keeps a value that rests on all that was used since `begin`. */
  checkpoint(key: string, value: unknown): void {
    this.checkpoints.delete(key);
    this.checkpoints.set(key, { value, pieces: [...this.used] });
    if (this.checkpoints.size > KEPT_CHECKPOINTS) this.checkpoints.delete([...this.checkpoints.keys()][0]);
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

  add(piece: Piece): void {
    this.byKey.set(piece.key, [...(this.byKey.get(piece.key) ?? []), piece]);
  }
}
