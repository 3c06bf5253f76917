// @ts-nocheck: AssemblyScript
// What LD needs of the 3 x 3 genotype table of two SNPs in a run of neighbours.

import { transposeCodes } from '../../core/genotypes/packed.kernel.as';
import {
  countInSamples,
  GROUP_BYTES,
  listMissing,
  placeInGroup,
  WITH_BOTH_BITS,
  WITH_HIGH_BIT,
  WITH_LOW_BIT,
} from './unmatched-calls.as';

// A SNP's record is three counts, then for every 64 samples a word of each bit plane. Homs are B calls.
const HETS = 0;
const HOMS = 4;
const MISSING = 8;
const HEADER_BYTES = 32;
const PLANE_B = 0;
/** Heterozygous or missing. */
const PLANE_LOW = 8;
const UNPHASED_BYTES = 16;
/** Heterozygotes by the allele on their first haplotype. */
const PLANE_ONE_FIRST = 16;
const PLANE_TWO_FIRST = 24;
const PHASED_BYTES = 32;

// The open run.
let calls: usize = 0;
let rowBytes: usize = 0;
let sampleCount: i32 = 0;
let records: usize = 0;
let recordBytes: usize = 0;
let bySample: usize = 0;
let sampleRowBytes: usize = 0;
let missingList: usize = 0;
/** For each group from the first SNP's own on: the calls of its SNPs in the samples that the first SNP lacks. */
let ahead: usize = 0;
/** For each SNP from the start of that group up to `behindEnd`: the calls of the group in the samples that it lacks. */
let behind: usize = 0;
let behindGroup: i32 = 0;
let behindEnd: i32 = 0;

// The table of the last pair that was counted, among the samples that are called at both.
export let called: i32 = 0;
export let firstHets: i32 = 0;
export let firstHoms: i32 = 0;
export let secondHets: i32 = 0;
export let secondHoms: i32 = 0;
/** With `phased`, only those that have both copies of allele 2 on one haplotype. */
export let doubleHets: i32 = 0;
/** Haplotypes with allele 2 at both SNPs, in samples that are not double heterozygotes. */
export let plainJoint: i32 = 0;

/** One of the two bits of 64 codes. The samples come out shuffled, but alike in every plane. */
function bitPlane(codes: usize, bit: u64): u64 {
  const lowBits: u64 = 0x5555555555555555;
  return ((load<u64>(codes) >> bit) & lowBits) | (((load<u64>(codes, 8) >> bit) & lowBits) << 1);
}

/** Returns the number of missing calls. */
function writeRecord(row: usize, phase: usize, record: usize): i32 {
  let hets: u64 = 0;
  let homs: u64 = 0;
  let missing: u64 = 0;
  let planes = record + HEADER_BYTES;
  for (let at: usize = 0; at < rowBytes; at += 16) {
    const low = inline.always(bitPlane(row + at, 0));
    const high = inline.always(bitPlane(row + at, 1));
    store<u64>(planes, high & ~low, PLANE_B);
    store<u64>(planes, low, PLANE_LOW);
    if (phase) {
      // The phase code of a haploid call is no phase.
      store<u64>(planes, inline.always(bitPlane(phase + at, 0)) & low, PLANE_ONE_FIRST);
      store<u64>(planes, inline.always(bitPlane(phase + at, 1)) & low, PLANE_TWO_FIRST);
    }
    hets += popcnt(low & ~high);
    homs += popcnt(high & ~low);
    missing += popcnt(low & high);
    planes += phase ? PHASED_BYTES : UNPHASED_BYTES;
  }
  store<i32>(record, <i32>hets, HETS);
  store<i32>(record, <i32>homs, HOMS);
  store<i32>(record, <i32>missing, MISSING);
  return <i32>missing;
}

/** The size of what `openRun` lays out. An f64, since it may be more than there is. */
export function runBytes(phased: bool, snpCount: i32, samples: i32, mostPartners: i32): f64 {
  const record = HEADER_BYTES + ((samples + 63) >> 6) * (phased ? PHASED_BYTES : UNPHASED_BYTES);
  const rowAndListEntry = (((snpCount + 63) >> 6) << 4) + 4;
  const groups = (mostPartners >> 6) + 2 + mostPartners + 64;
  return f64(snpCount) * record + f64(samples) * rowAndListEntry + f64(groups) * GROUP_BYTES;
}

/** `phase` may be 0. `space` has `runBytes`. */
export function openRun(rows: usize, phase: usize, snpCount: i32, samples: i32, mostPartners: i32, space: usize): void {
  calls = rows;
  sampleCount = samples;
  rowBytes = ((samples + 63) >> 6) << 4;
  recordBytes = HEADER_BYTES + (phase ? 2 * rowBytes : rowBytes);
  sampleRowBytes = ((snpCount + 63) >> 6) << 4;
  records = space;
  bySample = records + snpCount * recordBytes;
  ahead = bySample + samples * sampleRowBytes;
  behind = ahead + ((mostPartners >> 6) + 2) * GROUP_BYTES;
  missingList = behind + (mostPartners + 64) * GROUP_BYTES;
  behindGroup = -1;
  let anyMissing = 0;
  for (let snp = 0; snp < snpCount; snp++) {
    anyMissing |= writeRecord(rows + snp * rowBytes, phase ? phase + snp * rowBytes : 0, records + snp * recordBytes);
  }
  if (anyMissing) transposeCodes(rows, rowBytes, snpCount, samples, bySample, sampleRowBytes);
}

/** Counts the groups from `firstGroup` to `lastGroup` in the samples that `snp` lacks. */
function countUnmatched(snp: i32, firstGroup: i32, lastGroup: i32, counts: usize): void {
  if (load<i32>(records + snp * recordBytes, MISSING) === 0) return;
  const count = listMissing(calls + snp * rowBytes, rowBytes, sampleRowBytes, missingList);
  for (let group = firstGroup; group <= lastGroup; group++) {
    countInSamples(bySample + (group << 4), missingList, count, counts + (group - firstGroup) * GROUP_BYTES);
  }
}

/** Comes before the pairs of `first` with the SNPs up to `last`. `first` must rise from call to call. */
export function preparePairs(first: i32, last: i32): void {
  const group = first >> 6;
  countUnmatched(first, group, last >> 6, ahead);
  if (group !== behindGroup) {
    behindGroup = group;
    behindEnd = first + 1;
  }
  for (; behindEnd <= last; behindEnd++) {
    countUnmatched(behindEnd, group, group, behind + (behindEnd - (group << 6)) * GROUP_BYTES);
  }
}

/**
 * Returns the number of opposite homozygotes and sets `doubleHets`; with the margins, these give all that is needed.
 * Without phase, missing calls still pass for heterozygotes here.
 */
function countJoint(one: usize, other: usize, phased: bool): i32 {
  const end = one + recordBytes;
  const step = phased ? PHASED_BYTES : UNPHASED_BYTES;
  let opposite: u64 = 0;
  let doubles: u64 = 0;
  for (one += HEADER_BYTES, other += HEADER_BYTES; one < end; one += step, other += step) {
    const oneLow = load<u64>(one, PLANE_LOW);
    const otherLow = load<u64>(other, PLANE_LOW);
    opposite += popcnt((load<u64>(one, PLANE_B) ^ load<u64>(other, PLANE_B)) & ~(oneLow | otherLow));
    if (phased) {
      const oneFirst = load<u64>(one, PLANE_ONE_FIRST) & load<u64>(other, PLANE_ONE_FIRST);
      doubles += popcnt(oneFirst | (load<u64>(one, PLANE_TWO_FIRST) & load<u64>(other, PLANE_TWO_FIRST)));
    } else {
      doubles += popcnt(oneLow & otherLow);
    }
  }
  doubleHets = <i32>doubles;
  return <i32>opposite;
}

export function countPair(first: i32, second: i32, phased: bool): void {
  const one = records + first * recordBytes;
  const other = records + second * recordBytes;
  // Written out twice, so that the test of `phased` leaves the loop.
  const opposite = phased ? inline.always(countJoint(one, other, true)) : inline.always(countJoint(one, other, false));
  called = sampleCount - load<i32>(one, MISSING) - load<i32>(other, MISSING);
  firstHets = load<i32>(one, HETS);
  firstHoms = load<i32>(one, HOMS);
  secondHets = load<i32>(other, HETS);
  secondHoms = load<i32>(other, HOMS);
  if (load<i32>(other, MISSING) > 0) {
    const lost = behind + (second - (first & ~63)) * GROUP_BYTES + inline.always(placeInGroup(first));
    const missingInBoth = load<i32>(lost, WITH_BOTH_BITS);
    called += missingInBoth;
    if (!phased) doubleHets -= load<i32>(lost, WITH_LOW_BIT) - missingInBoth;
    firstHets -= load<i32>(lost, WITH_LOW_BIT) - missingInBoth;
    firstHoms -= load<i32>(lost, WITH_HIGH_BIT) - missingInBoth;
  }
  if (load<i32>(one, MISSING) > 0) {
    const lost = ahead + ((second >> 6) - (first >> 6)) * GROUP_BYTES + inline.always(placeInGroup(second));
    const missingInBoth = load<i32>(lost, WITH_BOTH_BITS);
    if (!phased) doubleHets -= load<i32>(lost, WITH_LOW_BIT);
    secondHets -= load<i32>(lost, WITH_LOW_BIT) - missingInBoth;
    secondHoms -= load<i32>(lost, WITH_HIGH_BIT) - missingInBoth;
  }
  // A B call carries one such haplotype beside an H, and two beside a B, where both SNPs count it.
  plainJoint = firstHoms + secondHoms - opposite;
}
