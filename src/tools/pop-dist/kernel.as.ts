// @ts-nocheck: AssemblyScript
// The per-SNP terms of the distances between two populations. Their order is mirrored in ../pair-terms.ts.

import { add, mul, sub } from '../../core/wasm/doubles.as';

const TERM_BYTES: usize = 80;

// What is known of a population at each SNP, as one f64 array after another.
const ALLELES: usize = 0;
const FREQUENCY: usize = 1;
const HETEROZYGOTES: usize = 2;
const HOMOZYGOSITY: usize = 3;
const ROOT1: usize = 4;
const ROOT2: usize = 5;

/** From call counts that lie `stride` bytes apart, writes six arrays of `arrayBytes`; zeros where nothing is called. */
export function describePopulation(
  counts: usize,
  stride: usize,
  snpCount: usize,
  target: usize,
  arrayBytes: usize,
): void {
  for (let snp: usize = 0; snp < snpCount; snp++) {
    const h = <f64>load<i32>(counts, 4);
    const copies1 = 2 * <f64>load<i32>(counts) + h;
    const copies2 = 2 * <f64>load<i32>(counts, 8) + h;
    const n = copies1 + copies2;
    const x = n > 0 ? copies1 / n : 0;
    const other = n > 0 ? copies2 / n : 0;
    const at = target + (snp << 3);
    store<f64>(at + ALLELES * arrayBytes, n);
    store<f64>(at + FREQUENCY * arrayBytes, x);
    store<f64>(at + HETEROZYGOTES * arrayBytes, h);
    store<f64>(at + HOMOZYGOSITY * arrayBytes, n > 0 ? (n * (x * x + other * other) - 1) / (n - 1) : 0);
    store<f64>(at + ROOT1 * arrayBytes, sqrt(x));
    store<f64>(at + ROOT2 * arrayBytes, sqrt(other));
    counts += stride;
  }
}

/** Two terms of two SNPs go to each SNP's own record. `mask` clears a SNP at which they are undefined. */
function storeTerms(at: usize, first: v128, second: v128, mask: v128): void {
  first = v128.and(first, mask);
  second = v128.and(second, mask);
  v128.store(at, v128.shuffle<f64>(first, second, 0, 2));
  v128.store(at, v128.shuffle<f64>(first, second, 1, 3), TERM_BYTES);
}

/** Writes the ten terms of each SNP, two SNPs at a time; so with an odd count, one record more. */
function writeTerms(first: usize, second: usize, arrayBytes: usize, snpCount: usize, target: usize): void {
  const zero = f64x2.splat(0);
  const half = f64x2.splat(0.5);
  const one = f64x2.splat(1);
  const two = f64x2.splat(2);
  for (let snp: usize = 0; snp < snpCount; snp += 2) {
    const a = first + (snp << 3);
    const b = second + (snp << 3);
    const at = target + snp * TERM_BYTES;
    const nx = v128.load(a + ALLELES * arrayBytes);
    const ny = v128.load(b + ALLELES * arrayBytes);
    const x = v128.load(a + FREQUENCY * arrayBytes);
    const y = v128.load(b + FREQUENCY * arrayBytes);
    const usable = f64x2.gt(mul(nx, ny), zero);
    const n = add(nx, ny);

    // Weir & Hill 2002, from alleles. For two populations, MSP reduces to nc (x - y)² / 2.
    const nc = f64x2.div(mul(two, mul(nx, ny)), n);
    const msp = mul(mul(half, nc), mul(sub(x, y), sub(x, y)));
    const within = add(mul(nx, mul(x, sub(one, x))), mul(ny, mul(y, sub(one, y))));
    const msg = f64x2.div(within, sub(n, two));
    inline.always(storeTerms(at, sub(msp, msg), add(msp, mul(sub(nc, one), msg)), usable));

    // Weir & Cockerham 1984, from genotypes: mean squares among individuals and within them give a, b and c.
    const halfHets = mul(
      half,
      add(v128.load(a + HETEROZYGOTES * arrayBytes), v128.load(b + HETEROZYGOTES * arrayBytes)),
    );
    const freedom = sub(mul(half, n), two);
    const amongIndividuals = f64x2.div(sub(within, halfHets), freedom);
    const withinIndividuals = f64x2.div(halfHets, mul(half, n));
    const componentA = f64x2.div(sub(msp, amongIndividuals), nc);
    const allComponents = add(componentA, mul(half, add(amongIndividuals, withinIndividuals)));
    inline.always(storeTerms(at + 16, componentA, allComponents, v128.and(usable, f64x2.gt(freedom, zero))));

    const jx = v128.load(a + HOMOZYGOSITY * arrayBytes);
    const jy = v128.load(b + HOMOZYGOSITY * arrayBytes);
    inline.always(storeTerms(at + 32, jx, jy, usable));
    inline.always(storeTerms(at + 48, add(mul(x, y), mul(sub(one, x), sub(one, y))), one, usable));

    // 2g as a sum of squares, which is exactly 0 for equal frequencies and never negative.
    const gap1 = sub(v128.load(a + ROOT1 * arrayBytes), v128.load(b + ROOT1 * arrayBytes));
    const gap2 = sub(v128.load(a + ROOT2 * arrayBytes), v128.load(b + ROOT2 * arrayBytes));
    const twiceG = add(mul(gap1, gap1), mul(gap2, gap2));
    inline.always(storeTerms(at + 64, mul(half, twiceG), f64x2.sqrt(twiceG), usable));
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
  firstSnp: usize,
  endSnp: usize,
  ranges: usize,
  rangeCount: usize,
  work: usize,
  target: usize,
): void {
  writeTerms(first + (firstSnp << 3), second + (firstSnp << 3), arrayBytes, endSnp - firstSnp, work);
  for (let range = ranges; range < ranges + (rangeCount << 3); range += 8) {
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    let sum4 = sum0;
    const end = work + (load<usize>(range, 4) - firstSnp) * TERM_BYTES;
    for (let at = work + (load<usize>(range) - firstSnp) * TERM_BYTES; at < end; at += TERM_BYTES) {
      sum0 = add(sum0, v128.load(at));
      sum1 = add(sum1, v128.load(at, 16));
      sum2 = add(sum2, v128.load(at, 32));
      sum3 = add(sum3, v128.load(at, 48));
      sum4 = add(sum4, v128.load(at, 64));
    }
    inline.always(addRecord(target, sum0, sum1, sum2, sum3, sum4, false));
    target += TERM_BYTES;
  }
}

function addRecord(at: usize, sum0: v128, sum1: v128, sum2: v128, sum3: v128, sum4: v128, keep: bool): void {
  v128.store(at, keep ? add(sum0, v128.load(at)) : sum0);
  v128.store(at, keep ? add(sum1, v128.load(at, 16)) : sum1, 16);
  v128.store(at, keep ? add(sum2, v128.load(at, 32)) : sum2, 32);
  v128.store(at, keep ? add(sum3, v128.load(at, 48)) : sum3, 48);
  v128.store(at, keep ? add(sum4, v128.load(at, 64)) : sum4, 64);
}

/**
 * Lists the ranges that each replicate draws at all, a third being drawn by none. `weights` holds a row of u32 for
 * each replicate. An entry is the record's address and its f64 weight, in 16 bytes; an address of 0 ends a list.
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
      store<usize>(list, records + range * TERM_BYTES);
      store<f64>(list, <f64>weight, 8);
      list += (<usize>(weight !== 0)) << 4;
    }
    store<usize>(list, 0);
    list += 16;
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
    for (let at = load<usize>(list); at !== 0; at = load<usize>(list)) {
      const weight = v128.load64_splat(list, 8);
      sum0 = add(sum0, mul(weight, v128.load(at)));
      sum1 = add(sum1, mul(weight, v128.load(at, 16)));
      sum2 = add(sum2, mul(weight, v128.load(at, 32)));
      sum3 = add(sum3, mul(weight, v128.load(at, 48)));
      sum4 = add(sum4, mul(weight, v128.load(at, 64)));
      list += 16;
    }
    inline.always(addRecord(target, sum0, sum1, sum2, sum3, sum4, true));
    list += 16;
    target += TERM_BYTES;
  }
}
