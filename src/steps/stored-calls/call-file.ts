/** Packed calls in a temporary file, without names, for methods that read them many times and in any thread. */
import { readInto } from '../../core/files.ts';
import { rowBytesFor } from '../../core/genotypes/packing.ts';
import { heap, type Scratch } from '../../core/wasm/machine.ts';

export interface CallFile {
  /** A row for each SNP. */
  path: string;
  /** The rows of phase codes, up to the last that marks a haploid call. Absent where none does. */
  haploidPath?: string;
  sampleCount: number;
  snpCount: number;
}

/** Consecutive rows of the file. */
export interface Band {
  first: number;
  count: number;
}

/** Bands of about `calls` calls. They depend on the data alone, so that sums round alike on any number of threads. */
export function bandsOf({ sampleCount, snpCount }: CallFile, calls: number, multiple: number): Band[] {
  const size = multiple * Math.max(1, Math.min(8, Math.round(calls / sampleCount / multiple)));
  return Array.from({ length: Math.ceil(snpCount / size) }, (_, band) => ({
    first: band * size,
    count: Math.min(size, snpCount - band * size),
  }));
}

/** Reads a band into the kernels' memory, with rows of zeros up to `rowCount`, and returns its address. */
export function loadBand(scratch: Scratch, path: string, sampleCount: number, band: Band, rowCount: number): number {
  const rowBytes = rowBytesFor(sampleCount);
  const address = scratch.reserve(rowCount * rowBytes);
  const filled = readInto(path, band.first * rowBytes, heap().subarray(address, address + band.count * rowBytes));
  heap().fill(0, address + filled, address + rowCount * rowBytes);
  return address;
}
