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
/** The rows' padding passes for homozygotes of allele 1. */
let padding: f64 = 0;

/** Makes packed rows the SNPs that are compared. `marks` is their phase rows, or 0 without haploid calls. */
export function openPruning(rows: usize, marks: usize, rowBytes: usize, sampleCount: usize, target: usize): void {
  planes = target;
  snpBytes = (rowBytes >> 4) * PLANE_BYTES;
  padding = f64(rowBytes * 4 - sampleCount);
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

/** Whether a kept SNP from `first` to `last` is correlated with `snp`. The nearest are likeliest, and are tried first. */
export function meetsKept(snp: i32, first: i32, last: i32, states: usize, mostR2: f64): bool {
  for (let left = snp - 1, right = snp + 1; left >= first || right <= last; left--, right++) {
    if (left >= first && load<u8>(states + left) === KEPT && squaredCorrelation(left, snp) > mostR2) return true;
    if (right <= last && load<u8>(states + right) === KEPT && squaredCorrelation(snp, right) > mostR2) return true;
  }
  return false;
}

/** Lists, as i32, the open SNPs from `first` to `last` that are correlated with `snp`, and returns their number. */
export function listOpenRivals(snp: i32, first: i32, last: i32, states: usize, mostR2: f64, list: usize): i32 {
  let listed = 0;
  for (let other = first; other <= last; other++) {
    if (load<u8>(states + other) === OPEN && squaredCorrelation(snp, other) > mostR2) {
      store<i32>(list + (listed++ << 2), other);
    }
  }
  return listed;
}
