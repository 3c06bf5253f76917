// @ts-nocheck: AssemblyScript
// Copying the sample cells of a VCF line.
import { increase } from '../../wasm/words.as';

const TAB = 9;
const DOT = 46;
const SLASH = 47;
const ZERO = 48;
const COLON = 58;
const MISSING = 3;
const HAPLOID = 3;

/** Stores where each of at most `most` cells starts, and after the last where a next one would. Returns their count. */
export function indexVcfCells(start: usize, end: usize, starts: usize, most: u32): u32 {
  const tab = i8x16.splat(<i8>TAB);
  let count: u32 = 0;
  store<u32>(starts, <u32>start);
  for (let at = start; at < end; at += 16) {
    let tabs = i8x16.bitmask(i8x16.eq(v128.load(at), tab));
    if (end - at < 16) tabs &= (1 << i32(end - at)) - 1;
    for (; tabs !== 0; tabs &= tabs - 1) {
      store<u32>(starts + (++count << 2), <u32>at + ctz(tabs) + 1);
      if (count === most) return count;
    }
  }
  store<u32>(starts + (++count << 2), <u32>end + 1);
  return count;
}

/** The start of a cell's subfield, or its end if it has too few. */
function subfieldStart(at: usize, end: usize, field: i32): usize {
  for (; field > 0 && at < end; at++) if (load<u8>(at) === COLON) field--;
  return at;
}

/** Copies 16 bytes at a time, so it writes up to 15 past the end. */
function copyText(from: usize, end: usize, target: usize): usize {
  for (let at: usize = 0; from + at < end; at += 16) v128.store(target + at, v128.load(from + at));
  return target + (end - from);
}

/** Adds the alleles of the GT at `at` to `counts`, one i32 for each of `alleleCount`. */
function countAlleles(at: usize, end: usize, counts: usize, alleleCount: u32): void {
  let allele = -1;
  for (; at <= end; at++) {
    const character: u32 = at < end ? load<u8>(at) : COLON;
    if (character - ZERO <= 9) allele = max(allele, 0) * 10 + <i32>(character - ZERO);
    else {
      if (<u32>allele < alleleCount) store<i32>(counts + (allele << 2), load<i32>(counts + (allele << 2)) + 1);
      if (character === COLON) return;
      allele = -1;
    }
  }
}

function codeOf(row: usize, sample: u32): u32 {
  return (u32(load<u8>(row + (sample >> 2))) >> ((sample & 3) << 1)) & 3;
}

/** Where the first allele of the GT at `at` ends. A phase mark may stand before it. */
function firstAlleleEnd(at: usize, end: usize): usize {
  do at++;
  while (at < end && u32(load<u8>(at)) - ZERO <= 9);
  return at;
}

/** Whether a chosen sample's GT names an allele and has a second, which in a haploid row only --ploidy 1 brings about. */
function hasTwoAlleles(starts: usize, columns: usize, sampleCount: u32, gtField: i32): bool {
  for (let sample: u32 = 0; sample < sampleCount; sample++) {
    const cell = starts + ((columns === 0 ? sample : load<u32>(columns + (sample << 2))) << 2);
    const end: usize = load<u32>(cell, 4) - 1;
    const gt = subfieldStart(load<u32>(cell), end, gtField);
    if (gt >= end || load<u8>(gt) === DOT) continue;
    const next = firstAlleleEnd(gt, end);
    if (next < end && load<u8>(next) !== COLON) return true;
  }
  return false;
}

/**
 * Writes a tab and the cell of each sample, whose column is in `columns` (i32) unless that is 0. A GT that names an
 * allele where `calls` has none becomes missing, and one that `phase` marks as haploid keeps its first allele; `phase`
 * may be 0. In a row that `isHaploid` but was written as diploid, a missing GT becomes one dot too.
 * `outcome` (i32) gets the number of calls made missing,
 * and then, for the first `alleleCount` alleles, their copies in what was written.
 * Returns the end of the text, and writes up to 16 bytes more.
 */
export function copyVcfCells(
  starts: usize,
  columns: usize,
  sampleCount: u32,
  calls: usize,
  phase: usize,
  isHaploid: bool,
  gtField: i32,
  alleleCount: u32,
  outcome: usize,
  target: usize,
): usize {
  const isMadeHaploid = isHaploid && hasTwoAlleles(starts, columns, sampleCount, gtField);
  // Written out twice, so that the loop for diploid rows has no test of ploidy.
  return phase === 0
    ? inline.always(copyCells(starts, columns, sampleCount, calls, 0, false, gtField, alleleCount, outcome, target))
    : copyCells(starts, columns, sampleCount, calls, phase, isMadeHaploid, gtField, alleleCount, outcome, target);
}

function copyCells(
  starts: usize,
  columns: usize,
  sampleCount: u32,
  calls: usize,
  phase: usize,
  isHaploid: bool,
  gtField: i32,
  alleleCount: u32,
  outcome: usize,
  target: usize,
): usize {
  for (let sample: u32 = 0; sample < sampleCount; sample++) {
    const column = columns === 0 ? sample : load<u32>(columns + (sample << 2));
    let from: usize = load<u32>(starts + (column << 2));
    const end: usize = load<u32>(starts + (column << 2), 4) - 1;
    store<u8>(target++, TAB);
    if (inline.always(codeOf(calls, sample)) === MISSING) {
      const gt = inline.always(subfieldStart(from, end, gtField));
      let gtEnd = gt;
      let isCalled = false;
      for (; gtEnd < end && load<u8>(gtEnd) !== COLON; gtEnd++) if (<u32>load<u8>(gtEnd) - ZERO <= 9) isCalled = true;
      if (isCalled || (isHaploid && gtEnd > gt)) {
        target = inline.always(copyText(from, gt, target));
        store<u32>(target, DOT | (SLASH << 8) | (DOT << 16));
        // A haploid call stays haploid.
        target += isHaploid || gtEnd - gt < 3 ? 1 : 3;
        from = gtEnd;
        increase(outcome, usize(isCalled));
      }
    } else if (phase !== 0 && codeOf(phase, sample) === HAPLOID) {
      const gt = subfieldStart(from, end, gtField);
      const alleleEnd = firstAlleleEnd(gt, end);
      if (alleleCount > 0) countAlleles(gt, alleleEnd, outcome + 4, alleleCount);
      target = copyText(from, alleleEnd, target);
      for (from = alleleEnd; from < end && load<u8>(from) !== COLON; ) from++;
    } else if (alleleCount > 0) {
      inline.always(countAlleles(inline.always(subfieldStart(from, end, gtField)), end, outcome + 4, alleleCount));
    }
    target = inline.always(copyText(from, end, target));
  }
  return target;
}
