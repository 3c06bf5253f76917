// @ts-nocheck: AssemblyScript
// The squared correlation of two SNPs' genotypes. With x and y the copies of allele 2 in the n samples called at both,
//   r² = (n Σxy - Σx Σy)² / ((n Σx² - (Σx)²) (n Σy² - (Σy)²)).
// A haploid sample has x = 0 or 2, and half the weight.
import { haploids, openHaploids, sumHaploids, sumX, sumXX, sumXY, sumY, sumYY } from '../linkage/haploid-calls.as';
import { KEPT, OPEN, PLANE_BYTES } from './layout.as';

// The planes have a bit for each sample: whether it is called, is a homozygote, and is one of allele 2.
const CALLED = 0;
const HOMOZYGOUS = 8;
const OF_ALLELE2 = 16;
const EVEN_BITS: u64 = 0x5555555555555555;

let planes: usize = 0;
let snpBytes: usize = 0;
/** For each SNP three f64: its missing calls, Σ (x − 1) and the sum of squares about its mean. 0 with haploid calls. */
let totals: usize = 0;
/** The rows' padding passes for homozygotes of allele 1. */
let padding: f64 = 0;
let samples: f64 = 0;

/** Makes packed rows the SNPs that are compared. `marks` is their phase rows, or 0 without haploid calls. */
export function openPruning(rows: usize, marks: usize, rowBytes: usize, sampleCount: usize, target: usize): void {
  planes = target;
  snpBytes = (rowBytes >> 4) * PLANE_BYTES;
  padding = f64(rowBytes * 4 - sampleCount);
  samples = f64(sampleCount);
  totals = 0;
  openHaploids(rows, marks, rowBytes);
}

export function fillPruningPlanes(rows: usize, length: usize, target: usize): void {
  for (let at = rows; at < rows + length; at += 16, target += PLANE_BYTES) {
    const first = load<u64>(at);
    const second = load<u64>(at, 8);
    const low = (first & EVEN_BITS) | ((second & EVEN_BITS) << 1);
    const high = ((first >> 1) & EVEN_BITS) | (second & ~EVEN_BITS);
    store<u64>(target, ~(low & high), CALLED);
    store<u64>(target, ~low, HOMOZYGOUS);
    store<u64>(target, high & ~low, OF_ALLELE2);
  }
}

/** Lets most pairs be judged by `isSurelyBelow`. `target` has 24 bytes for each SNP. */
export function fillPruningTotals(first: i32, end: i32, target: usize): void {
  totals = target;
  for (let snp = first; snp < end; snp++) {
    let called: u64 = 0;
    let homs: u64 = 0;
    let twos: u64 = 0;
    for (let at = planes + snp * snpBytes, last = at + snpBytes; at < last; at += PLANE_BYTES) {
      called += popcnt(load<u64>(at, CALLED));
      homs += popcnt(load<u64>(at, HOMOZYGOUS));
      twos += popcnt(load<u64>(at, OF_ALLELE2));
    }
    const sum = 2 * f64(twos) - f64(homs) + padding;
    store<f64>(totals + 24 * snp, samples + padding - f64(called));
    store<f64>(totals + 24 * snp, sum, 8);
    store<f64>(totals + 24 * snp, f64(homs) - padding - (sum * sum) / (f64(called) - padding), 16);
  }
}

/**
 * Bounds r² with two of the seven counts. A call that the other SNP lacks moves Σ (x − 1) by at most 1. It lowers the sum
 * of squares by at most 4·n/(n − 1), and so by less than 5 where 6 or more calls are left.
 */
function isSurelyBelow(first: i32, second: i32, mostR2: f64): bool {
  if (!totals) return false;
  const xLacks = load<f64>(totals + 24 * first);
  const yLacks = load<f64>(totals + 24 * second);
  const xSquares = load<f64>(totals + 24 * first, 16) - 5 * yLacks;
  const ySquares = load<f64>(totals + 24 * second, 16) - 5 * xLacks;
  const fewest = samples - xLacks - yLacks;
  if (xSquares <= 0 || ySquares <= 0 || fewest < 6) return false;
  const x = load<f64>(totals + 24 * first, 8);
  const y = load<f64>(totals + 24 * second, 8);
  const doubt =
    (yLacks * abs(y) + xLacks * abs(x) + xLacks * yLacks + (abs(x * y) * min(xLacks, yLacks)) / fewest) / fewest;
  const room = sqrt(mostR2 * xSquares * ySquares) * (1 - 1e-9) - doubt;
  if (room <= 0) return false;

  let bothHoms: u64 = 0;
  let opposite: u64 = 0;
  let other = planes + second * snpBytes;
  for (let one = planes + first * snpBytes, end = one + snpBytes; one < end; one += PLANE_BYTES, other += PLANE_BYTES) {
    const both = load<u64>(one, HOMOZYGOUS) & load<u64>(other, HOMOZYGOUS);
    bothHoms += popcnt(both);
    opposite += popcnt(both & (load<u64>(one, OF_ALLELE2) ^ load<u64>(other, OF_ALLELE2)));
  }
  return abs(f64(i32(bothHoms - 2 * opposite)) - padding - (x * y) / fewest) < room;
}

/** NaN where a SNP does not vary. */
export function squaredCorrelation(first: i32, second: i32): f64 {
  let called: u64 = 0;
  let firstHoms: u64 = 0;
  let firstTwos: u64 = 0;
  let secondHoms: u64 = 0;
  let secondTwos: u64 = 0;
  let bothHoms: u64 = 0;
  let opposite: u64 = 0;
  let other = planes + second * snpBytes;
  const end = planes + (first + 1) * snpBytes;
  for (let one = end - snpBytes; one < end; one += PLANE_BYTES, other += PLANE_BYTES) {
    const xCalled = load<u64>(one, CALLED);
    const yCalled = load<u64>(other, CALLED);
    called += popcnt(xCalled & yCalled);
    const xHom = load<u64>(one, HOMOZYGOUS) & yCalled;
    const yHom = load<u64>(other, HOMOZYGOUS) & xCalled;
    const xTwo = load<u64>(one, OF_ALLELE2) & yCalled;
    const yTwo = load<u64>(other, OF_ALLELE2) & xCalled;
    firstHoms += popcnt(xHom);
    secondHoms += popcnt(yHom);
    firstTwos += popcnt(xTwo);
    secondTwos += popcnt(yTwo);
    bothHoms += popcnt(xHom & yHom);
    opposite += popcnt(xHom & yHom & (xTwo ^ yTwo));
  }
  let n = f64(i32(called)) - padding;
  let x = f64(i32(called - firstHoms + 2 * firstTwos));
  let y = f64(i32(called - secondHoms + 2 * secondTwos));
  let xx = x + f64(2 * i32(firstTwos));
  let yy = y + f64(2 * i32(secondTwos));
  // (x - 1) (y - 1) is 1 for like homozygotes, -1 for opposite ones and otherwise 0.
  let xy = f64(i32(bothHoms - 2 * opposite)) - padding + x + y - n;
  if (inline.always(sumHaploids(first, second))) {
    n -= haploids / 2;
    x -= sumX / 2;
    y -= sumY / 2;
    xx -= sumXX / 2;
    yy -= sumYY / 2;
    xy -= sumXY / 2;
  }
  const covariance = n * xy - x * y;
  return (covariance * covariance) / ((n * xx - x * x) * (n * yy - y * y));
}

function areLinked(first: i32, second: i32, mostR2: f64): bool {
  return !isSurelyBelow(first, second, mostR2) && squaredCorrelation(first, second) > mostR2;
}

/** Whether a kept SNP from `first` to `last` is correlated with `snp`. The nearest are likeliest, and are tried first. */
export function meetsKept(snp: i32, first: i32, last: i32, states: usize, mostR2: f64): bool {
  for (let left = snp - 1, right = snp + 1; left >= first || right <= last; left--, right++) {
    if (left >= first && load<u8>(states + left) === KEPT && areLinked(left, snp, mostR2)) return true;
    if (right <= last && load<u8>(states + right) === KEPT && areLinked(snp, right, mostR2)) return true;
  }
  return false;
}

/** Lists, as i32, the open SNPs from `first` to `last` that are correlated with `snp`, and returns their number. */
export function listOpenRivals(snp: i32, first: i32, last: i32, states: usize, mostR2: f64, list: usize): i32 {
  let listed = 0;
  for (let other = first; other <= last; other++) {
    if (load<u8>(states + other) === OPEN && areLinked(snp, other, mostR2)) {
      store<i32>(list + (listed++ << 2), other);
    }
  }
  return listed;
}
