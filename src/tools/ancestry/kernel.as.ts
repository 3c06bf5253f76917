// @ts-nocheck: AssemblyScript
// The likelihood of the admixture model, and a sweep of block relaxation. With h = Σ q·p the chance of allele 2, each of
// a call's two alleles has x = h if it is allele 2 and x = h − 1 if it is allele 1, and
//
//     ℓ = Σ ln |x|      s = Σ 1/x      w = Σ 1/x²
//
// A SNP's slopes and curvatures are Σ s·q and Σ w·qqᵀ over samples. A sample's are Σ s·d and Σ w·ddᵀ over SNPs, where d
// is each cluster's p less the first's. One byte of alleles is four samples in four f32 lanes: a quad. Every array over
// samples has, quad after quad, a SIMD word for each of its columns. Four SNPs are taken at a time, which makes both
// sums products of small matrices; their frequencies are a SIMD word for each cluster.

import { ABSENT_POWER, BATCH_SNPS, BOUND, MOST_CLUSTERS } from './layout.as';
import { CURVATURES, entry, SLOPES, setEntry, takeNewtonStep } from './newton-step.as';

const MOST_COLUMNS = (MOST_CLUSTERS * (MOST_CLUSTERS + 3)) / 2 + 2;
/** For each byte, x − h of its four alleles. */
const OFFSETS = memory.data(256 * 16, 16);
/** For each column, an f32 for each of the four SNPs: their sums over samples, and then their factors for the samples' sums. */
const COLUMNS = memory.data(MOST_COLUMNS * 16, 16);
/** The four SNPs' H in full, with the diagonal inverted, and their moves. */
const SQUARE = memory.data(MOST_CLUSTERS * MOST_CLUSTERS * 16, 16);
const MOVES = memory.data(MOST_CLUSTERS * 16, 16);
/** The product of all |x| so far, as a fraction in each lane and a sum of powers of 2. */
const FRACTIONS = memory.data(32, 16);
let powers: f64 = 0;

/** A step is solved well enough when a round changes it by less than this share. */
const SETTLED: f32 = 0.1;
const MOST_ROUNDS = 30;

export function openLikelihood(): void {
  for (let at = 0; at < 1024; at++) {
    const allele = ((at >> 2) >> ((at & 3) << 1)) & 3;
    store<f32>(OFFSETS + (at << 2), allele === 0 ? f32(1 << ABSENT_POWER) : f32(allele - 2));
  }
  v128.store(FRACTIONS, f32x4.splat(1));
  powers = 0;
}

/** Of the rows since `openLikelihood`. Each allele that is absent has added the logarithm of its offset. */
export function sumOfLogs(): f64 {
  let rest: f64 = 1;
  for (let lane = 0; lane < 16; lane += 4) rest *= f64(load<f32>(FRACTIONS + lane));
  return powers * Math.LN2 + Math.log(rest);
}

function plusProduct(sum: v128, one: v128, other: v128): v128 {
  return f32x4.add(sum, f32x4.mul(one, other));
}

function offsetsAt(byte: usize): v128 {
  return v128.load(OFFSETS + (usize(load<u8>(byte)) << 4));
}

/** Stores s and w, and returns the product of the two x. */
function weighCalls(h: v128, firsts: usize, seconds: usize, weights: usize, one: v128): v128 {
  const x = f32x4.add(h, offsetsAt(firsts));
  const y = f32x4.add(h, offsetsAt(seconds));
  const both = f32x4.mul(x, y);
  const inverse = f32x4.div(one, both);
  const s = f32x4.mul(f32x4.add(x, y), inverse);
  v128.store(weights, s);
  v128.store(weights, f32x4.sub(f32x4.mul(s, s), f32x4.add(inverse, inverse)), 64);
  return both;
}

/** For each quad, s at the four SNPs and then w. With `scored`, the calls count towards the likelihood. */
function fillWeights(
  firsts: usize,
  seconds: usize,
  rowBytes: usize,
  quads: i32,
  shares: usize,
  frequencies: usize,
  clusters: i32,
  weights: usize,
  scored: bool,
): void {
  // Loaded, since V8 would build a constant anew in each round.
  v128.store(FRACTIONS, f32x4.splat(1), 16);
  const one = v128.load(FRACTIONS, 16);
  let fractions = v128.load(FRACTIONS);
  let exponents = i32x4.splat(0);
  for (const last = firsts + quads; firsts < last; firsts++, seconds++, weights += 128) {
    let q = v128.load(shares);
    let h0 = f32x4.mul(q, v128.load32_splat(frequencies));
    let h1 = f32x4.mul(q, v128.load32_splat(frequencies, 4));
    let h2 = f32x4.mul(q, v128.load32_splat(frequencies, 8));
    let h3 = f32x4.mul(q, v128.load32_splat(frequencies, 12));
    shares += 16;
    for (let at = frequencies + 16, end = frequencies + (clusters << 4); at < end; at += 16, shares += 16) {
      q = v128.load(shares);
      h0 = plusProduct(h0, q, v128.load32_splat(at));
      h1 = plusProduct(h1, q, v128.load32_splat(at, 4));
      h2 = plusProduct(h2, q, v128.load32_splat(at, 8));
      h3 = plusProduct(h3, q, v128.load32_splat(at, 12));
    }
    h0 = inline.always(weighCalls(h0, firsts, seconds, weights, one));
    h1 = inline.always(weighCalls(h1, firsts + rowBytes, seconds + rowBytes, weights + 16, one));
    h2 = inline.always(weighCalls(h2, firsts + 2 * rowBytes, seconds + 2 * rowBytes, weights + 32, one));
    h3 = inline.always(weighCalls(h3, firsts + 3 * rowBytes, seconds + 3 * rowBytes, weights + 48, one));
    if (!scored) continue;
    fractions = i32x4.shl(f32x4.mul(fractions, f32x4.mul(h0, h1)), 1);
    exponents = i32x4.add(exponents, i32x4.shr_u(fractions, 24));
    fractions = v128.or(i32x4.shr_u(i32x4.shl(fractions, 8), 9), one);
    fractions = i32x4.shl(f32x4.mul(fractions, f32x4.mul(h2, h3)), 1);
    exponents = i32x4.add(exponents, i32x4.shr_u(fractions, 24));
    fractions = v128.or(i32x4.shr_u(i32x4.shl(fractions, 8), 9), one);
  }
  if (!scored) return;
  v128.store(FRACTIONS, fractions);
  v128.store(FRACTIONS, exponents, 16);
  for (let lane = 16; lane < 32; lane += 4) powers += f64(load<i32>(FRACTIONS + lane) - 2 * 127 * quads);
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
    for (let at = factors, to = sums, end = factors + (count << 4); at < end; at += 16, to += 16) {
      const first = plusProduct(f32x4.mul(w0, v128.load32_splat(at)), w1, v128.load32_splat(at, 4));
      const second = plusProduct(f32x4.mul(w2, v128.load32_splat(at, 8)), w3, v128.load32_splat(at, 12));
      v128.store(to, f32x4.add(v128.load(to), f32x4.add(first, second)));
    }
  }
}

/**
 * A Newton step for the four SNPs at once, solved cluster by cluster in rounds. A move t towards 0 or 1 at a distance r
 * is cut to t·r / (r + |t|). That is exact for a rare allele, whose frequency would else overshoot and be slow to return.
 */
function moveFrequencies(frequencies: usize, clusters: i32): void {
  const width = clusters << 4;
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  const lowest = f32x4.splat(f32(BOUND));
  const highest = f32x4.sub(one, lowest);
  for (let row = 0, at = COLUMNS + width; row < width; row += 16, at += 16) {
    for (let column = 0; column < row; column += 16, at += 16) {
      v128.store(SQUARE + row * clusters + column, v128.load(at));
      v128.store(SQUARE + column * clusters + row, v128.load(at));
    }
    v128.store(SQUARE + row * clusters + row, f32x4.div(one, f32x4.add(v128.load(at), f32x4.mul(lowest, lowest))));
    v128.store(MOVES + row, zero);
  }
  for (let round = 0; round < MOST_ROUNDS; round++) {
    let changed = zero;
    let moved = zero;
    for (let row = 0, line = SQUARE; row < width; row += 16, line += width) {
      let slope = v128.load(COLUMNS + row);
      for (let at = row + 16; at < width; at += 16)
        slope = f32x4.sub(slope, f32x4.mul(v128.load(line + at), v128.load(MOVES + at)));
      for (let at = 0; at < row; at += 16)
        slope = f32x4.sub(slope, f32x4.mul(v128.load(line + at), v128.load(MOVES + at)));
      const step = f32x4.mul(slope, v128.load(line + row));
      const p = v128.load(frequencies + row);
      const room = v128.bitselect(p, f32x4.sub(one, p), f32x4.lt(step, zero));
      const cut = f32x4.div(f32x4.mul(step, room), f32x4.add(room, f32x4.abs(step)));
      const move = f32x4.pmin(f32x4.pmax(cut, f32x4.sub(lowest, p)), f32x4.sub(highest, p));
      changed = f32x4.add(changed, f32x4.abs(f32x4.sub(move, v128.load(MOVES + row))));
      moved = f32x4.add(moved, f32x4.abs(move));
      v128.store(MOVES + row, move);
    }
    if (!v128.any_true(f32x4.gt(changed, plusProduct(lowest, moved, f32x4.splat(SETTLED))))) break;
  }
  for (let row = 0; row < width; row += 16) {
    v128.store(frequencies + row, f32x4.add(v128.load(frequencies + row), v128.load(MOVES + row)));
  }
}

/** d for each cluster but the first, and then the lower triangle of ddᵀ. */
function fillFactors(frequencies: usize, clusters: i32): void {
  const width = (clusters - 1) << 4;
  for (let row = 0, at = COLUMNS + width; row < width; row += 16) {
    const difference = f32x4.sub(v128.load(frequencies + row, 16), v128.load(frequencies));
    v128.store(COLUMNS + row, difference);
    for (let column = 0; column <= row; column += 16, at += 16)
      v128.store(at, f32x4.mul(difference, v128.load(COLUMNS + column)));
  }
}

/**
 * Moves the frequencies of `rowCount` SNPs, a multiple of four, and adds to the likelihood and to the samples' sums with
 * the new ones. `products` has the lower triangle of qqᵀ, or is 0 for the likelihood alone.
 * `weights` has room for eight columns.
 */
export function sweepRows(
  firsts: usize,
  seconds: usize,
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
  const others = (clusters - 1) << 4;
  for (let row = 0; row < rowCount; row += BATCH_SNPS, frequencies += clusters << 4) {
    const at = usize(row) * rowBytes;
    if (products) {
      fillWeights(firsts + at, seconds + at, rowBytes, quads, shares, frequencies, clusters, weights, false);
      sumOverSamples(weights, quads, shares, clusters, COLUMNS);
      sumOverSamples(weights + 64, quads, products, clusters + pairs, COLUMNS + (clusters << 4));
      moveFrequencies(frequencies, clusters);
    }
    fillWeights(firsts + at, seconds + at, rowBytes, quads, shares, frequencies, clusters, weights, true);
    if (!products) continue;
    fillFactors(frequencies, clusters);
    addOverSnps(weights, quads, COLUMNS, clusters - 1, sampleSums, others + (pairs << 4));
    addOverSnps(weights + 64, quads, COLUMNS + others, pairs, sampleSums + others, others + (pairs << 4));
  }
}

function setCurvature(row: i32, column: i32, clusters: i32, value: f64): void {
  setEntry(CURVATURES, row * clusters + column, value);
  setEntry(CURVATURES, column * clusters + row, value);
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
