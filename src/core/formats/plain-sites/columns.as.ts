// @ts-nocheck: AssemblyScript
// Fills the columns of a job. A row's calls, texts and run come first, and `addSite` closes it.
import { increase, word } from '../../wasm/words.as';
import { NO_QUALITY, PHASED, READS, SAMPLE_COUNT } from '../vcf/read.layout.as';
import * as job from './layout.as';

export function isBase(byte: u32): bool {
  return byte === 65 || byte === 67 || byte === 71 || byte === 84;
}

/** The current row of CALLS or of PHASE, set to zero. */
export function emptyRow(work: usize, column: usize): usize {
  const rowBytes = word(work, job.ROW_BYTES);
  const row = word(work, column) + word(work, job.ROW_COUNT) * rowBytes;
  for (let at: usize = 0; at < rowBytes; at += 16) v128.store(row + at, i8x16.splat(0));
  return row;
}

/** Gives the request the current row of reads, set to zero, if they are wanted. */
export function emptyReads(work: usize): void {
  if (word(work, job.CALL_READS) === 0) return;
  const request = word(work, job.REQUEST);
  const rowBytes = word(request, SAMPLE_COUNT) << 3;
  const row = word(work, job.CALL_READS) + word(work, job.ROW_COUNT) * rowBytes;
  for (let at: usize = 0; at < rowBytes; at += 16) v128.store(row + at, i8x16.splat(0));
  store<usize>(request + READS, row);
}

/** Clears what a decoder counted in the request, after adding it to the sums if the row is kept. */
export function settleCounts(work: usize, isKept: bool): bool {
  const request = word(work, job.REQUEST);
  for (let count = PHASED; count <= NO_QUALITY; count += 4) {
    if (isKept) increase(work + job.SUMS + count, word(request, count));
    store<i32>(request + count, 0);
  }
  return isKept;
}

/** Gives the current row its text in a column that is laid out as `Texts`, if that is wanted. */
export function addText(work: usize, column: usize, from: usize, length: usize): void {
  const bytes = word(work, column);
  if (bytes === 0) return;
  const starts = word(work, column + 4) + (word(work, job.ROW_COUNT) << 2);
  const start = load<usize>(starts);
  for (let at: usize = 0; at < length; at += 16) v128.store(bytes + start + at, v128.load(from + at));
  store<u8>(bytes + start + length, 10);
  store<usize>(starts, start + length + 1, 4);
}

/** The address of the last run, or 0. */
export function lastRun(work: usize): usize {
  const runs = word(work, job.RUN_COUNT);
  return runs === 0 ? 0 : word(work, job.RUNS) + (runs - 1) * job.RUN_WORDS * 4;
}

export function startRun(work: usize, first: usize, second: usize): void {
  increase(work + job.RUN_COUNT, 1);
  const run = lastRun(work);
  store<usize>(run, word(work, job.ROW_COUNT));
  store<usize>(run, first, 4);
  store<usize>(run, second, 8);
}

export function addSite(work: usize, position: f64, allele1: u32, allele2: u32): void {
  const row = word(work, job.ROW_COUNT);
  store<f64>(word(work, job.POSITIONS) + (row << 3), position);
  store<u8>(word(work, job.ALLELES1) + row, allele1);
  store<u8>(word(work, job.ALLELES2) + row, allele2);
  store<usize>(work + job.ROW_COUNT, row + 1);
}

/** Leaves bytes to the general reader. They join the last gap if no plain row came between. */
export function addGap(work: usize, start: usize, end: usize): void {
  const gaps = word(work, job.GAP_COUNT);
  let gap = word(work, job.GAPS) + (gaps - 1) * job.GAP_WORDS * 4;
  if (gaps === 0 || word(gap, 12) !== word(work, job.ROW_COUNT)) {
    gap += job.GAP_WORDS * 4;
    increase(work + job.GAP_COUNT, 1);
    store<usize>(gap, start);
    store<usize>(gap, word(work, job.LINE_COUNT), 8);
    store<usize>(gap, word(work, job.ROW_COUNT), 12);
  }
  store<usize>(gap, end, 4);
}
