/** What makes runs impossible to find, or fakes them. */
import { greatest, sum } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { kilobases } from '../../core/genome/kilobases.ts';
import type { Span } from '../../core/genome/spans.ts';
import { counted, firstFew, grouped, percent, rounded } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import type { Found } from './find.ts';
import { lengthOf, type RunRules } from './method.ts';

const MOSTLY_RARE = 0.6;
/** Where the mean spacing is this many times the limit, hardly any stretch is dense enough. */
const HOPELESS = 2;

export function checkDiploid({ haploidCalls, missingCalls, snpCount }: Survey, { samples }: Dataset): void {
  if (haploidCalls === 0 || haploidCalls + missingCalls < snpCount * samples.length) return;
  throw dataError(
    'Every call is haploid, and so neither homozygous nor heterozygous. Runs of homozygosity need diploids.',
  );
}

export function checkDensity(job: Job, survey: Survey, { chromosomes, runs }: Found, rules: RunRules): void {
  if (chromosomes.length === 0) {
    const { chrom, from, to, snpCount } = greatest(survey.spans, (span) => span.snpCount) as Span;
    const needs = `${counted(Math.max(rules.windowSnps, rules.leastSnps), 'SNP')} over ${grouped(kilobases(rules.leastLength))} kb`;
    const has = `${chrom}, has ${grouped(snpCount)} over ${grouped(Math.round(kilobases(to - from)))} kb`;
    const advice = 'Lower --min-snps, --window-snps or --min-kb.';
    throw dataError(
      `The data is too sparse or too short: a run needs ${needs}, and the fullest chromosome, ${has}. ${advice}`,
      {
        parameter: snpCount < rules.leastSnps ? 'minSnps' : 'minKb',
      },
    );
  }
  const snps = sum(chromosomes, ({ snpCount }) => snpCount);
  const short = survey.snpCount - survey.withoutPosition - snps;
  if (short > 0)
    job.say('Left out', `${counted(short, 'SNP')} that are unplaced or on chromosomes too short for a run`);
  const spacing = sum(chromosomes, ({ from, to }) => lengthOf(from, to)) / snps;
  if (spacing <= rules.mostPerSnp) return;
  const seen = `The SNPs lie ${rounded(kilobases(spacing), 3)} kb apart on average, but a run may have at most ${kilobases(rules.mostPerSnp)} kb for each.`;
  const advice = `Give --kb-per-snp ${Math.ceil(kilobases(spacing * 2))}; only runs of ${rounded((spacing * rules.leastSnps) / 1e6, 2)} Mb or more will then show, unless you lower --min-snps too.`;
  if (spacing > HOPELESS * rules.mostPerSnp && runs.every(({ length }) => length === 0)) {
    throw dataError(`The data is too sparse to show a run. ${seen} ${advice}`, { parameter: 'kbPerSnp' });
  }
  job.check({ code: 'sparse-snps', level: 'warning', seen, effect: 'Runs are missed, and F_ROH is too low.', advice });
}

export function checkCalls(
  job: Job,
  { samples }: Dataset,
  survey: Survey,
  { rare, missing }: Found,
  rules: RunRules,
): void {
  const { snpCount, heterozygotes, haploidCalls } = survey;
  if (heterozygotes === 0) {
    const effect = 'Everything is then one run, which says nothing of inbreeding if the calls are really haploid.';
    job.check({ code: 'inbred', level: 'warning', seen: 'No call is heterozygous.', effect });
  } else if (rare > MOSTLY_RARE * snpCount) {
    job.check({
      code: 'rare-snps',
      level: 'warning',
      seen: `${percent(rare / snpCount)} of the SNPs are monomorphic or have a minor allele under 5%.`,
      effect: 'Nearly everyone is homozygous at those, which fakes runs and raises F_ROH.',
      advice: 'Drop them first, with peas filter --maf 0.05.',
    });
  }
  if (haploidCalls > 0)
    job.check({ code: 'haploid', level: 'note', seen: 'For runs of homozygosity, haploid calls count as missing.' });
  // At this share, half of the windows fail for missing calls alone.
  const most = (rules.mostMissing + 0.7) / rules.windowSnps;
  const sparse = samples.filter((_, sample) => missing[sample] > most * snpCount).map(({ name }) => name);
  if (sparse.length === 0) return;
  job.check({
    code: 'missing-calls',
    level: 'warning',
    seen: `${counted(sparse.length, 'sample lacks', 'samples lack')} over ${percent(most)} of the calls: ${firstFew(sparse)}.`,
    effect: 'Most of their windows fail for that alone, so their runs are broken and their F_ROH is too low.',
    advice: 'Raise --window-missing, or filter first.',
  });
}
