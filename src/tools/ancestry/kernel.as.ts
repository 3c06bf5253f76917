// @ts-nocheck: AssemblyScript
// The likelihood of the admixture model, and a sweep of block relaxation. With g and r a call's copies of alleles 2 and
// 1, and h = Σ q·p the chance of allele 2,
//
//     ℓ = Σ g·ln h + r·ln(1 − h)      s = g/h − r/(1 − h)      w = g/h² + r/(1 − h)²
//
// A SNP's slopes and curvatures are Σ s·q and Σ w·qqᵀ over samples. A sample's are Σ s·d and Σ w·ddᵀ over SNPs, where d
// is each cluster's p less the first's. One byte of calls is four samples in four f32 lanes: a quad. Every array over
// samples has, quad after quad, a SIMD word for each of its columns. Four SNPs are taken at a time, which makes both
// sums products of small matrices, and as fast for any number of clusters.

import { BATCH_SNPS, GRID, MOST_CLUSTERS } from './layout.as';
import { CURVATURES, entry, SLOPES, setEntry, takeNewtonStep } from './newton-step.as';

const MOST_COLUMNS = (MOST_CLUSTERS * (MOST_CLUSTERS + 3)) / 2 + 2;
/** For each byte, its four counts; 1 where a count is 0; and 1 where it is below 2. */
const COUNTS = memory.data(256 * 16, 16);
const WITHOUT_ONE = memory.data(256 * 16, 16);
const WITHOUT_TWO = memory.data(256 * 16, 16);
/** For each cluster, p at the four SNPs and then 1 − p, each in all lanes. */
const SPREAD = memory.data(MOST_CLUSTERS * 128, 16);
/** For each column, an f32 for each of the four SNPs. */
const SNP_SUMS = memory.data(MOST_COLUMNS * 16, 16);
/** For each column, a SIMD word for each of the four SNPs. */
const FACTORS = memory.data(MOST_COLUMNS * 64, 16);
/** For one quad, h at the four SNPs and then 1 − h. */
const CHANCES = memory.data(128, 16);

export function prepareCountTables(): void {
  for (let at = 0; at < 1024; at++) {
    const count = ((at >> 2) >> ((at & 3) << 1)) & 3;
    store<f32>(COUNTS + (at << 2), f32(count));
    store<f32>(WITHOUT_ONE + (at << 2), f32(i32(count < 1)));
    store<f32>(WITHOUT_TWO + (at << 2), f32(i32(count < 2)));
  }
}

function plusProduct(sum: v128, one: v128, other: v128): v128 {
  return f32x4.add(sum, f32x4.mul(one, other));
}

function lookUp(table: usize, byte: usize): v128 {
  return v128.load(table + (usize(load<u8>(byte)) << 4));
}

function spreadFrequencies(frequencies: usize, clusters: i32): void {
  for (let snp = 0; snp < BATCH_SNPS; snp++) {
    for (let cluster = 0; cluster < clusters; cluster++) {
      const p = f32(nearest(entry(frequencies, snp * clusters + cluster) * f64(GRID)) / f64(GRID));
      v128.store(SPREAD + (cluster << 7) + (snp << 4), f32x4.splat(p));
      v128.store(SPREAD + (cluster << 7) + (snp << 4), f32x4.splat(1 - p), 64);
    }
  }
}

/** 1 − h is summed apart, since near h = 1 the difference would have few digits. */
function fillChances(shares: usize, clusters: i32): void {
  let h0 = f32x4.splat(0);
  let h1 = h0;
  let h2 = h0;
  let h3 = h0;
  let c0 = h0;
  let c1 = h0;
  let c2 = h0;
  let c3 = h0;
  for (let at = SPREAD, end = SPREAD + (clusters << 7); at < end; at += 128, shares += 16) {
    const q = v128.load(shares);
    h0 = plusProduct(h0, q, v128.load(at));
    h1 = plusProduct(h1, q, v128.load(at, 16));
    h2 = plusProduct(h2, q, v128.load(at, 32));
    h3 = plusProduct(h3, q, v128.load(at, 48));
    c0 = plusProduct(c0, q, v128.load(at, 64));
    c1 = plusProduct(c1, q, v128.load(at, 80));
    c2 = plusProduct(c2, q, v128.load(at, 96));
    c3 = plusProduct(c3, q, v128.load(at, 112));
  }
  v128.store(CHANCES, h0);
  v128.store(CHANCES, h1, 16);
  v128.store(CHANCES, h2, 32);
  v128.store(CHANCES, h3, 48);
  v128.store(CHANCES, c0, 64);
  v128.store(CHANCES, c1, 80);
  v128.store(CHANCES, c2, 96);
  v128.store(CHANCES, c3, 112);
}

function weighCalls(chances: usize, copies2: usize, copies1: usize, weights: usize): void {
  const h = v128.load(chances);
  const complement = v128.load(chances, 64);
  const inverse = f32x4.div(f32x4.splat(1), f32x4.mul(h, complement));
  const overH = f32x4.mul(complement, inverse);
  const overComplement = f32x4.mul(h, inverse);
  const up = f32x4.mul(lookUp(COUNTS, copies2), overH);
  const down = f32x4.mul(lookUp(COUNTS, copies1), overComplement);
  v128.store(weights, f32x4.sub(up, down));
  v128.store(weights, plusProduct(f32x4.mul(up, overH), down, overComplement), 64);
}

/** For each quad, s at the four SNPs and then w. */
function fillWeights(
  copies2: usize,
  copies1: usize,
  rowBytes: usize,
  quads: i32,
  shares: usize,
  clusters: i32,
  weights: usize,
): void {
  for (let quad = 0; quad < quads; quad++, copies2++, copies1++, shares += clusters << 4, weights += 128) {
    inline.always(fillChances(shares, clusters));
    inline.always(weighCalls(CHANCES, copies2, copies1, weights));
    inline.always(weighCalls(CHANCES + 16, copies2 + rowBytes, copies1 + rowBytes, weights + 16));
    inline.always(weighCalls(CHANCES + 32, copies2 + 2 * rowBytes, copies1 + 2 * rowBytes, weights + 32));
    inline.always(weighCalls(CHANCES + 48, copies2 + 3 * rowBytes, copies1 + 3 * rowBytes, weights + 48));
  }
}

function pairSums(one: v128, other: v128): v128 {
  return f32x4.add(f32x4.shuffle(one, other, 0, 2, 4, 6), f32x4.shuffle(one, other, 1, 3, 5, 7));
}

/** Sums each of `count` columns over the samples, with each SNP's weights. One more may be read and written. */
function sumOverSamples(weights: usize, quads: i32, columns: usize, count: i32, sums: usize): void {
  for (let column = 0; column < count; column += 2, columns += 32, sums += 32) {
    let a0 = f32x4.splat(0);
    let a1 = a0;
    let a2 = a0;
    let a3 = a0;
    let b0 = a0;
    let b1 = a0;
    let b2 = a0;
    let b3 = a0;
    for (let at = weights, from = columns, end = weights + (quads << 7); at < end; at += 128, from += count << 4) {
      const a = v128.load(from);
      const b = v128.load(from, 16);
      let weight = v128.load(at);
      a0 = plusProduct(a0, a, weight);
      b0 = plusProduct(b0, b, weight);
      weight = v128.load(at, 16);
      a1 = plusProduct(a1, a, weight);
      b1 = plusProduct(b1, b, weight);
      weight = v128.load(at, 32);
      a2 = plusProduct(a2, a, weight);
      b2 = plusProduct(b2, b, weight);
      weight = v128.load(at, 48);
      a3 = plusProduct(a3, a, weight);
      b3 = plusProduct(b3, b, weight);
    }
    v128.store(sums, pairSums(pairSums(a0, a1), pairSums(a2, a3)));
    v128.store(sums, pairSums(pairSums(b0, b1), pairSums(b2, b3)), 16);
  }
}

/** Adds to `count` columns of each quad's sums its four weights, each times that SNP's factor for the column. */
function addOverSnps(weights: usize, quads: i32, factors: usize, count: i32, sums: usize, quadBytes: i32): void {
  for (let quad = 0; quad < quads; quad++, weights += 128, sums += quadBytes) {
    const w0 = v128.load(weights);
    const w1 = v128.load(weights, 16);
    const w2 = v128.load(weights, 32);
    const w3 = v128.load(weights, 48);
    for (let at = factors, to = sums, end = factors + (count << 6); at < end; at += 64, to += 16) {
      const first = plusProduct(f32x4.mul(w0, v128.load(at)), w1, v128.load(at, 16));
      const second = plusProduct(f32x4.mul(w2, v128.load(at, 32)), w3, v128.load(at, 48));
      v128.store(to, f32x4.add(v128.load(to), f32x4.add(first, second)));
    }
  }
}

function setCurvature(row: i32, column: i32, clusters: i32, value: f64): void {
  setEntry(CURVATURES, row * clusters + column, value);
  setEntry(CURVATURES, column * clusters + row, value);
}

function moveFrequencies(frequencies: usize, clusters: i32): void {
  for (let snp = 0; snp < BATCH_SNPS; snp++, frequencies += clusters << 3) {
    let at = SNP_SUMS + (snp << 2);
    for (let cluster = 0; cluster < clusters; cluster++, at += 16) setEntry(SLOPES, cluster, load<f32>(at));
    for (let row = 0; row < clusters; row++) {
      for (let column = 0; column <= row; column++, at += 16) setCurvature(row, column, clusters, load<f32>(at));
    }
    takeNewtonStep(frequencies, clusters, false);
  }
}

/** d for each cluster but the first, and then the lower triangle of ddᵀ. */
function fillFactors(clusters: i32): void {
  for (let snp = 0; snp < BATCH_SNPS * 16; snp += 16) {
    let at = FACTORS + ((clusters - 1) << 6) + snp;
    for (let row = 0; row < clusters - 1; row++) {
      const difference = f32x4.sub(v128.load(SPREAD + ((row + 1) << 7) + snp), v128.load(SPREAD + snp));
      v128.store(FACTORS + (row << 6) + snp, difference);
      for (let column = 0; column <= row; column++, at += 64) {
        v128.store(at, f32x4.mul(difference, v128.load(FACTORS + (column << 6) + snp)));
      }
    }
  }
}

/**
 * Moves the f64 frequencies of `rowCount` SNPs, a multiple of four, and adds to the samples' f32 sums with the new ones.
 * `products` has the lower triangle of qqᵀ, and `weights` room for eight columns.
 */
export function sweepRows(
  copies2: usize,
  copies1: usize,
  rowBytes: usize,
  rowCount: i32,
  frequencies: usize,
  clusters: i32,
  quads: i32,
  shares: usize,
  products: usize,
  weights: usize,
  sampleSums: usize,
): void {
  const pairs = (clusters * (clusters - 1)) >> 1;
  const quadBytes = (clusters - 1 + pairs) << 4;
  for (let row = 0; row < rowCount; row += BATCH_SNPS) {
    spreadFrequencies(frequencies, clusters);
    fillWeights(copies2, copies1, rowBytes, quads, shares, clusters, weights);
    sumOverSamples(weights, quads, shares, clusters, SNP_SUMS);
    sumOverSamples(weights + 64, quads, products, clusters + pairs, SNP_SUMS + (clusters << 4));
    moveFrequencies(frequencies, clusters);

    spreadFrequencies(frequencies, clusters);
    fillWeights(copies2, copies1, rowBytes, quads, shares, clusters, weights);
    fillFactors(clusters);
    addOverSnps(weights, quads, FACTORS, clusters - 1, sampleSums, quadBytes);
    const others = (clusters - 1) << 4;
    addOverSnps(weights + 64, quads, FACTORS + 4 * others, pairs, sampleSums + others, quadBytes);
    copies2 += BATCH_SNPS * rowBytes;
    copies1 += BATCH_SNPS * rowBytes;
    frequencies += BATCH_SNPS * (clusters << 3);
  }
}

/** Moves each sample's f64 shares, by its sums over all SNPs. These are laid out as `sweepRows` does, but as f64. */
export function moveShares(shares: usize, sampleCount: i32, clusters: i32, sampleSums: usize): void {
  const columns = clusters - 1 + ((clusters * (clusters - 1)) >> 1);
  for (let sample = 0; sample < sampleCount; sample++, shares += clusters << 3) {
    const own = sampleSums + (((sample >> 2) * columns * 4 + (sample & 3)) << 3);
    // As Σδ = 0, a constant on all of H changes nothing but lets it invert.
    const constant = 1 + entry(own, 4 * (columns - 1));
    for (let row = 0, at = clusters - 1; row < clusters; row++) {
      setEntry(SLOPES, row, row === 0 ? 0 : entry(own, 4 * (row - 1)));
      setCurvature(row, 0, clusters, constant);
      for (let column = 1; column <= row; column++)
        setCurvature(row, column, clusters, constant + entry(own, 4 * at++));
    }
    takeNewtonStep(shares, clusters, true);
  }
}

/** hᵍ·(1 − h)ʳ, which is at least the square of the bound. */
function chanceOfCalls(chances: usize, copies2: usize, copies1: usize): v128 {
  const h = v128.load(chances);
  const complement = v128.load(chances, 64);
  const of2 = f32x4.mul(f32x4.pmax(h, lookUp(WITHOUT_ONE, copies2)), f32x4.pmax(h, lookUp(WITHOUT_TWO, copies2)));
  const first = f32x4.pmax(complement, lookUp(WITHOUT_ONE, copies1));
  return f32x4.mul(of2, f32x4.mul(first, f32x4.pmax(complement, lookUp(WITHOUT_TWO, copies1))));
}

/** ℓ of `rowCount` SNPs, a multiple of four. The chances are multiplied, with their powers of 2 counted apart. */
export function sumLogChances(
  copies2: usize,
  copies1: usize,
  rowBytes: usize,
  rowCount: i32,
  frequencies: usize,
  clusters: i32,
  quads: i32,
  shares: usize,
): f64 {
  const fraction = i32x4.splat(0x7fffff);
  const one = f32x4.splat(1);
  let product = one;
  let powers: f64 = 0;
  for (let row = 0; row < rowCount; row += BATCH_SNPS, frequencies += BATCH_SNPS * (clusters << 3)) {
    spreadFrequencies(frequencies, clusters);
    let exponents = i32x4.splat(0);
    for (let quad = 0; quad < quads; quad++) {
      inline.always(fillChances(shares + quad * (clusters << 4), clusters));
      for (let snp = 0; snp < BATCH_SNPS; snp += 2) {
        const at = usize(row + snp) * rowBytes + quad;
        const first = inline.always(chanceOfCalls(CHANCES + (snp << 4), copies2 + at, copies1 + at));
        const next = at + rowBytes;
        const second = inline.always(chanceOfCalls(CHANCES + (snp << 4) + 16, copies2 + next, copies1 + next));
        product = f32x4.mul(product, f32x4.mul(first, second));
        exponents = i32x4.add(exponents, i32x4.shr_u(product, 23));
        product = v128.or(v128.and(product, fraction), one);
      }
    }
    v128.store(CHANCES, exponents);
    for (let lane = 0; lane < 16; lane += 4) powers += f64(load<i32>(CHANCES + lane) - 2 * 127 * quads);
  }
  v128.store(CHANCES, product);
  let rest: f64 = 1;
  for (let lane = 0; lane < 16; lane += 4) rest *= f64(load<f32>(CHANCES + lane));
  return powers * Math.LN2 + Math.log(rest);
}
