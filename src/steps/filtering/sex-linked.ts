/** SNPs on sex chromosomes, told by how their calls differ between the sexes (Robledo-Ruiz et al. 2023). */

import type { AlleleCounts } from '../../core/genotypes/allele-counts.kernel.ts';
import { sampleTable } from '../../core/genotypes/sample-table.ts';
import { chanceOfCopies } from '../../core/resampling/hypergeometric.ts';
import { qValues } from '../../core/resampling/permutation.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';

/** With fewer of either sex, hardly anything can be found. */
export const FEWEST_OF_A_SEX = 15;
/** An X-linked SNP with 40% of females heterozygous has p = 0.0001 at 30 of each, as the FDR asks, but 0.008 at 18. */
export const ENOUGH_OF_A_SEX = 30;
export const SEX_FDR = 0.01;
/** The call rate up to which a sex is taken to lack a marker. */
const ABSENT = 0.1;

/** The last two are X-linked SNPs and gametologs under XY, and gametologs and Z-linked SNPs under ZW. */
export const SEX_CLASSES = ['autosomal', 'y-linked', 'w-linked', 'sex-biased', 'female-het', 'male-het'] as const;
export type SexClass = (typeof SEX_CLASSES)[number];

/** For each SNP: the p-values of the two tests, and each sex's call rate and heterozygosity. */
export type SexTests = Record<
  'pCalled' | 'pHet' | 'femaleCalled' | 'maleCalled' | 'femaleHet' | 'maleHet',
  Float64Array
>;

export interface SexLinkage {
  /** For each SNP, its place in SEX_CLASSES. */
  classes: Uint8Array;
  counts: Record<SexClass, number>;
  /** Only markers that one sex lacks tell it. */
  system?: 'XY' | 'ZW';
}

/** The females and the males; undefined unless there are both. */
export function sexGroups(dataset: Dataset): number[][] | undefined {
  const sexes = sampleTable(dataset).sex();
  const groups = ['female', 'male'].map((sex) => [...sexes.keys()].filter((sample) => sexes[sample] === sex));
  return groups.every(({ length }) => length > 0) ? groups : undefined;
}

/** Fisher's exact test, two-sided, of `some1` in `all1` against `some2` in `all2`. */
export function fisherP(some1: number, all1: number, some2: number, all2: number): number {
  const [all, some] = [all1 + all2, some1 + some2];
  if (some === 0 || some === all) return 1;
  const seen = chanceOfCopies(all, some, all1, some1) * (1 + 1e-7);
  const mode = Math.floor(((all1 + 1) * (some + 1)) / (all + 2));
  const peak = chanceOfCopies(all, some, all1, mode);
  if (peak <= seen) return 1;
  let total = 0;
  for (let count = mode, chance = peak; chance > seen * 1e-12; count++) {
    chance *= ((some - count) * (all1 - count)) / ((count + 1) * (all2 - some + count + 1));
    if (chance <= seen) total += chance;
  }
  for (let count = mode, chance = peak; chance > seen * 1e-12; count--) {
    chance *= (count * (all2 - some + count)) / ((some - count + 1) * (all1 - count + 1));
    if (chance <= seen) total += chance;
  }
  return Math.min(1, total);
}

/** A haploid call is no heterozygote, so a male's single X counts however it was written. */
export function sexTests([females, males]: readonly AlleleCounts[]): SexTests {
  const column = (of: (snp: number) => number): Float64Array =>
    new Float64Array(females.snpCount).map((_, snp) => of(snp));
  return {
    pCalled: column((snp) => fisherP(females.called[snp], females.samples, males.called[snp], males.samples)),
    pHet: column((snp) =>
      fisherP(females.heterozygotes[snp], females.called[snp], males.heterozygotes[snp], males.called[snp]),
    ),
    femaleCalled: column((snp) => females.called[snp] / females.samples),
    maleCalled: column((snp) => males.called[snp] / males.samples),
    femaleHet: column((snp) => females.heterozygotes[snp] / females.called[snp]),
    maleHet: column((snp) => males.heterozygotes[snp] / males.called[snp]),
  };
}

/** Takes the tests of all SNPs together. Those whose call rates do not differ are tested for heterozygosity. */
export function sexLinkage({ pCalled, pHet, femaleCalled, maleCalled, femaleHet, maleHet }: SexTests): SexLinkage {
  const qCalled = qValues(pCalled);
  const qHet = qValues(pHet.map((p, snp) => (qCalled[snp] <= SEX_FDR ? Number.NaN : p)));
  const classOf = (snp: number): SexClass => {
    if (qHet[snp] <= SEX_FDR) return femaleHet[snp] > maleHet[snp] ? 'female-het' : 'male-het';
    if (qCalled[snp] > SEX_FDR) return 'autosomal';
    if (Math.min(femaleCalled[snp], maleCalled[snp]) > ABSENT) return 'sex-biased';
    return femaleCalled[snp] < maleCalled[snp] ? 'y-linked' : 'w-linked';
  };
  const classes = new Uint8Array(pCalled.length).map((_, snp) => SEX_CLASSES.indexOf(classOf(snp)));
  const counts = Object.fromEntries(SEX_CLASSES.map((name) => [name, 0])) as SexLinkage['counts'];
  for (const each of classes) counts[SEX_CLASSES[each]]++;
  const lead = counts['y-linked'] - counts['w-linked'];
  return { classes, counts, system: lead === 0 ? undefined : lead > 0 ? 'XY' : 'ZW' };
}
