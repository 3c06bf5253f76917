// @ts-nocheck: AssemblyScript
// Linkage disequilibrium between one SNP and those that follow it.
//
// Let p1 and p2 be the frequencies of the first SNP's alleles, q1 and q2 those of the second's, and p22 that of the
// haplotype with allele 2 at both, all among the samples called at both SNPs. Then
//   D = p22 - p2 q2
//   r² = D² / (p1 p2 q1 q2)
//   |D'| = |D| / min(p1 q2, p2 q1) if D > 0, and |D| / min(p1 q1, p2 q2) if not.
// With phase p22 is counted; without, it is estimated in haplotype-frequency.as.ts.
import { add, mul, scaled, sub } from '../../core/wasm/doubles.as';
import { haploids, openHaploids, sumHaploids, sumX, sumXY, sumY } from './haploid-calls.as';
import { likeliestCoupled, quickCoupled } from './haplotype-frequency.as';
import {
  BIN_BYTES,
  BIN_D_PRIME,
  BIN_PAIRS,
  BIN_R2,
  PAIR_BYTES,
  PAIR_D_PRIME,
  PAIR_R2,
  PAIR_SECOND_SNP,
} from './layout.as';
import {
  called,
  countPair,
  doubleHets,
  firstHets,
  firstHoms,
  openRun,
  plainJoint,
  preparePairs,
  runBytes,
  secondHets,
  secondHoms,
} from './pair-table.as';

/** Keeps a value that equals a threshold or a bin's edge from falling below it by rounding. */
const ROUNDING = 1e-12;

// Pairs go through each step in batches, so that the processor can overlap their divisions. A batch has a column of f64
// for each of these: the haplotypes 11, 12, 21 and 22, the double heterozygotes, and how many of those are coupled.
const BATCH_PAIRS = 64;
const COLUMN = BATCH_PAIRS * 8;
const NEITHER = 0;
const ONLY_SECOND = COLUMN;
const ONLY_FIRST = 2 * COLUMN;
const BOTH = 3 * COLUMN;
const DOUBLE_HETS = 4 * COLUMN;
const COUPLED = 5 * COLUMN;
/** NaN where a SNP does not vary. */
const R2 = 6 * COLUMN;
const D_PRIME = 7 * COLUMN;
const BATCH = memory.data(8 * COLUMN, 16);

/** The size of the `space` that `openLinkageRun` needs. */
export function linkageRunBytes(phased: bool, snpCount: i32, sampleCount: i32, mostPartners: i32): f64 {
  return runBytes(phased, snpCount, sampleCount, mostPartners);
}

/** Makes packed rows the SNPs that the other kernels here compare. `marks` is their phase rows, or 0 without haploid calls. */
export function openLinkageRun(
  rows: usize,
  phase: usize,
  marks: usize,
  snpCount: i32,
  sampleCount: i32,
  mostPartners: i32,
  space: usize,
): void {
  openRun(rows, phase, snpCount, sampleCount, mostPartners, space);
  openHaploids(rows, marks, ((sampleCount + 63) >> 6) << 4);
}

function addTo(sum: usize, amount: f64): void {
  store<f64>(sum, load<f64>(sum) + amount);
}

function countInHistogram(histogram: usize, bins: i32, value: f64): void {
  addTo(histogram + (min(bins - 1, <i32>((value + ROUNDING) * bins)) << 3), 1);
}

/** With `phased`, the double heterozygotes that are not coupled count as the plain haplotypes that they are. */
function countHaplotypes(first: i32, second: i32, phased: bool, pair: usize): void {
  countPair(first, second, phased);
  const onlyFirst = firstHets + 2 * firstHoms - plainJoint - doubleHets;
  const onlySecond = secondHets + 2 * secondHoms - plainJoint - doubleHets;
  store<f64>(pair, 2 * (called - doubleHets) - plainJoint - onlyFirst - onlySecond, NEITHER);
  store<f64>(pair, onlySecond, ONLY_SECOND);
  store<f64>(pair, onlyFirst, ONLY_FIRST);
  store<f64>(pair, plainJoint, BOTH);
  store<f64>(pair, doubleHets, DOUBLE_HETS);
  store<f64>(pair, doubleHets, COUPLED);
  if (!inline.always(sumHaploids(first, second))) return;
  const both = sumXY / 4;
  addTo(pair + NEITHER, (sumX + sumY) / 2 - both - haploids);
  addTo(pair + ONLY_SECOND, both - sumY / 2);
  addTo(pair + ONLY_FIRST, both - sumX / 2);
  addTo(pair + BOTH, -both);
}

function estimateCoupled(batchEnd: usize): void {
  for (let pair = BATCH; pair < batchEnd; pair += 16) {
    const coupled = quickCoupled(
      v128.load(pair, NEITHER),
      v128.load(pair, ONLY_SECOND),
      v128.load(pair, ONLY_FIRST),
      v128.load(pair, BOTH),
      v128.load(pair, DOUBLE_HETS),
    );
    v128.store(pair, coupled, COUPLED);
  }
  for (let pair = BATCH; pair < batchEnd; pair += 8) {
    if (load<f64>(pair, COUPLED) >= 0) continue;
    const coupled = likeliestCoupled(
      load<f64>(pair, NEITHER),
      load<f64>(pair, ONLY_SECOND),
      load<f64>(pair, ONLY_FIRST),
      load<f64>(pair, BOTH),
      load<f64>(pair, DOUBLE_HETS),
    );
    store<f64>(pair, coupled, COUPLED);
  }
}

/** Works in counts of haplotypes rather than frequencies, which keeps every product whole where they were counted. */
function measureBatch(batchEnd: usize): void {
  for (let pair = BATCH; pair < batchEnd; pair += 16) {
    const doubles = v128.load(pair, DOUBLE_HETS);
    const both = v128.load(pair, BOTH);
    const p1 = add(add(v128.load(pair, NEITHER), doubles), v128.load(pair, ONLY_SECOND));
    const q1 = add(add(v128.load(pair, NEITHER), doubles), v128.load(pair, ONLY_FIRST));
    const p2 = add(add(both, doubles), v128.load(pair, ONLY_FIRST));
    const q2 = add(add(both, doubles), v128.load(pair, ONLY_SECOND));
    const d = sub(mul(add(both, v128.load(pair, COUPLED)), add(p1, p2)), mul(p2, q2));
    const upward = f64x2.pmin(mul(p1, q2), mul(p2, q1));
    const downward = f64x2.pmin(mul(p1, q1), mul(p2, q2));
    const limit = v128.bitselect(upward, downward, f64x2.gt(d, f64x2.splat(0)));
    const size = v128.and(f64x2.abs(d), f64x2.gt(f64x2.abs(d), scaled(ROUNDING, limit)));
    const spread = mul(mul(p1, p2), mul(q1, q2));
    v128.store(pair, f64x2.div(mul(size, size), spread), R2);
    v128.store(pair, f64x2.div(size, limit), D_PRIME);
  }
}

/** Fills the batch with the pairs of `first` and the SNPs from `from` up to `last`, or as many of them as fit. */
function fillBatch(first: i32, from: i32, last: i32, phased: bool): void {
  const count = min(BATCH_PAIRS, last + 1 - from);
  for (let index = 0; index < count; index++) countHaplotypes(first, from + index, phased, BATCH + (index << 3));
  if (!phased) estimateCoupled(BATCH + (count << 3));
  measureBatch(BATCH + (count << 3));
}

/**
 * Measures SNP `first` of the run against those after it up to `last`. Adds to the distance bins in `decay` and to
 * two histograms of f64 (r², then |D'|). Lists the pairs that reach `leastR2` and returns their number.
 */
export function measureLinkage(
  first: i32,
  last: i32,
  positions: usize,
  phased: bool,
  binWidth: f64,
  decay: usize,
  histogramBins: i32,
  histograms: usize,
  leastR2: f64,
  list: usize,
): i32 {
  let listed = 0;
  preparePairs(first, last);
  for (let second = first + 1; second <= last; second++) {
    const index = (second - first - 1) % BATCH_PAIRS;
    if (index === 0) fillBatch(first, second, last, phased);
    const r2 = load<f64>(BATCH + (index << 3), R2);
    const dPrime = load<f64>(BATCH + (index << 3), D_PRIME);
    if (!(r2 >= 0)) continue;

    const distance = load<f64>(positions + (second << 3)) - load<f64>(positions + (first << 3));
    const bin = decay + max(0, <i32>ceil(distance / binWidth) - 1) * BIN_BYTES;
    addTo(bin + BIN_PAIRS, 1);
    addTo(bin + BIN_R2, r2);
    addTo(bin + BIN_D_PRIME, dPrime);
    countInHistogram(histograms, histogramBins, r2);
    countInHistogram(histograms + (histogramBins << 3), histogramBins, dPrime);
    if (r2 + ROUNDING < leastR2) continue;
    const entry = list + listed++ * PAIR_BYTES;
    store<f64>(entry, second, PAIR_SECOND_SNP);
    store<f64>(entry, r2, PAIR_R2);
    store<f64>(entry, dPrime, PAIR_D_PRIME);
  }
  return listed;
}
