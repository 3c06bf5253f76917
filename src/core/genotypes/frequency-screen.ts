/** Sums that show whether the allele counts are those of a random sample of alleles: see steps/checks/frequencies.ts. */
import type { AlleleCounts } from './allele-counts.kernel.ts';

/** Over all populations together. Each population's heterozygotes, seen and then expected, follow. */
export const [SEGREGATING, SINGLETONS, EXPECTED_SINGLETONS, BY_POPULATION] = [0, 1, 2, 3];

const harmonic = [0, 0];

/** a₁ = Σ 1/i for i < n: what a neutral site's chance to segregate among n alleles grows with (Watterson 1975). */
export function harmonicBelow(n: number): number {
  while (harmonic.length <= n) harmonic.push(harmonic[harmonic.length - 1] + 1 / (harmonic.length - 1));
  return harmonic[n];
}

export function emptyScreen(populations: number): Float64Array {
  return new Float64Array(BY_POPULATION + 2 * populations);
}

export function screenOf(counts: readonly AlleleCounts[]): Float64Array {
  const sums = emptyScreen(counts.length);
  const [allAlleles, allCopies] = [new Int32Array(counts[0].snpCount), new Int32Array(counts[0].snpCount)];
  for (const [population, { alleles, copies2, diploids, heterozygotes }] of counts.entries()) {
    let seen = 0;
    let expected = 0;
    for (let snp = 0; snp < alleles.length; snp++) {
      const n = alleles[snp];
      const k = copies2[snp];
      allAlleles[snp] += n;
      allCopies[snp] += k;
      seen += heterozygotes[snp];
      if (n > 1) expected += (diploids[snp] * 2 * k * (n - k)) / (n * (n - 1));
    }
    sums.set([seen, expected], BY_POPULATION + 2 * population);
  }
  for (let snp = 0; snp < allAlleles.length; snp++) {
    const n = allAlleles[snp];
    const minor = Math.min(allCopies[snp], n - allCopies[snp]);
    if (minor === 0 || n < 4) continue;
    sums[SEGREGATING]++;
    sums[SINGLETONS] += Number(minor === 1);
    sums[EXPECTED_SINGLETONS] += n / (n - 1) / harmonicBelow(n);
  }
  return sums;
}
