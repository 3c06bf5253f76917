import { rmSync } from 'node:fs';
import { appendBytes, readBytes } from '../files.ts';
import { MEGABYTE } from '../limits.ts';
import { release } from '../release.ts';
import { transposeCodes } from './packed.kernel.ts';
import { rowBytesFor } from './packing.ts';

/** Consecutive rows of the transposed matrix. */
export interface Band {
  first: number;
  count: number;
  rowBytes: number;
  rows: Uint8Array;
}

/** The transposed tiles on disk. Plain data, so that workers can read bands of it. */
export interface TransposedFile {
  path: string;
  /** Rows of the transposed matrix. */
  rowCount: number;
  columnCount: number;
  tiles: { offset: number; rowBytes: number }[];
}

/**
 * Transposes a packed matrix of any size: rows go in, are turned tile by tile and spilled to `path`; a band of the
 * result is then one read from each tile. Serves both directions between SNP rows and sample rows.
 */
export class Transposer {
  private readonly file: TransposedFile;
  private readonly rowBytes: number;
  private readonly tile: Uint8Array;
  private filled = 0;
  private spilled = 0;

  constructor(columnCount: number, path: string, memoryBytes: number) {
    this.file = { path, rowCount: columnCount, columnCount: 0, tiles: [] };
    this.rowBytes = rowBytesFor(columnCount);
    // Whole multiples of 64 rows let the tiles' rows be joined without shifting bits.
    const tileBytes = Math.min(memoryBytes / 32, 16 * MEGABYTE);
    this.tile = new Uint8Array(Math.max(1, Math.floor(tileBytes / this.rowBytes / 64)) * 64 * this.rowBytes);
    rmSync(path, { force: true });
  }

  /** Adds one or more packed rows. */
  add(rows: Uint8Array): void {
    for (let taken = 0; taken < rows.length; ) {
      const part = rows.subarray(taken, taken + this.tile.length - this.filled);
      this.tile.set(part, this.filled);
      this.filled += part.length;
      taken += part.length;
      if (this.filled === this.tile.length) this.spill();
    }
  }

  finish(): TransposedFile {
    if (this.filled > 0) this.spill();
    release(this.tile);
    return this.file;
  }

  private spill(): void {
    const rows = this.filled / this.rowBytes;
    const turned = transposeCodes(this.tile.subarray(0, this.filled), rows, this.file.rowCount);
    appendBytes(this.file.path, turned);
    this.file.tiles.push({ offset: this.spilled, rowBytes: rowBytesFor(rows) });
    this.file.columnCount += rows;
    this.spilled += turned.length;
    this.filled = 0;
    release(turned);
  }
}

export function readBand(file: TransposedFile, first: number, count: number): Band {
  const rowBytes = rowBytesFor(file.columnCount);
  const rows = new Uint8Array(count * rowBytes);
  let column = 0;
  for (const tile of file.tiles) {
    const part = readBytes(file.path, tile.offset + first * tile.rowBytes, count * tile.rowBytes);
    for (let row = 0; row < count; row++) {
      rows.set(part.subarray(row * tile.rowBytes, (row + 1) * tile.rowBytes), row * rowBytes + column);
    }
    column += tile.rowBytes;
    release(part);
  }
  return { first, count, rowBytes, rows };
}
