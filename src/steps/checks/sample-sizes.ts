/** Sample sizes as they are in the data: called alleles, which missing and haploid calls make fewer. */
import type { Check } from '../../core/checks.ts';
import type { AlleleCounts } from '../../core/genotypes/allele-counts.kernel.ts';
import { membersOf, type Populations } from '../../core/genotypes/populations.ts';
import { counted, firstFew, grouped } from '../../core/text/phrases.ts';
import type { Job } from '../../jobs/job.ts';

/** Nine diploids. Up to here 2pq is too low by over 5%. */
const FEW_ALLELES = 18;

const ON_HETEROZYGOSITY = {
  level: 'note',
  effect: 'There expected heterozygosity is too low by over 5%, unless it is corrected for sample size. FIS is not.',
} as const;

/** Two whole numbers for each population, to be added over blocks: its called alleles, and its SNPs with a call. */
export function sampleSizeSums(counts: readonly AlleleCounts[]): Float64Array {
  const sums = new Float64Array(counts.length * 2);
  for (const [population, { alleles }] of counts.entries()) addSizes(alleles, sums, population * 2);
  return sums;
}

/** Each population's mean number of alleles at the SNPs where it has a call. */
export function sampleSizesOf(sums: Float64Array): number[] {
  return Array.from(
    { length: sums.length / 2 },
    (_, population) => sums[population * 2] / sums[population * 2 + 1] || 0,
  );
}

export function checkSmallSamples(
  job: Job,
  populations: Populations,
  alleles: readonly number[],
  words: Pick<Check, 'level' | 'effect' | 'advice'> = ON_HETEROZYGOSITY,
): void {
  const members = membersOf(populations);
  const small = [...alleles.keys()]
    .filter((population) => alleles[population] <= FEW_ALLELES)
    .sort((a, b) => members[a].length - members[b].length)
    .map((population) => `${populations.names[population]} (${counted(members[population].length, 'sample')})`);
  if (small.length === 0) return;
  const subject = counted(small.length, 'population has', 'populations have');
  job.check({
    code: 'small-samples',
    seen: `${subject} on average no more than ${grouped(FEW_ALLELES)} called alleles at a SNP: ${firstFew(small, 5)}.`,
    ...words,
  });
}

/** A function of its own is optimised in a millisecond; as part of its caller it took fifty, several times over. */
function addSizes(alleles: Int32Array, sums: Float64Array, at: number): void {
  let total = 0;
  let snps = 0;
  for (let snp = 0; snp < alleles.length; snp++) {
    total += alleles[snp];
    snps += +(alleles[snp] > 0);
  }
  sums[at] = total;
  sums[at + 1] = snps;
}
