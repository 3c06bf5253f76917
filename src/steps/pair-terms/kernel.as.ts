// @ts-nocheck: AssemblyScript
// `termsAt` of method.ts, where the formulas can be read, for two SNPs at a time; and the sums of those terms.

import { countAt } from '../../core/genotypes/allele-counts.as';
import { ALLELES, COPIES2, DIPLOIDS, HETEROZYGOTES } from '../../core/genotypes/allele-counts.layout.as';
import { add, mul, sub } from '../../core/wasm/doubles.as';
import {
  ALLELE_COUNT,
  DIPLOID_COUNT,
  ENTRY_BYTES,
  ENTRY_WEIGHT,
  FREQUENCY,
  FST_NUMERATOR,
  G,
  HALF_HS,
  HETEROZYGOTE_COUNT,
  HOMOZYGOSITY,
  JX,
  JXY,
  RECORD_BYTES,
  ROOT1,
  ROOT2,
  WC_NUMERATOR,
  WG_NUMERATOR,
} from './layout.as';

/** Writes a population's arrays, with zeros where nothing is called. Returns whether all its calls are diploid. */
export function describePopulation(
  counts: usize,
  snpCount: usize,
  samples: i32,
  target: usize,
  arrayBytes: usize,
): bool {
  // A negative homozygosity leaves the SNP to the two FSTs.
  const ofLoneAllele: f64 = samples > 1 ? -1 : 1;
  let haploids: f64 = 0;
  for (let snp: usize = 0; snp < snpCount; snp++) {
    const n = countAt(counts, snpCount, ALLELES, snp);
    const copies2 = countAt(counts, snpCount, COPIES2, snp);
    const diploids = countAt(counts, snpCount, DIPLOIDS, snp);
    const x = n > 0 ? (n - copies2) / n : 0;
    const other = n > 0 ? copies2 / n : 0;
    const at = target + (snp << 3);
    store<f64>(at + ALLELE_COUNT * arrayBytes, n);
    store<f64>(at + FREQUENCY * arrayBytes, x);
    const heterozygotes = countAt(counts, snpCount, HETEROZYGOTES, snp);
    const apart = n * (n - 1) - 2 * diploids;
    store<f64>(at + HETEROZYGOTE_COUNT * arrayBytes, heterozygotes);
    // Negative without two individuals.
    store<f64>(at + HALF_HS * arrayBytes, apart > 0 ? (copies2 * (n - copies2) - heterozygotes) / apart : -1);
    store<f64>(at + HOMOZYGOSITY * arrayBytes, n > 1 ? (n * (x * x + other * other) - 1) / (n - 1) : n * ofLoneAllele);
    store<f64>(at + ROOT1 * arrayBytes, sqrt(x));
    store<f64>(at + ROOT2 * arrayBytes, sqrt(other));
    store<f64>(at + DIPLOID_COUNT * arrayBytes, diploids);
    haploids += n - 2 * diploids;
  }
  return haploids === 0;
}

/** Two terms of two SNPs go to each SNP's own record. `mask` clears a SNP at which they are undefined. */
function storeTerms(at: usize, first: v128, second: v128, mask: v128): void {
  first = v128.and(first, mask);
  second = v128.and(second, mask);
  v128.store(at, v128.shuffle<f64>(first, second, 0, 2));
  v128.store(at, v128.shuffle<f64>(first, second, 1, 3), RECORD_BYTES);
}

/** Writes the terms of each SNP, two SNPs at a time; so with an odd count, one record more. */
function writeTerms(
  first: usize,
  second: usize,
  arrayBytes: usize,
  allDiploid: bool,
  snpCount: usize,
  target: usize,
): void {
  const zero = f64x2.splat(0);
  const half = f64x2.splat(0.5);
  const one = f64x2.splat(1);
  const two = f64x2.splat(2);
  for (let snp: usize = 0; snp < snpCount; snp += 2) {
    const a = first + (snp << 3);
    const b = second + (snp << 3);
    const at = target + snp * RECORD_BYTES;
    const nx = v128.load(a + ALLELE_COUNT * arrayBytes);
    const ny = v128.load(b + ALLELE_COUNT * arrayBytes);
    const x = v128.load(a + FREQUENCY * arrayBytes);
    const y = v128.load(b + FREQUENCY * arrayBytes);
    const usable = f64x2.gt(mul(nx, ny), zero);
    const n = add(nx, ny);

    // Weir & Hill 2002, from alleles. For two populations, MSP reduces to nc (x - y)² / 2.
    const nc = f64x2.div(mul(two, mul(nx, ny)), n);
    const msp = mul(mul(half, nc), mul(sub(x, y), sub(x, y)));
    const within = add(mul(nx, mul(x, sub(one, x))), mul(ny, mul(y, sub(one, y))));
    const msg = f64x2.div(within, sub(n, two));
    const hasWithin = v128.and(usable, f64x2.gt(n, two));
    inline.always(storeTerms(at + FST_NUMERATOR * 8, sub(msp, msg), add(msp, mul(sub(nc, one), msg)), hasWithin));

    // Weir & Cockerham 1984, from genotypes: mean squares among individuals and within them give a, b and c.
    const halfHets = mul(
      half,
      add(v128.load(a + HETEROZYGOTE_COUNT * arrayBytes), v128.load(b + HETEROZYGOTE_COUNT * arrayBytes)),
    );
    const dx = v128.load(a + DIPLOID_COUNT * arrayBytes);
    const dy = v128.load(b + DIPLOID_COUNT * arrayBytes);
    const diploids = add(dx, dy);
    const freedom = sub(sub(n, diploids), two);
    const msi = f64x2.div(sub(within, halfHets), freedom);
    const c = f64x2.div(halfHets, f64x2.pmax(diploids, one));
    // With two alleles in every individual, k1 = k2 = 2. That saves five divisions, and gives the same bits.
    let excess = sub(msp, msi);
    let bAndC = mul(half, add(msi, c));
    if (!allDiploid) {
      const sizes = add(two, mul(two, add(f64x2.div(dx, nx), f64x2.div(dy, ny))));
      const k1 = f64x2.div(sub(n, sizes), freedom);
      const k2 = sub(sizes, f64x2.div(add(n, mul(two, diploids)), n));
      excess = sub(excess, mul(sub(k2, k1), f64x2.div(sub(msi, c), k1)));
      bAndC = f64x2.div(add(msi, mul(sub(k1, one), c)), k1);
    }
    const componentA = f64x2.div(excess, nc);
    const hasFreedom = v128.and(usable, f64x2.gt(freedom, zero));
    inline.always(storeTerms(at + WC_NUMERATOR * 8, componentA, add(componentA, bAndC), hasFreedom));

    const jx = v128.load(a + HOMOZYGOSITY * arrayBytes);
    const jy = v128.load(b + HOMOZYGOSITY * arrayBytes);
    const counted = v128.and(usable, f64x2.ge(f64x2.pmin(jx, jy), zero));
    inline.always(storeTerms(at + JX * 8, jx, jy, counted));
    inline.always(storeTerms(at + JXY * 8, add(mul(x, y), mul(sub(one, x), sub(one, y))), one, counted));

    // 2g as a sum of squares, which is exactly 0 for equal frequencies and never negative.
    const gap1 = sub(v128.load(a + ROOT1 * arrayBytes), v128.load(b + ROOT1 * arrayBytes));
    const gap2 = sub(v128.load(a + ROOT2 * arrayBytes), v128.load(b + ROOT2 * arrayBytes));
    const twiceG = add(mul(gap1, gap1), mul(gap2, gap2));
    inline.always(storeTerms(at + G * 8, mul(half, twiceG), f64x2.sqrt(twiceG), counted));

    // Weir & Goudet 2017.
    const hx = v128.load(a + HALF_HS * arrayBytes);
    const hy = v128.load(b + HALF_HS * arrayBytes);
    const between = add(mul(x, sub(one, y)), mul(y, sub(one, x)));
    const hasTwo = f64x2.ge(f64x2.pmin(hx, hy), zero);
    inline.always(storeTerms(at + WG_NUMERATOR * 8, sub(between, add(hx, hy)), between, hasTwo));
  }
}

/**
 * Sums the terms over each range, which is two i32: its first SNP and the one after its last.
 * `work` holds the records of the SNPs from `firstSnp` to `endSnp`, which cover all ranges, and one more.
 */
export function sumSegmentTerms(
  first: usize,
  second: usize,
  arrayBytes: usize,
  allDiploid: bool,
  firstSnp: usize,
  endSnp: usize,
  ranges: usize,
  rangeCount: usize,
  work: usize,
  target: usize,
): void {
  writeTerms(first + (firstSnp << 3), second + (firstSnp << 3), arrayBytes, allDiploid, endSnp - firstSnp, work);
  for (let range = ranges; range < ranges + (rangeCount << 3); range += 8) {
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    let sum4 = sum0;
    let sum5 = sum0;
    const end = work + (load<usize>(range, 4) - firstSnp) * RECORD_BYTES;
    for (let at = work + (load<usize>(range) - firstSnp) * RECORD_BYTES; at < end; at += RECORD_BYTES) {
      sum0 = add(sum0, v128.load(at));
      sum1 = add(sum1, v128.load(at, 16));
      sum2 = add(sum2, v128.load(at, 32));
      sum3 = add(sum3, v128.load(at, 48));
      sum4 = add(sum4, v128.load(at, 64));
      sum5 = add(sum5, v128.load(at, 80));
    }
    inline.always(addRecord(target, sum0, sum1, sum2, sum3, sum4, sum5, false));
    target += RECORD_BYTES;
  }
}

/** Like `sumSegmentTerms`, from a table with a record for each two states. A state is given as its number times a record's bytes. */
export function sumStateTerms(
  first: usize,
  second: usize,
  table: usize,
  stateCount: usize,
  ranges: usize,
  rangeCount: usize,
  target: usize,
): void {
  for (let range = ranges; range < ranges + (rangeCount << 3); range += 8) {
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    let sum4 = sum0;
    let sum5 = sum0;
    for (let snp = load<usize>(range) << 2, end = load<usize>(range, 4) << 2; snp < end; snp += 4) {
      const at = table + load<usize>(first + snp) * stateCount + load<usize>(second + snp);
      sum0 = add(sum0, v128.load(at));
      sum1 = add(sum1, v128.load(at, 16));
      sum2 = add(sum2, v128.load(at, 32));
      sum3 = add(sum3, v128.load(at, 48));
      sum4 = add(sum4, v128.load(at, 64));
      sum5 = add(sum5, v128.load(at, 80));
    }
    inline.always(addRecord(target, sum0, sum1, sum2, sum3, sum4, sum5, false));
    target += RECORD_BYTES;
  }
}

function addRecord(
  at: usize,
  sum0: v128,
  sum1: v128,
  sum2: v128,
  sum3: v128,
  sum4: v128,
  sum5: v128,
  keep: bool,
): void {
  v128.store(at, keep ? add(sum0, v128.load(at)) : sum0);
  v128.store(at, keep ? add(sum1, v128.load(at, 16)) : sum1, 16);
  v128.store(at, keep ? add(sum2, v128.load(at, 32)) : sum2, 32);
  v128.store(at, keep ? add(sum3, v128.load(at, 48)) : sum3, 48);
  v128.store(at, keep ? add(sum4, v128.load(at, 64)) : sum4, 64);
  v128.store(at, keep ? add(sum5, v128.load(at, 80)) : sum5, 80);
}

/**
 * Lists the ranges that each replicate draws at all, a third being drawn by none. `weights` holds a row of u32 for
 * each replicate. An address of 0 ends a list.
 */
export function listDrawnSegments(
  weights: usize,
  weightRowBytes: usize,
  replicates: i32,
  rangeCount: usize,
  records: usize,
  list: usize,
): void {
  for (let replicate = 0; replicate < replicates; replicate++) {
    for (let range: usize = 0; range < rangeCount; range++) {
      const weight = load<i32>(weights + (range << 2));
      store<usize>(list, records + range * RECORD_BYTES);
      store<f64>(list, <f64>weight, ENTRY_WEIGHT);
      list += <usize>(weight !== 0) * ENTRY_BYTES;
    }
    store<usize>(list, 0);
    list += ENTRY_BYTES;
    weights += weightRowBytes;
  }
}

/** Adds each replicate's weighted records to its own record in `target`. */
export function addDrawnSegments(list: usize, replicates: i32, target: usize): void {
  for (let replicate = 0; replicate < replicates; replicate++) {
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    let sum4 = sum0;
    let sum5 = sum0;
    for (let at = load<usize>(list); at !== 0; at = load<usize>(list)) {
      const weight = v128.load64_splat(list, ENTRY_WEIGHT);
      sum0 = add(sum0, mul(weight, v128.load(at)));
      sum1 = add(sum1, mul(weight, v128.load(at, 16)));
      sum2 = add(sum2, mul(weight, v128.load(at, 32)));
      sum3 = add(sum3, mul(weight, v128.load(at, 48)));
      sum4 = add(sum4, mul(weight, v128.load(at, 64)));
      sum5 = add(sum5, mul(weight, v128.load(at, 80)));
      list += ENTRY_BYTES;
    }
    inline.always(addRecord(target, sum0, sum1, sum2, sum3, sum4, sum5, true));
    list += ENTRY_BYTES;
    target += RECORD_BYTES;
  }
}

/** Adds `weirCockerham` of all populations at each SNP to two sums. Their tables of counts lie one after another. */
export function addOverallTerms(
  tables: usize,
  end: usize,
  tableBytes: usize,
  snpCount: usize,
  first: usize,
  last: usize,
  target: usize,
): void {
  for (let snp = first; snp < last; snp++) {
    let others: f64 = -1;
    let n: f64 = 0;
    let copies: f64 = 0;
    let diploids: f64 = 0;
    let heterozygotes: f64 = 0;
    let between: f64 = 0;
    let squaredSizes: f64 = 0;
    let sizes: f64 = 0;
    for (let table = tables; table < end; table += tableBytes) {
      const alleles = countAt(table, snpCount, ALLELES, snp);
      if (alleles === 0) continue;
      const copies2 = countAt(table, snpCount, COPIES2, snp);
      const own = countAt(table, snpCount, DIPLOIDS, snp);
      others++;
      n += alleles;
      copies += copies2;
      diploids += own;
      heterozygotes += countAt(table, snpCount, HETEROZYGOTES, snp);
      between += (copies2 * copies2) / alleles;
      squaredSizes += alleles * alleles;
      sizes += 2 * own === alleles ? 2 : 1 + (2 * own) / alleles;
    }
    const freedom = n - diploids - others - 1;
    if (others < 1 || freedom === 0) continue;
    const c = diploids > 0 ? heterozygotes / (2 * diploids) : 0;
    const b = (copies - between - 0.5 * heterozygotes - c * freedom) / (n - sizes);
    const a =
      (n * (between - c * others) - copies * copies - (n * (sizes - 1) - 2 * diploids) * b) / (n * n - squaredSizes);
    store<f64>(target, load<f64>(target) + a);
    store<f64>(target, load<f64>(target, 8) + a + b + c, 8);
  }
}
