import type { Table } from "../table.ts";
import { ByteList } from "../text/byte-list.ts";
import { createEncoder } from "../text/encoding.ts";
import type { Records } from "../text/records.ts";

/** Copies a table's file with text put in, from its start to its end. Positions are those of `records`. */
export class Splicer {
  private readonly bytes: Uint8Array;
  private readonly encode: (text: string) => ArrayLike<number>;
  private readonly output: ByteList;
  private copied = 0;

  constructor(
    { layout }: Table,
    private readonly records: Records,
  ) {
    this.bytes = layout.bytes;
    this.encode = createEncoder(layout.encoding);
    this.output = new ByteList(Math.ceil(1.01 * layout.bytes.length));
  }

  /** Puts `text` at `start`, in place of what lies before `end`. */
  splice(text: string, start: number, end = start): void {
    this.copy(this.copied, start);
    this.output.append(this.encode(text));
    this.copied = end;
  }

  /** Adds a piece of the file as bytes, which need not be valid text. */
  copy(start: number, end: number): void {
    const { unitBytes } = this.records.source;
    this.output.append(this.bytes.subarray(unitBytes * start, unitBytes * end));
  }

  finish(): Uint8Array<ArrayBuffer> {
    this.copy(this.copied, this.bytes.length);
    return this.output.finish();
  }
}
