import { dataError } from '../../core/errors.ts';
import { membersOf } from '../../core/genotypes/populations.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { counted, percent } from '../../core/text/phrases.ts';
import { type Dataset, type Reading, withSamples } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import { addDiversity, type DiversitySums, noDiversity } from '../snp-statistics/kernel.ts';
import qualityTask, { type SampleQuality, type SampleQualitySetup } from '../snp-statistics/sample-quality.task.ts';
import type { FilterValues } from './parameters.ts';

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
  reading?: Reading;
  /** With --snps-first: each SNP's missing share among the opened samples, and by the index of a chunk its first SNP. */
  first?: { missing: Float64Array; starts: number[] };
  /** How many would stay if --geno came first. */
  keptAfterGeno?: number;
  /** Of each population that stays, over all SNPs; only where --hwe needs it. */
  diversity: DiversitySums[];
}

interface Survey extends Pick<ScreenedSamples, 'first'> {
  reading: Reading;
  missing: number[];
  /** Among the SNPs that pass `geno`. */
  missingAfterGeno?: number[];
  diversity: DiversitySums[];
}

async function survey(job: Job, dataset: Dataset, setup: Omit<SampleQualitySetup, 'sampleCount'>): Promise<Survey> {
  const sampleCount = dataset.samples.length;
  const [missing, sparseMissing] = [new Float64Array(sampleCount), new Float64Array(sampleCount)];
  const diversity = setup.members.map(noDiversity);
  const [shares, starts]: [Float64Array[], number[]] = [[], []];
  let [sparseSnps, listed] = [0, 0];
  const merge = (part: SampleQuality, { index }: { index: number }): void => {
    starts[index] = listed;
    if (part.sparse?.shares) listed += shares[shares.push(part.sparse.shares) - 1].length;
    addCounts(missing, part.missing);
    if (part.sparse) addCounts(sparseMissing, part.sparse.missing);
    sparseSnps += part.sparse?.snps ?? 0;
    for (const [group, sums] of part.diversity.entries()) addDiversity(diversity[group], sums);
  };
  const stage = { label: 'Checking samples', shardable: true };
  const reading = await scan(job, dataset, qualityTask, { ...setup, sampleCount }, merge, stage);
  const { snpCount } = reading;
  const rest = snpCount - sparseSnps;
  const first = { missing: new Float64Array(listed), starts };
  for (const [at, start] of Object.values(starts).entries()) first.missing.set(shares[at] ?? [], start);
  return {
    reading,
    first: listed > 0 ? first : undefined,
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
  { mind, geno, hwe, eachPop, snpsFirst }: FilterValues,
): Promise<ScreenedSamples> {
  const needsFis = hwe === 'auto' && opened.populations.labelled;
  const groupsOf = ({ populations }: Dataset): number[][] => (needsFis ? membersOf(populations) : []);
  if (mind === undefined && !needsFis) {
    return { opened, dataset: opened, kept: opened.samples.map(() => true), diversity: [] };
  }
  const judged = eachPop ? membersOf(opened.populations) : undefined;
  const ofSnps = mind === undefined ? {} : { geno, judged, listsShares: snpsFirst };
  const found = await survey(job, opened, { members: groupsOf(opened), ...ofSnps });
  const passes = (share: number): boolean => share <= (mind ?? 1);
  const { reading, first } = found;
  const missing = (snpsFirst && found.missingAfterGeno) || found.missing;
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
  const { diversity } =
    needsFis && dataset !== opened ? await survey(job, dataset, { members: groupsOf(dataset) }) : found;
  const keptAfterGeno = found.missingAfterGeno?.filter(passes).length;
  return { opened, dataset, kept, missing, reading, first, keptAfterGeno, diversity };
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

export interface LeftOutSample {
  sample: string;
  pop?: string;
  /** `missing`, or the flag that left it out, or the user's own words. */
  reason: string;
}

/** Those that were not chosen, and so were not read. */
export function unchosenSamples({ unchosen = [] }: Dataset): LeftOutSample[] {
  return unchosen.flatMap(({ parameter, leftOut = [] }) =>
    leftOut.map((each) => ({ ...each, reason: each.reason ?? parameter })),
  );
}
