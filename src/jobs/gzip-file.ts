import { gzipSync } from 'node:zlib';

/** Each piece of this size is a gzip member of its own, so the bytes do not depend on how the text arrived. */
const MEMBER_BYTES = 1 << 20;
/** The thread that merges results does this too, so it must be quick. */
const LEVEL = 1;

export class GzipFile {
  private readonly store: (bytes: Uint8Array) => void;
  private readonly text = Buffer.allocUnsafe(MEMBER_BYTES);
  private filled = 0;

  constructor(store: (bytes: Uint8Array) => void) {
    this.store = store;
  }

  write(bytes: Uint8Array): void {
    for (let taken = 0; taken < bytes.length; ) {
      if (this.filled === MEMBER_BYTES) this.flush();
      const piece = bytes.subarray(taken, taken + MEMBER_BYTES - this.filled);
      this.text.set(piece, this.filled);
      this.filled += piece.length;
      taken += piece.length;
    }
  }

  flush(): void {
    this.store(gzipSync(this.text.subarray(0, this.filled), { level: LEVEL }));
    this.filled = 0;
  }
}
