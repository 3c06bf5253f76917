import { counted, firstFew } from '../../core/text/phrases.ts';
import { formatValue } from '../../framework/parameters.ts';
import type { Job } from '../../jobs/job.ts';
import { INBRED_FIS, withFis } from '../../steps/checks/inbred.ts';
import { fisOf } from '../../steps/snp-statistics/kernel.ts';
import { AUTO, type Thresholds } from './method.ts';
import type { FilterValues } from './parameters.ts';
import type { ScreenedSamples } from './samples.ts';

export const NEEDS_LABELS = 'HWE was not used as a filter, since no populations are labelled. Name them with --pops.';

/** The SNP filters of a run, with what `auto` chose. */
export interface FilterRules {
  thresholds: Thresholds;
  /** The populations in which HWE is tested. */
  tested: number[];
  /** Those that --hwe auto passes over. */
  untested: { name: string; fis: number | 'haploid' }[];
}

export function chooseRules({ dataset, diversity }: ScreenedSamples, values: FilterValues): FilterRules {
  const { names, labelled } = dataset.populations;
  const { geno, maf, hwe, eachPop } = values;
  const untested = (hwe === 'auto' ? diversity : []).flatMap((sums, population): FilterRules['untested'] => {
    const fis = sums.diploidSnps === 0 && sums.snps > 0 ? 'haploid' : (fisOf(sums) ?? 0);
    return fis === 'haploid' || fis > INBRED_FIS ? [{ name: names[population], fis }] : [];
  });
  const skipped = new Set(untested.map(({ name }) => name));
  const tested = [...names.keys()].filter((population) => !skipped.has(names[population]));
  const autoHwe = labelled && tested.length > 0 ? AUTO.hwe : undefined;
  return {
    thresholds: {
      geno,
      maf: maf === 'auto' ? AUTO.maf : maf,
      sparesLocal: maf === 'auto' && labelled && !eachPop,
      hwe: hwe === 'auto' ? autoHwe : hwe,
    },
    tested,
    untested,
  };
}

export function describeUntested({ untested }: FilterRules): string[] {
  return untested.map(({ name, fis }) => (fis === 'haploid' ? `${name} (haploid)` : withFis(name, fis)));
}

/** Says what `auto` chose. `spared` counts the kept SNPs that are rare over all samples. */
export function sayRules(job: Job, rules: FilterRules, values: FilterValues, spared: number): void {
  if (values.maf === 'auto') {
    const scope = values.eachPop ? 'in each population' : 'over all samples';
    const local = `, or ${AUTO.localMaf} in any population${spared > 0 ? `, which keeps ${counted(spared, 'more SNP')}` : ''}`;
    job.say(
      '--maf auto',
      `a minor allele frequency of ${AUTO.maf} ${scope}${rules.thresholds.sparesLocal ? local : ''}`,
    );
  }
  if (values.hwe !== 'auto') return;
  const untested = firstFew(describeUntested(rules), 4);
  const isOff = rules.thresholds.hwe === undefined;
  if (isOff && !untested) job.say('Note', NEEDS_LABELS);
  else if (isOff) job.say('--hwe auto', `off, since the test does not suit ${untested}`);
  else
    job.say('--hwe auto', `a p-value of ${formatValue(AUTO.hwe)} in each population${untested && ` but ${untested}`}`);
}
