import { dataError } from '../../core/errors.ts';
import { membersOf, populationOf } from '../../core/genotypes/populations.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { counted, firstFew, grouped, percent } from '../../core/text/phrases.ts';
import type { Cell } from '../../core/text/table.ts';
import { formatValue } from '../../framework/parameters.ts';
import { type Dataset, withSamples } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import { addDiversity, type DiversitySums, noDiversity } from '../../steps/snp-statistics/kernel.ts';
import qualityTask, { type SampleQuality } from '../../steps/snp-statistics/sample-quality.task.ts';
import { SAMPLE_FATES } from './outputs.ts';
import type { FilterValues } from './parameters.ts';

/** Losses from this share of all samples, or of one population, are a warning. */
const MANY_OF_ALL = 0.05;
const MANY_OF_ONE = 0.25;

export interface PopulationCount {
  name: string;
  kept: number;
  total: number;
}

/** What --mind made of the samples. */
export interface ScreenedSamples {
  opened: Dataset;
  /** The samples that stay. */
  dataset: Dataset;
  /** For each opened sample. The shares are known only where the samples needed a pass of their own. */
  kept: boolean[];
  missing?: number[];
  /** How many would stay if --geno came first. */
  keptAfterGeno?: number;
  /** Of each population that stays, over all SNPs; only where it was asked for. */
  diversity: DiversitySums[];
}

interface Survey {
  missing: number[];
  /** Among the SNPs that pass `geno`. */
  missingAfterGeno?: number[];
  diversity: DiversitySums[];
}

async function survey(job: Job, dataset: Dataset, members: number[][], geno?: number): Promise<Survey> {
  const sampleCount = dataset.samples.length;
  const [missing, sparseMissing] = [new Float64Array(sampleCount), new Float64Array(sampleCount)];
  const diversity = members.map(noDiversity);
  let sparseSnps = 0;
  const merge = (part: SampleQuality): void => {
    addCounts(missing, part.missing);
    if (part.sparse) addCounts(sparseMissing, part.sparse.missing);
    sparseSnps += part.sparse?.snps ?? 0;
    for (const [group, sums] of part.diversity.entries()) addDiversity(diversity[group], sums);
  };
  const stage = { label: 'Checking samples', shardable: true };
  const { snpCount } = await scan(job, dataset, qualityTask, { sampleCount, members, geno }, merge, stage);
  const rest = snpCount - sparseSnps;
  return {
    missing: Array.from(missing, (calls) => calls / snpCount),
    missingAfterGeno:
      sparseSnps > 0 && rest > 0 ? Array.from(missing, (calls, at) => (calls - sparseMissing[at]) / rest) : undefined,
    diversity,
  };
}

/** Applies --mind in a pass of its own, which also measures heterozygosity for --hwe auto. */
export async function screenSamples(
  job: Job,
  opened: Dataset,
  { mind, geno, hwe, eachPop }: Pick<FilterValues, 'mind' | 'geno' | 'hwe' | 'eachPop'>,
): Promise<ScreenedSamples> {
  const needsFis = hwe === 'auto' && opened.populations.labelled;
  const groupsOf = ({ populations }: Dataset): number[][] => (needsFis ? membersOf(populations) : []);
  if (mind === undefined && !needsFis) {
    return { opened, dataset: opened, kept: opened.samples.map(() => true), diversity: [] };
  }
  const found = await survey(job, opened, groupsOf(opened), mind === undefined || eachPop ? undefined : geno);
  const passes = (share: number): boolean => share <= (mind ?? 1);
  const { missing } = found;
  const kept = missing.map(passes);
  if (!kept.includes(true)) {
    const best = percent(missing.reduce((a, b) => Math.min(a, b)));
    const problem = `--mind ${mind} drops all ${counted(kept.length, 'sample')}; the most complete lacks ${best} of its calls.`;
    throw dataError(`${problem} Raise --mind.`, { parameter: 'mind' });
  }
  const dataset = withSamples(
    opened,
    [...kept.keys()].filter((sample) => kept[sample]),
  );
  if (dataset.populations.names.length === 0) {
    throw dataError(`--mind ${mind} drops every sample that has a population. Raise --mind.`, { parameter: 'mind' });
  }
  // Poorly read samples lack heterozygotes, so fis is measured again without them.
  const { diversity } = needsFis && dataset !== opened ? await survey(job, dataset, groupsOf(dataset)) : found;
  return { opened, dataset, kept, missing, keptAfterGeno: found.missingAfterGeno?.filter(passes).length, diversity };
}

/** Samples without a label come last. */
export function countByPopulation({ opened: { populations }, kept }: ScreenedSamples): PopulationCount[] {
  const counts = [...populations.names, 'no population'].map((name) => ({ name, kept: 0, total: 0 }));
  kept.forEach((stays, sample) => {
    const own = counts.at(populations.ofSample[sample]) as PopulationCount;
    own.total++;
    own.kept += +stays;
  });
  return counts.filter(({ total }) => total > 0);
}

/** Says who was dropped, by population. */
export function reportDropped(job: Job, screened: ScreenedSamples, values: FilterValues): void {
  const { opened, dataset, kept, keptAfterGeno = 0 } = screened;
  const dropped = opened.samples.filter((_, sample) => !kept[sample]).map(({ name }) => name);
  if (dropped.length === 0) return;
  const flag = `--mind ${formatValue(values.mind ?? 1)}`;
  const lostShare = ({ kept: stay, total }: PopulationCount): number => 1 - stay / total;
  const losers = (opened.populations.labelled ? countByPopulation(screened) : [])
    .filter((count) => lostShare(count) > 0)
    .sort((a, b) => lostShare(b) - lostShare(a));
  const losses = losers.map(({ name, kept: stay, total }) => `${name} ${grouped(total - stay)} of ${grouped(total)}`);
  const gone = opened.populations.names.filter((name) => !dataset.populations.names.includes(name));
  job.say('Left out', `${counted(dropped.length, 'sample')} by ${flag}: ${firstFew(dropped, 8)}`);

  const isMany = dropped.length >= MANY_OF_ALL * kept.length || losers.some((each) => lostShare(each) >= MANY_OF_ONE);
  const share = `${grouped(dropped.length)} of ${counted(kept.length, 'sample')} (${percent(dropped.length / kept.length)})`;
  const otherOrder =
    keptAfterGeno > dataset.samples.length
      ? `If SNPs were filtered first, ${grouped(keptAfterGeno)} would stay: run peas filter --geno ${formatValue(values.geno ?? 1)} before, or raise --mind.`
      : 'Raise --mind to keep them.';
  job.check({
    code: 'samples-dropped',
    level: isMany ? 'warning' : 'note',
    seen: `${flag} drops ${share}${losses.length > 0 ? `: ${firstFew(losses, 8)}` : ''}. The ${SAMPLE_FATES.ending} file names them.`,
    effect: gone.length > 0 ? `No sample of ${firstFew(gone, 8)} is left in any result.` : undefined,
    advice: isMany ? otherOrder : undefined,
  });
}

/** The rows of PREFIX.filter-samples.tsv. */
export function sampleFates({ opened, kept }: ScreenedSamples, missing: readonly number[]): Cell[][] {
  return opened.samples.map(({ name }, sample) => [
    name,
    populationOf(opened.populations, sample) ?? null,
    missing[sample],
    ...(kept[sample] ? ['yes', null] : ['no', 'missing']),
  ]);
}
