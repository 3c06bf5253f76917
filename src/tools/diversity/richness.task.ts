/** Private alleles and allelic richness, in draws of equal size (El Mousadik & Petit 1996; Kalinowski 2004). */
import { type AlleleCounts, alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { chanceOfCopies } from '../../core/resampling/hypergeometric.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';

export interface RichnessSums {
  /** How many SNPs have each number of called alleles in the population that has fewest there, up to the largest size. */
  byFewest: Float64Array;
  /** For each population, over the SNPs called in all. */
  privateAlleles: Float64Array;
  /** For each size and population, the expected alleles in a draw, summed over the SNPs where all have so many. */
  alleles: Float64Array[];
  /** Likewise, those that are in no other population's draw. */
  ownAlleles: Float64Array[];
}

export function emptyRichness(populations: number, sizes: readonly number[]): RichnessSums {
  return {
    byFewest: new Float64Array(Math.max(...sizes) + 1),
    privateAlleles: new Float64Array(populations),
    alleles: sizes.map(() => new Float64Array(populations)),
    ownAlleles: sizes.map(() => new Float64Array(populations)),
  };
}

export function addRichness(total: RichnessSums, part: RichnessSums): void {
  addCounts(total.byFewest, part.byFewest);
  addCounts(total.privateAlleles, part.privateAlleles);
  for (const [size, alleles] of part.alleles.entries()) addCounts(total.alleles[size], alleles);
  for (const [size, alleles] of part.ownAlleles.entries()) addCounts(total.ownAlleles[size], alleles);
}

const [NOWHERE, SHARED] = [-1, -2];

/** By the size of the draw and then the number of called alleles. */
const knownAbsences: Float64Array[][] = [];

/** For each number of copies among so many alleles, the chance that a draw has none. */
function absences(size: number, alleles: number): Float64Array {
  knownAbsences[size] ??= [];
  knownAbsences[size][alleles] ??= Float64Array.from({ length: alleles + 1 }, (_, copies) =>
    copies > 0 ? chanceOfCopies(alleles, copies, size, 0) : 1,
  );
  return knownAbsences[size][alleles];
}

/** Adds one allele of a SNP: the chance that each population's draw has it, and that no other's has. */
function addAllele(absent: Float64Array, present: Float64Array, own: Float64Array): void {
  let inNoOther = 1;
  let certain = 0;
  for (let at = 0; at < absent.length; at++) {
    present[at] += 1 - absent[at];
    if (absent[at] > 0) inNoOther *= absent[at];
    else certain++;
  }
  for (let at = 0; at < absent.length && certain < 2; at++) {
    if (absent[at] === 0) own[at] += inNoOther;
    else if (certain === 0) own[at] += ((1 - absent[at]) * inNoOther) / absent[at];
  }
}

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
  const [absent1, absent2] = [new Float64Array(counts.length), new Float64Array(counts.length)];
  for (const [index, size] of sizes.entries()) {
    for (let snp = 0; snp < snpCount; snp++) {
      if (fewest[snp] < size) continue;
      for (let at = 0; at < counts.length; at++) {
        const { alleles, copies2 } = counts[at];
        const chances = absences(size, alleles[snp]);
        absent1[at] = chances[alleles[snp] - copies2[snp]];
        absent2[at] = chances[copies2[snp]];
      }
      addAllele(absent1, sums.alleles[index], sums.ownAlleles[index]);
      addAllele(absent2, sums.alleles[index], sums.ownAlleles[index]);
    }
    // The next size is used only where no SNP allows this one.
    if (sums.alleles[index][0] > 0) break;
  }
  return sums;
}

export default defineScan('richness', ({ members, sizes }: { members: number[][]; sizes: number[] }) => {
  const countAlleles = alleleCounter(members);
  return (block) => richnessOf(countAlleles(block), sizes);
});
