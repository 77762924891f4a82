/** A file being put together piece by piece. */
export class ByteList {
  private bytes: Uint8Array<ArrayBuffer>;
  private length = 0;

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
  }

  append(piece: ArrayLike<number>): void {
    if (this.length + piece.length > this.bytes.length) {
      const grown = new Uint8Array(Math.ceil(1.5 * (this.length + piece.length)));
      grown.set(this.bytes);
      this.bytes = grown;
    }
    this.bytes.set(piece, this.length);
    this.length += piece.length;
  }

  finish(): Uint8Array<ArrayBuffer> {
    return this.bytes.slice(0, this.length);
  }
}
