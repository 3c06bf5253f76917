/** Brings calls from a file or from memory into the layout in which two groups of samples can be read alone. */
import { appendBytes, readInto } from '../../core/files.ts';
import type { Block } from '../../core/genotypes/block.ts';
import { copyColumns, type Recoding, recodeRows } from '../../core/genotypes/packed.kernel.ts';
import { CALL_A, CALL_B, CALL_H, CALL_MISSING, rowBytesFor, setCode } from '../../core/genotypes/packing.ts';
import { release } from '../../core/release.ts';
import type { Job } from '../../jobs/job.ts';
import type { StoredCalls } from '../stored-calls/store-calls.ts';
import type { TiledFile } from './kernel.ts';
import { BAND_SNPS, TILE_SAMPLES } from './layout.as.ts';

export interface ComparedCalls {
  sampleCount: number;
  /** Of allele 2, for each SNP that is compared. */
  frequencies: Float64Array;
  genomeBp: number;
  hasUnplaced: boolean;
  hasMissing: boolean;
  /** See `gapsOf`. */
  mixedPloidy?: Uint8Array;
  inMemory: boolean;
  /** Fills zeroed rows with the band that starts at this SNP. */
  read(plane: 'calls' | 'phase', first: number, rows: Uint8Array): void;
}

/** For each sample, numbers of calls. */
interface CallsBySample {
  missing: ArrayLike<number>;
  haploid: ArrayLike<number>;
}

const SWAPPED_ALLELES: Recoding = [CALL_B, CALL_H, CALL_A, CALL_MISSING];

/** Larger groups waste less on listing, and smaller ones give the threads more to share. */
function groupSamplesFor(sampleCount: number): number {
  return TILE_SAMPLES * (sampleCount > 1500 ? 4 : sampleCount > 500 ? 2 : 1);
}

/**
 * `mixedPloidy` is a row with 1 for each sample that has both haploid and diploid calls. Its haploid calls, as on a
 * numbered X, would pass for homozygotes and hide its relatives, so they are left out. A wholly haploid sample keeps its calls.
 */
function gapsOf({ missing, haploid }: CallsBySample, snps: number): Pick<ComparedCalls, 'hasMissing' | 'mixedPloidy'> {
  const row = new Uint8Array(rowBytesFor(missing.length));
  let hasMissing = false;
  for (let sample = 0; sample < missing.length; sample++) {
    if (haploid[sample] > 0 && haploid[sample] < snps - missing[sample]) setCode(row, 0, sample, 1);
    hasMissing ||= missing[sample] > 0;
  }
  return row.some(Boolean) ? { hasMissing: true, mixedPloidy: row } : { hasMissing };
}

/** The given SNPs, in ascending order. */
export function callsInFile(stored: StoredCalls, snps: Uint32Array): ComparedCalls {
  const { sampleCount, path, haploidPath, snpCount } = stored.file;
  const rowBytes = rowBytesFor(sampleCount);
  const frequencies = new Float64Array(snps.length);
  for (let at = 0; at < snps.length; at++) frequencies[at] = stored.frequencies[snps[at]];
  const read: ComparedCalls['read'] = (plane, first, rows) => {
    const [band, file] = [snps.subarray(first, first + BAND_SNPS), plane === 'calls' ? path : haploidPath];
    for (let row = 0, end = 1; file && row < band.length; row = end++) {
      while (band[end] === band[end - 1] + 1) end++;
      readInto(file, band[row] * rowBytes, rows.subarray(row * rowBytes, end * rowBytes));
    }
  };
  const { genomeBp, hasUnplaced } = stored;
  return { sampleCount, frequencies, genomeBp, hasUnplaced, ...gapsOf(stored, snpCount), inMemory: false, read };
}

export function callsInBlock(
  block: Block,
  { frequencies, genomeBp, ...bySample }: Pick<ComparedCalls, 'frequencies' | 'genomeBp'> & CallsBySample,
): ComparedCalls {
  const read: ComparedCalls['read'] = (plane, first, rows) =>
    rows.set(block[plane]?.subarray(first * block.rowBytes, (first + BAND_SNPS) * block.rowBytes) ?? []);
  const gaps = gapsOf(bySample, block.snps.length);
  const hasUnplaced = block.snps.positions.includes(0);
  return { sampleCount: block.sampleCount, frequencies, genomeBp, hasUnplaced, ...gaps, inMemory: true, read };
}

export async function tileCalls(job: Job, calls: ComparedCalls): Promise<TiledFile> {
  const { sampleCount, frequencies, mixedPloidy, hasMissing } = calls;
  const [rowBytes, groupSamples, snpCount] = [
    rowBytesFor(sampleCount),
    groupSamplesFor(sampleCount),
    frequencies.length,
  ];
  const tileBytes = (BAND_SNPS * groupSamples) / 4;
  const bytes = Math.ceil(snpCount / BAND_SNPS) * Math.ceil(sampleCount / groupSamples) * tileBytes;
  const tiles = calls.inMemory ? new Uint8Array(new SharedArrayBuffer(bytes)) : job.scratchPath('tiles');
  const [rows, marks] = [new Uint8Array(BAND_SNPS * rowBytes), new Uint8Array(mixedPloidy ? BAND_SNPS * rowBytes : 0)];
  for (let first = 0, filled = 0; first < snpCount; first += BAND_SNPS) {
    await job.progress('Arranging the calls', first / snpCount);
    calls.read('calls', first, rows.fill(0));
    if (mixedPloidy) {
      calls.read('phase', first, marks.fill(0));
      for (let at = 0; at < rows.length; at++)
        rows[at] |= (marks[at] & (marks[at] >> 1) & mixedPloidy[at % rowBytes]) * CALL_MISSING;
    }
    const swapped = recodeRows(rows, SWAPPED_ALLELES, { columnCount: sampleCount, rowBytes, targetRowBytes: rowBytes });
    for (let row = 0; row < BAND_SNPS && first + row < snpCount; row++) {
      if (frequencies[first + row] > 0.5)
        rows.set(swapped.subarray(row * rowBytes, (row + 1) * rowBytes), row * rowBytes);
    }
    release(swapped);
    for (let sample = 0; sample < sampleCount; sample += groupSamples, filled += tileBytes) {
      const run = Int32Array.of(sample, 0, Math.min(groupSamples, sampleCount - sample));
      const tile = copyColumns(rows, rowBytes, run, groupSamples / 4);
      if (typeof tiles === 'string') appendBytes(tiles, tile);
      else tiles.set(tile, filled);
      release(tile);
    }
  }
  return { tiles, sampleCount, snpCount, groupSamples, hasMissing };
}
