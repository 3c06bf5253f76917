import { appendBytes, readInto } from '../../core/files.ts';
import { copyColumns, type Recoding, recodeRows } from '../../core/genotypes/packed.kernel.ts';
import { CALL_A, CALL_B, CALL_H, CALL_MISSING, rowBytesFor, setCode } from '../../core/genotypes/packing.ts';
import type { Job } from '../../jobs/job.ts';
import type { StoredCalls } from '../stored-calls/store-calls.ts';
import type { TiledFile } from './kernel.ts';
import { BAND_SNPS, TILE_SAMPLES } from './layout.as.ts';

const SWAPPED_ALLELES: Recoding = [CALL_B, CALL_H, CALL_A, CALL_MISSING];

/** Larger groups waste less on listing, and smaller ones give the threads more to share. */
function groupSamplesFor(sampleCount: number): number {
  return TILE_SAMPLES * (sampleCount > 1500 ? 4 : sampleCount > 500 ? 2 : 1);
}

/** Fills a whole band; rows that the file lacks are zero. */
function readRows(path: string, snps: Uint32Array, rows: Uint8Array): void {
  const rowBytes = rows.length / BAND_SNPS;
  rows.fill(0);
  for (let row = 0, end = 1; row < snps.length; row = end++) {
    while (snps[end] === snps[end - 1] + 1) end++;
    readInto(path, snps[row] * rowBytes, rows.subarray(row * rowBytes, end * rowBytes));
  }
}

/**
 * A row with 1 for each sample that has both haploid and diploid calls. Its haploid calls, as on a numbered X, would
 * pass for homozygotes and hide its relatives, so they are left out. A wholly haploid sample keeps its calls.
 */
export function partlyHaploid({ file, haploid, missing }: StoredCalls): Uint8Array | undefined {
  const row = new Uint8Array(rowBytesFor(file.sampleCount));
  haploid.forEach((count, sample) => {
    if (count > 0 && count < file.snpCount - missing[sample]) setCode(row, 0, sample, 1);
  });
  return row.some(Boolean) ? row : undefined;
}

/** Copies the given SNPs, in ascending order, into the layout in which two groups of samples can be read alone. */
export async function tileCalls(job: Job, stored: StoredCalls, snps: Uint32Array): Promise<TiledFile> {
  const { sampleCount } = stored.file;
  const [rowBytes, groupSamples] = [rowBytesFor(sampleCount), groupSamplesFor(sampleCount)];
  const path = job.scratchPath('tiles');
  const mixed = partlyHaploid(stored);
  const [rows, marks] = [new Uint8Array(BAND_SNPS * rowBytes), new Uint8Array(mixed ? BAND_SNPS * rowBytes : 0)];
  for (let first = 0; first < snps.length; first += BAND_SNPS) {
    await job.progress('Arranging the calls', first / snps.length);
    const band = snps.subarray(first, first + BAND_SNPS);
    readRows(stored.file.path, band, rows);
    if (stored.file.haploidPath && mixed) {
      readRows(stored.file.haploidPath, band, marks);
      for (let at = 0; at < rows.length; at++)
        rows[at] |= (marks[at] & (marks[at] >> 1) & mixed[at % rowBytes]) * CALL_MISSING;
    }
    const swapped = recodeRows(rows, SWAPPED_ALLELES, { columnCount: sampleCount, rowBytes, targetRowBytes: rowBytes });
    band.forEach((snp, row) => {
      if (stored.frequencies[snp] > 0.5)
        rows.set(swapped.subarray(row * rowBytes, (row + 1) * rowBytes), row * rowBytes);
    });
    for (let sample = 0; sample < sampleCount; sample += groupSamples) {
      const run = Int32Array.of(sample, 0, Math.min(groupSamples, sampleCount - sample));
      appendBytes(path, copyColumns(rows, rowBytes, run, groupSamples / 4));
    }
  }
  return {
    path,
    sampleCount,
    snpCount: snps.length,
    groupSamples,
    hasMissing: mixed !== undefined || stored.missing.some((count) => count > 0),
  };
}
