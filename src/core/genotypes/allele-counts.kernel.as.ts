// @ts-nocheck: AssemblyScript
// Of a call's two bits, H sets the low one, B the high one and a missing call both. A haploid call sets both bits of
// its phase code.

import {
  ALLELES,
  CALLED,
  COPIES2,
  DIPLOIDS,
  HETEROZYGOTES,
  HOMOZYGOTES2,
  WORD_BYTES,
  WORD_MASK,
  WORD_OFFSET,
} from './allele-counts.layout.as';

function setCount(at: usize, columnBytes: usize, column: usize, count: i32): void {
  store<i32>(at + column * columnBytes, count);
}

function lessCount(at: usize, columnBytes: usize, column: usize, count: i32): void {
  store<i32>(at + column * columnBytes, load<i32>(at + column * columnBytes) - count);
}

/** Fills one group's counts of `rowCount` rows, as if every call were diploid. `target` is the first row's place. */
export function countDiploidAlleles(
  rows: usize,
  rowBytes: usize,
  rowCount: usize,
  words: usize,
  wordsEnd: usize,
  samples: i32,
  target: usize,
  columnBytes: usize,
): void {
  for (let at = target; at < target + (rowCount << 2); at += 4, rows += rowBytes) {
    let lows: u64 = 0;
    let highs: u64 = 0;
    let missing: u64 = 0;
    for (let word = words; word < wordsEnd; word += WORD_BYTES) {
      const calls = load<u64>(rows + load<usize>(word, WORD_OFFSET));
      const mask = load<u64>(word, WORD_MASK);
      const low = calls & mask;
      const high = (calls >> 1) & mask;
      lows += popcnt(low);
      highs += popcnt(high);
      missing += popcnt(low & high);
    }
    const called = samples - <i32>missing;
    const heterozygotes = <i32>(lows - missing);
    const homozygotes2 = <i32>(highs - missing);
    setCount(at, columnBytes, ALLELES, 2 * called);
    setCount(at, columnBytes, COPIES2, 2 * homozygotes2 + heterozygotes);
    setCount(at, columnBytes, CALLED, called);
    setCount(at, columnBytes, DIPLOIDS, called);
    setCount(at, columnBytes, HETEROZYGOTES, heterozygotes);
    setCount(at, columnBytes, HOMOZYGOTES2, homozygotes2);
  }
}

/** Corrects those counts for haploid calls: each is one allele fewer, and no diploid homozygote. */
export function discountHaploidCalls(
  rows: usize,
  phase: usize,
  rowBytes: usize,
  rowCount: usize,
  words: usize,
  wordsEnd: usize,
  target: usize,
  columnBytes: usize,
): void {
  for (let at = target; at < target + (rowCount << 2); at += 4, rows += rowBytes, phase += rowBytes) {
    let haploids: u64 = 0;
    let ofAllele2: u64 = 0;
    for (let word = words; word < wordsEnd; word += WORD_BYTES) {
      const offset = load<usize>(word, WORD_OFFSET);
      const calls = load<u64>(rows + offset);
      const marks = load<u64>(phase + offset);
      const haploid = marks & (marks >> 1) & ~calls & load<u64>(word, WORD_MASK);
      haploids += popcnt(haploid);
      ofAllele2 += popcnt(haploid & (calls >> 1));
    }
    lessCount(at, columnBytes, ALLELES, <i32>haploids);
    lessCount(at, columnBytes, DIPLOIDS, <i32>haploids);
    lessCount(at, columnBytes, COPIES2, <i32>ofAllele2);
    lessCount(at, columnBytes, HOMOZYGOTES2, <i32>ofAllele2);
  }
}
