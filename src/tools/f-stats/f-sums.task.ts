/**
 * f3, f4 and D (Patterson et al. 2012), over the SNPs called in all the populations named. With frequencies a to d:
 *
 *     f3(C; A, B) = mean of (c−a)(c−b) − c(1−c)/(n − 1), where C has n called alleles
 *     f4(A, B; C, D) = mean of (a−b)(c−d)
 *     D = Σ(a−b)(c−d) / Σ(a+b−2ab)(c+d−2cd)
 *
 * An inbred target has Hs/2 − c(1−c) in place of the last term of f3, with Hs between its individuals.
 */
import { bisectRight } from 'd3-array';
import { type AlleleCounts, alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { screenOf } from '../../core/genotypes/frequency-screen.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { betweenIndividuals } from '../../steps/pair-terms/method.ts';

/** The sums of one statistic over one block. Only D has a denominator of its own. */
export const SUM = { snps: 0, numerator: 1, denominator: 2 };
export const SUM_COUNT = 3;

/** One population at each SNP. NaN marks too few calls, and so spreads to every term that needs them. */
interface Frequencies {
  p: Float64Array;
  /** What sampling alone adds to (c−a)(c−b). */
  noise: Float64Array;
}

function frequenciesOf(
  { alleles, copies2, diploids, heterozygotes, snpCount }: AlleleCounts,
  isInbred: boolean,
): Frequencies {
  const [p, noise] = [new Float64Array(snpCount), new Float64Array(snpCount)];
  for (let snp = 0; snp < snpCount; snp++) {
    p[snp] = copies2[snp] / alleles[snp];
    const pq = p[snp] * (1 - p[snp]);
    noise[snp] = isInbred
      ? betweenIndividuals(alleles[snp], copies2[snp], diploids[snp], heterozygotes[snp]) / 2 - pq
      : pq / (alleles[snp] - 1);
  }
  return { p, noise };
}

/** Adds the rows from `first` up to `end` to the sums at `at`. */
type Summer = (populations: readonly Frequencies[], first: number, end: number, sums: Float64Array, at: number) => void;

const sumF3: Summer = ([{ p: c, noise }, { p: a }, { p: b }], first, end, sums, at) => {
  let snps = 0;
  let total = 0;
  for (let snp = first; snp < end; snp++) {
    const term = (c[snp] - a[snp]) * (c[snp] - b[snp]) - noise[snp];
    if (Number.isNaN(term)) continue;
    snps++;
    total += term;
  }
  sums[at + SUM.snps] += snps;
  sums[at + SUM.numerator] += total;
};

const sumF4: Summer = ([{ p: a }, { p: b }, { p: c }, { p: d }], first, end, sums, at) => {
  let snps = 0;
  let total = 0;
  let differing = 0;
  for (let snp = first; snp < end; snp++) {
    const term = (a[snp] - b[snp]) * (c[snp] - d[snp]);
    if (Number.isNaN(term)) continue;
    snps++;
    total += term;
    differing += (a[snp] + b[snp] - 2 * a[snp] * b[snp]) * (c[snp] + d[snp] - 2 * c[snp] * d[snp]);
  }
  sums[at + SUM.snps] += snps;
  sums[at + SUM.numerator] += total;
  sums[at + SUM.denominator] += differing;
};

export interface FSumsSetup {
  members: number[][];
  /** Three indexes into `members` for an f3, the target first, and four for an f4. */
  tests: number[][];
  /** Indexes into `members`. */
  inbred: number[];
  starts: number[];
  firstSnps: number[];
}

export interface FSums {
  /** The jackknife's first block that has a SNP of the chunk. */
  firstBlock: number;
  /** By block from that one on, and then by test. */
  sums: Float64Array;
  screen: Float64Array;
}

export default defineScan('f-sums', ({ members, tests, inbred, starts, firstSnps }: FSumsSetup) => {
  const countAlleles = alleleCounter(members);
  return (block, chunkIndex): FSums => {
    const counts = countAlleles(block);
    const frequencies = counts.map((own, at) => frequenciesOf(own, inbred.includes(at)));
    const [firstSnp, rowCount] = [firstSnps[chunkIndex], block.snps.length];
    const [firstBlock, endBlock] = [bisectRight(starts, firstSnp) - 1, bisectRight(starts, firstSnp + rowCount - 1)];
    const cuts = [0, ...starts.slice(firstBlock + 1, endBlock).map((start) => start - firstSnp), rowCount];
    const sums = new Float64Array((endBlock - firstBlock) * tests.length * SUM_COUNT);
    tests.forEach((test, index) => {
      const [populations, sum] = [test.map((population) => frequencies[population]), test.length === 3 ? sumF3 : sumF4];
      for (let part = 0; part + 1 < cuts.length; part++) {
        sum(populations, cuts[part], cuts[part + 1], sums, (part * tests.length + index) * SUM_COUNT);
      }
    });
    return { firstBlock, sums, screen: screenOf(counts) };
  };
});
