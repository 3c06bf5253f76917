// @ts-nocheck: AssemblyScript
// Tests of Hardy-Weinberg proportions from the counts of the two homozygotes and the heterozygote.

import { countAt } from '../../core/genotypes/allele-counts.as';
import { DIPLOIDS, HETEROZYGOTES, HOMOZYGOTES2 } from '../../core/genotypes/allele-counts.layout.as';
import { CHI_SQUARE, CHI_SQUARE_P } from './layout.as';

/** Terms this much smaller than the tail cannot change its first eight digits. */
const NEGLIGIBLE: f64 = 1e-9;
/** Outcomes as likely as the observed one belong to the tail, rounding notwithstanding. */
const AS_LIKELY: f64 = 1 + 1e-10;
const STEPS_PER_ROUND = 8;

/**
 * The exact test of Wigginton, Cutler & Abecasis (2005): the probability of all heterozygote counts no likelier than
 * the observed one. Probabilities are relative to the observed one's; lane 0 walks to fewer heterozygotes and lane 1
 * to more, and each reaches 0 at the end of its range.
 */
function exactP(a: f64, h: f64, b: f64): f64 {
  // One step multiplies by (falling1 * falling2) / (rising1 * rising2).
  let falling1 = f64x2(h, 2 * a);
  let falling2 = f64x2(h - 1, 2 * b);
  let rising1 = f64x2(2 * a + 2, h + 1);
  let rising2 = f64x2(2 * b + 2, h + 2);
  const two = f64x2.splat(2);
  const negligible = f64x2.splat(NEGLIGIBLE);
  const asLikely = f64x2.splat(AS_LIKELY);
  let term = f64x2.splat(1);
  let tail = f64x2.splat(0);
  let total = f64x2.splat(0);
  do {
    // Only the product depends on the step before, so the steps of a round overlap in the processor.
    for (let step = 0; step < STEPS_PER_ROUND; step++) {
      term = f64x2.mul(term, f64x2.div(f64x2.mul(falling1, falling2), f64x2.mul(rising1, rising2)));
      const counted = v128.and(term, f64x2.gt(term, negligible));
      total = f64x2.add(total, counted);
      tail = f64x2.add(tail, v128.and(counted, f64x2.le(counted, asLikely)));
      falling1 = f64x2.sub(falling1, two);
      falling2 = f64x2.sub(falling2, two);
      rising1 = f64x2.add(rising1, two);
      rising2 = f64x2.add(rising2, two);
    }
    // A finished lane is held at 0, where it would otherwise sink into slow subnormal numbers.
    term = v128.and(term, f64x2.gt(term, negligible));
  } while (v128.any_true(term));
  // Where the total overflows, p is below 1e-308 and comes out as 0.
  const inTail = 1 + f64x2.extract_lane(tail, 0) + f64x2.extract_lane(tail, 1);
  return inTail / (1 + f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1));
}

/** Pearson's statistic without continuity correction; 0 for a monomorphic SNP. */
function chiSquare(a: f64, h: f64, b: f64): f64 {
  const copies = (2 * a + h) * (2 * b + h);
  if (copies === 0) return 0;
  const deficit = (4 * a * b - h * h) / copies;
  return (a + h + b) * deficit * deficit;
}

/**
 * The upper tail for one degree of freedom, erfc(sqrt(statistic / 2)): by the series of Abramowitz & Stegun 7.1.6 near
 * the centre, and by their continued fraction 7.1.14 beyond.
 */
function chiSquareP(statistic: f64): f64 {
  const x = sqrt(statistic / 2);
  const density = Math.exp(-statistic / 2) / sqrt(Math.PI);
  if (statistic < 16) {
    let sum: f64 = 0;
    let term = x;
    for (let odd: f64 = 3; term > sum * 1e-14; odd += 2) {
      sum += term;
      term *= statistic / odd;
    }
    return 1 - 2 * density * sum;
  }
  let fraction = x;
  for (let depth: f64 = 30; depth > 0; depth--) fraction = x + depth / 2 / fraction;
  return density / fraction;
}

function tested(a: f64, h: f64, b: f64, quantity: i32): f64 {
  if (quantity === CHI_SQUARE) return chiSquare(a, h, b);
  return quantity === CHI_SQUARE_P ? chiSquareP(chiSquare(a, h, b)) : exactP(a, h, b);
}

// With few samples many SNPs have the same counts, so results are remembered under them and the quantity's two bits.
const MOST_REMEMBERED_CALLS: f64 = 600;
const MEMO_BITS = 15;
const MEMO = memory.data(16 << MEMO_BITS, 16);

/** Writes an f64 for each SNP: NaN where no call is diploid. */
export function hardyWeinberg(counts: usize, snpCount: usize, quantity: i32, target: usize): void {
  for (let snp: usize = 0; snp < snpCount; snp++) {
    const h = countAt(counts, snpCount, HETEROZYGOTES, snp);
    const b = countAt(counts, snpCount, HOMOZYGOTES2, snp);
    const a = countAt(counts, snpCount, DIPLOIDS, snp) - h - b;
    if (a + h + b > MOST_REMEMBERED_CALLS) {
      store<f64>(target + (snp << 3), tested(a, h, b, quantity));
      continue;
    }
    const key = (u64(i32(a)) << 42) | (u64(i32(h)) << 22) | (u64(i32(b)) << 2);
    const entry = MEMO + (usize(((key | quantity) * 0x9e3779b97f4a7c15) >> (64 - MEMO_BITS)) << 4);
    if (key !== 0 && load<u64>(entry) !== (key | quantity)) {
      store<u64>(entry, key | quantity);
      store<f64>(entry, tested(a, h, b, quantity), 8);
    }
    store<f64>(target + (snp << 3), key === 0 ? f64.NaN : load<f64>(entry, 8));
  }
}
