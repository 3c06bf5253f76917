// @ts-nocheck: AssemblyScript
// The pair table takes a haploid call for a homozygote, with two haplotypes. These sums let half of that be taken off.

const LOW_BITS: u64 = 0x5555555555555555;

let calls: usize = 0;
let marks: usize = 0;
let rowBytes: usize = 0;

// Over the samples that are called at both SNPs of the last pair and haploid at either, with x and y their codes.
export let haploids: f64 = 0;
export let sumX: f64 = 0;
export let sumY: f64 = 0;
export let sumXX: f64 = 0;
export let sumYY: f64 = 0;
export let sumXY: f64 = 0;

/** `phase` is 0 where the run has no haploid call. */
export function openHaploids(rows: usize, phase: usize, bytes: usize): void {
  calls = rows;
  marks = phase;
  rowBytes = bytes;
}

/** Returns false, and sums nothing, where the run has no haploid call. */
export function sumHaploids(first: i32, second: i32): bool {
  if (marks === 0) return false;
  sumPair(first * rowBytes, second * rowBytes);
  return true;
}

function sumPair(first: usize, second: usize): void {
  let samples: u64 = 0;
  let firstHets: u64 = 0;
  let firstHoms: u64 = 0;
  let secondHets: u64 = 0;
  let secondHoms: u64 = 0;
  let halfProducts: u64 = 0;
  for (let at: usize = 0; at < rowBytes; at += 8) {
    const x = load<u64>(calls + first + at);
    const y = load<u64>(calls + second + at);
    const one = load<u64>(marks + first + at);
    const other = load<u64>(marks + second + at);
    const chosen = ((one & (one >> 1)) | (other & (other >> 1))) & ~(x & (x >> 1)) & ~(y & (y >> 1)) & LOW_BITS;
    const xHom = (x >> 1) & chosen;
    const yHom = (y >> 1) & chosen;
    samples += popcnt(chosen);
    firstHoms += popcnt(xHom);
    secondHoms += popcnt(yHom);
    halfProducts += 2 * popcnt(xHom & yHom);
    if (((x | y) & chosen) === 0) continue;
    firstHets += popcnt(x & chosen);
    secondHets += popcnt(y & chosen);
    halfProducts += popcnt((xHom & y) | (yHom & x));
  }
  haploids = f64(samples);
  sumX = f64(firstHets + 2 * firstHoms);
  sumY = f64(secondHets + 2 * secondHoms);
  sumXX = f64(firstHets + 4 * firstHoms);
  sumYY = f64(secondHets + 4 * secondHoms);
  sumXY = 2 * f64(halfProducts);
}
