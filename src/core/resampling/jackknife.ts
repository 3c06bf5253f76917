/** The one block jackknife, for a ratio of sums over blocks of unequal size (Busing, Meijer & van der Leeden 1999). */

export interface Estimate {
  value: number;
  /** NaN with too few blocks. */
  se: number;
  snps: number;
  /** Those that hold a SNP. */
  blocks: number;
  /** As many equal ones would be worth as much: 1 / Σw², for shares w of the SNPs. */
  effectiveBlocks: number;
}

export const FEWEST_BLOCKS = 5;

/**
 * Each argument has a number for every block. With θⱼ the ratio without block j, and hⱼ all SNPs over its own:
 * θJ = B·θ − Σ(1 − 1/hⱼ)·θⱼ, and SE² is the mean of (hⱼθ − (hⱼ−1)θⱼ − θJ)² / (hⱼ−1).
 */
export function blockJackknife(numerators: Float64Array, denominators: Float64Array, weights: Float64Array): Estimate {
  let [numerator, denominator, snps, blocks, squares] = [0, 0, 0, 0, 0];
  for (let block = 0; block < weights.length; block++) {
    numerator += numerators[block];
    denominator += denominators[block];
    snps += weights[block];
    squares += weights[block] ** 2;
    blocks += Number(weights[block] > 0);
  }
  const whole = numerator / denominator;
  const plain = { value: whole, se: Number.NaN, snps, blocks, effectiveBlocks: snps ** 2 / squares };
  if (blocks < FEWEST_BLOCKS) return plain;

  /** θ − θⱼ. Working with these keeps the digits that B·θ − Σ… would cancel. */
  const shift = (block: number): number =>
    whole - (numerator - numerators[block]) / (denominator - denominators[block]);
  let bias = 0;
  for (let block = 0; block < weights.length; block++) bias += (1 - weights[block] / snps) * shift(block);
  let variance = 0;
  for (let block = 0; block < weights.length; block++) {
    const others = snps / weights[block] - 1;
    if (weights[block] > 0) variance += (others * shift(block) - bias) ** 2 / others / blocks;
  }
  // One block can hold all of the denominator.
  return Number.isFinite(variance) ? { ...plain, value: whole + bias, se: Math.sqrt(variance) } : plain;
}
