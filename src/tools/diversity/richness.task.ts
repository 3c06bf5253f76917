/** Private alleles, and allelic richness by rarefaction (El Mousadik & Petit 1996). */
import { type AlleleCounts, alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { chanceOfBoth } from '../../core/resampling/hypergeometric.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';

export interface RichnessSums {
  /** How many SNPs have each number of called alleles in the population that has fewest there, up to the largest size. */
  byFewest: Float64Array;
  /** For each population, over the SNPs called in all. */
  privateAlleles: Float64Array;
  /** For each size and population, the expected alleles in a draw, summed over the SNPs where all have so many. */
  alleles: Float64Array[];
}

export function emptyRichness(populations: number, sizes: readonly number[]): RichnessSums {
  return {
    byFewest: new Float64Array(Math.max(...sizes) + 1),
    privateAlleles: new Float64Array(populations),
    alleles: sizes.map(() => new Float64Array(populations)),
  };
}

export function addRichness(total: RichnessSums, part: RichnessSums): void {
  addCounts(total.byFewest, part.byFewest);
  addCounts(total.privateAlleles, part.privateAlleles);
  for (const [size, alleles] of part.alleles.entries()) addCounts(total.alleles[size], alleles);
}

const [NOWHERE, SHARED] = [-1, -2];

export function richnessOf(counts: readonly AlleleCounts[], sizes: readonly number[]): RichnessSums {
  const sums = emptyRichness(counts.length, sizes);
  const { snpCount } = counts[0];
  const fewest = new Int32Array(snpCount).fill(sums.byFewest.length - 1);
  /** For each SNP's two alleles, the one population that has it. */
  const holders = new Int32Array(2 * snpCount).fill(NOWHERE);
  for (const [population, { alleles, copies2 }] of counts.entries()) {
    for (let snp = 0; snp < snpCount; snp++) {
      fewest[snp] = Math.min(fewest[snp], alleles[snp]);
      if (copies2[snp] < alleles[snp]) holders[2 * snp] = holders[2 * snp] === NOWHERE ? population : SHARED;
      if (copies2[snp] > 0) holders[2 * snp + 1] = holders[2 * snp + 1] === NOWHERE ? population : SHARED;
    }
  }
  for (let snp = 0; snp < snpCount; snp++) sums.byFewest[fewest[snp]]++;
  for (let at = 0; at < holders.length; at++)
    if (fewest[at >> 1] > 0 && holders[at] >= 0) sums.privateAlleles[holders[at]]++;
  for (const [index, size] of sizes.entries()) {
    for (const [population, { alleles, copies2 }] of counts.entries()) {
      let total = 0;
      for (let snp = 0; snp < snpCount; snp++)
        if (fewest[snp] >= size) total += 1 + chanceOfBoth(alleles[snp], copies2[snp], size);
      sums.alleles[index][population] = total;
    }
  }
  return sums;
}

export default defineScan('richness', ({ members, sizes }: { members: number[][]; sizes: number[] }) => {
  const countAlleles = alleleCounter(members);
  return (block) => richnessOf(countAlleles(block), sizes);
});
