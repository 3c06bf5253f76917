/** The findings that rest on all SNPs, beside those of the diagnosis. */
import { mean } from 'd3-array';
import type { Check } from '../../core/checks.ts';
import { counted, firstFew, grouped, percent, rounded } from '../../core/text/phrases.ts';
import { MISSING, missingLimits } from '../../steps/diagnosis/sample-flags.ts';
import { MOST_DIFFERING } from '../../steps/relatives/method.ts';
import type { Quality, Replicates } from './analyse.ts';
import { MOST_MISSING } from './snp-audit.task.ts';

/** With more such samples, the fault lies with the SNPs. */
const MOST_DROPPED_SHARE = 0.2;
/** Where most samples are well called, keeping the others is not worth more of the SNPs. */
const MOST_DROPPED_SNPS = 0.8;
/** Of disagreement between replicates. RAD and DArT data usually have one or two per cent. */
const MOST_GENOTYPE_ERROR = 0.05;
const FEWEST_COMPARED = 50;

export function missingCalls({ calls: { missing }, diagnosis: { samples }, flagged, snpCount }: Quality): Check {
  const code = 'missing-calls';
  const { usual, limit } = missingLimits([...missing]);
  const above = (least: number): number[] =>
    [...missing.keys()].filter((at) => missing[at] > least).sort((a, b) => missing[b] - missing[a]);
  const told = (which: number[], least: number): string =>
    `${counted(which.length, 'sample lacks', 'samples lack')} over ${rounded(100 * least, 2)}% of the calls: ${firstFew(which.map((at) => `${samples[at].name} (${percent(missing[at])})`))}.`;
  const overall = `${percent(mean(missing) ?? 0)} of all calls are missing`;
  const empty = above(MISSING.always);
  if (empty.length > 0) {
    const spoilNearlyAll = usual <= MOST_MISSING && flagged.missing > MOST_DROPPED_SNPS * snpCount;
    const areAtFault = empty.length <= MOST_DROPPED_SHARE * samples.length || flagged.missing === 0 || spoilNearlyAll;
    const leaveOut = empty.map((at) => ({
      sample: samples[at].name,
      reason: `${percent(missing[at])} of its calls are missing`,
    }));
    return {
      code,
      level: 'warning',
      seen: told(empty, MISSING.always),
      effect: 'Their distances are unsure, and a PCA pulls them towards its centre.',
      advice: areAtFault
        ? 'Give the list of peas qc to --remove.'
        : `Drop the badly called SNPs before any sample. Give --geno ${MOST_MISSING} --snps-first to peas filter or peas study.`,
      remedy: areAtFault ? { leaveOut } : { set: { geno: MOST_MISSING, snpsFirst: true } },
    };
  }
  if (above(limit).length > 0) return { code, level: 'note', seen: told(above(limit), limit) };
  if (flagged.missing < 0.05 * snpCount) return { code, level: 'pass', seen: `${overall}, and no sample stands out.` };
  const seen = `${overall}, and ${grouped(flagged.missing)} of ${counted(snpCount, 'SNP')} lack over ${percent(MOST_MISSING)}.`;
  return { code, level: 'note', seen, remedy: { set: { geno: MOST_MISSING } } };
}

export function wrongSexes({ diagnosis: { sex, samples } }: Quality): Check[] {
  const names = [...(sex?.contradicted() ?? [])].map(
    ([sample, given]) => `${samples[sample].name} (given as ${given})`,
  );
  if (names.length === 0) return [];
  return [
    {
      code: 'wrong-sex',
      level: 'warning',
      title: 'Sexes that the SNPs contradict',
      seen: `${counted(names.length, 'sample has', 'samples have')} the sex-linked SNPs of the other sex: ${firstFew(names, 4)}.`,
      effect: 'A wrong sex hides sex-linked SNPs, and may mean that samples were swapped.',
      advice: 'Look up the records.',
    },
  ];
}

const isOneIndividual = ({ snps, genotypeError }: Replicates): boolean =>
  snps >= FEWEST_COMPARED && genotypeError < MOST_DIFFERING;

/** Over the pairs that are one individual. */
export function genotypeError({ replicates }: Quality): number | undefined {
  return mean(replicates.filter(isOneIndividual), (pair) => pair.genotypeError);
}

export function replicateChecks(quality: Quality): Check[] {
  const { replicates, diagnosis } = quality;
  const checks: Check[] = [];
  const strangers = replicates.filter(
    (pair) => pair.isDeclared && pair.snps >= FEWEST_COMPARED && !isOneIndividual(pair),
  );
  if (strangers.length > 0) {
    const name = (sample: number): string => diagnosis.samples[sample].name;
    const names = strangers.map(
      (pair) => `${name(pair.first)} with ${name(pair.second)} (${percent(pair.genotypeError)})`,
    );
    checks.push({
      code: 'replicates',
      level: 'warning',
      title: 'Replicates that differ',
      seen: `${counted(strangers.length, 'pair of replicates differs', 'pairs of replicates differ')} at ${percent(MOST_DIFFERING)} of the calls or more: ${firstFew(names)}.`,
      effect: 'They are two individuals, or one is badly called, and do not count towards the rate of error.',
      advice: 'Look up the records: many opposite homozygotes mean a mix-up.',
    });
  }
  const error = genotypeError(quality);
  if (error === undefined) return checks;
  const seen = `In ${counted(replicates.filter(isOneIndividual).length, 'pair')} of replicates, ${percent(error)} of the calls differ.`;
  const code = 'genotype-errors';
  if (error <= MOST_GENOTYPE_ERROR) return [...checks, { code, level: 'pass', seen }];
  const effect = 'So many errors hide relatives and runs of homozygosity.';
  const advice = 'Drop the calls of low depth or quality. Try --min-depth 10 or --min-gq 20.';
  return [...checks, { code, level: 'warning', seen, effect, advice }];
}
