import { sum } from 'd3-array';
import { membersOf, type Populations, populationOf } from '../../core/genotypes/populations.ts';
import { addCounts, binEdges } from '../../core/histogram/bins.ts';
import { checkMemory } from '../../core/limits.ts';
import { release } from '../../core/release.ts';
import { percentileInterval } from '../../core/resampling/bootstrap.ts';
import { counted } from '../../core/text/phrases.ts';
import { orNull } from '../../core/text/table.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import type { SectionedFile } from '../../jobs/sectioned-file.ts';
import { planBootstrap } from '../../steps/bootstrap/plan.ts';
import { sampleSizesOf } from '../../steps/checks/sample-sizes.ts';
import { addDiversity, type DiversitySums, noDiversity } from '../../steps/snp-statistics/kernel.ts';
import replicatesTask from './heterozygosity-replicates.task.ts';
import { type Heterozygosity, heterozygosityOf, TERMS } from './method.ts';
import statsTask, { type StatsPart, type StatsSetup } from './stats.task.ts';

export const MAF_EDGES = binEdges([0.025], 0.5);

/** Where the rows of each population and SNP go, and what they hold. */
export interface SnpTable extends Pick<StatsSetup, 'info' | 'columns'> {
  file: SectionedFile;
}

export interface Statistics {
  snpCount: number;
  populations: Populations;
  samples: {
    sample: string;
    pop: string | null;
    called: number;
    missing: number;
    het: number | null;
    f: number | null;
  }[];
  /** Of each population: its sums, its mean number of called alleles, and its SNPs in the bins of `MAF_EDGES`. */
  diversity: DiversitySums[];
  alleles: number[];
  mafCounts: number[][];
  /** Of each population, and where there are several, then over all. */
  heterozygosities: Heterozygosity[];
  /** Where the table of SNPs has the tests. */
  hwe?: Pick<StatsSetup, 'hweTest' | 'alpha'> & { tests: number; departures: number };
}

/**
 * A sample's inbreeding coefficient, as `vcftools --het` has it: 1 − observed / expected heterozygous calls, where each
 * SNP expects 2pq · 2n / (2n − 1). A population's is `fisOf`.
 */
function inbreeding(observed: number, expected: number): number | null {
  // A sample's expectation is a difference of sums, which rounding can leave just above 0.
  return expected > 1e-9 ? 1 - observed / expected : null;
}

function recordsOf({ names }: Populations): number[] {
  return [...Array(names.length + Number(names.length > 1)).keys()];
}

export async function analyseStatistics(
  job: Job,
  dataset: Dataset,
  { hweTest, alpha }: Pick<StatsSetup, 'hweTest' | 'alpha'>,
  table?: SnpTable,
): Promise<Statistics> {
  const { populations, samples } = dataset;
  const { info = [], columns = [], file } = table ?? {};
  const diversity = populations.names.map(noDiversity);
  const mafCounts = populations.names.map(() => MAF_EDGES.slice(1).fill(0));
  const [heterozygotes, missing, haploids] = [1, 2, 1].map((each) => new Float64Array(each * samples.length));
  const sizes = new Float64Array(populations.names.length * 2);
  const terms = new Float64Array((populations.names.length + 1) * TERMS);
  let departures = 0;
  const merge = (part: StatsPart): void => {
    file?.append(part.populations.map(({ rows }) => rows));
    for (const [population, own] of part.populations.entries()) {
      release(own.rows);
      addDiversity(diversity[population], own.diversity);
      addCounts(mafCounts[population], own.mafCounts);
      departures += own.departures;
    }
    addCounts(heterozygotes, part.heterozygotes);
    addCounts(missing, part.missing);
    addCounts(haploids, part.haploids ?? []);
    addCounts(sizes, part.sizes);
    addCounts(terms, part.terms);
  };
  const setup = { populations, info, columns, hweTest, alpha, mafEdges: MAF_EDGES };
  const { snpCount } = await scan(job, dataset, statsTask, setup, merge, { label: 'Counting', shardable: true });
  await file?.finish();

  const diploidsOf = (sample: number): number => snpCount - missing[sample * 2];
  // A lone sample sets the frequencies that it would be compared with.
  const hasCompany = membersOf(populations).map((members) => members.filter(diploidsOf).length > 1);
  const bySample = samples.map(({ name }, sample) => {
    const [population, diploids, observed] = [populations.ofSample[sample], diploidsOf(sample), heterozygotes[sample]];
    const called = diploids + haploids[sample];
    const isCompared = diploids > 0 && hasCompany[population];
    return {
      sample: name,
      pop: populationOf(populations, sample) ?? null,
      called,
      missing: (snpCount - called) / snpCount,
      het: orNull(observed / diploids),
      f: isCompared ? inbreeding(observed, diversity[population].unbiased - missing[sample * 2 + 1]) : null,
    };
  });
  const tests = sum(diversity, ({ diploidPolymorphic }) => diploidPolymorphic);
  const hwe = columns.includes('hwe') && tests > 0 ? { hweTest, alpha, tests, departures } : undefined;
  const alleles = sampleSizesOf(sizes);
  const heterozygosities = recordsOf(populations).map((record) => heterozygosityOf(terms, record));
  return { snpCount, heterozygosities, populations, samples: bySample, diversity, alleles, mafCounts, hwe };
}

export interface Intervals {
  /** Such as "1,000 replicates of 21 windows of 50 kb". */
  description: string;
  seed: number;
  /** In the order of `heterozygosities`; NaN where a measure is undefined. */
  limits: Record<keyof Heterozygosity, [low: number, high: number]>[];
}

/** 95% percentile intervals from a bootstrap over SNPs or windows, in two shardable stages. */
export async function bootstrapStatistics(
  job: Job & { seed: number },
  dataset: Dataset,
  replicates: number,
  blockKb: number | 'auto' | undefined,
): Promise<Intervals> {
  const members = membersOf(dataset.populations);
  const records = members.length + 1;
  const what = `A bootstrap of ${counted(replicates, 'replicate')} for ${counted(members.length, 'population')}`;
  checkMemory(
    8 * replicates * records * TERMS * (1 + 4 * job.threads),
    job.memoryBytes,
    what,
    'give a smaller --bootstrap',
  );
  const { resampling, firstSnps, description } = await planBootstrap(job, dataset, replicates, blockKb);
  const sums = new Float64Array(replicates * records * TERMS);
  const stage = { label: 'Resampling', shardable: true };
  await scan(job, dataset, replicatesTask, { members, resampling, firstSnps }, (part) => addCounts(sums, part), stage);
  const limits = recordsOf(dataset.populations).map((record) => {
    const drawn = Array.from({ length: replicates }, (_, replicate) =>
      heterozygosityOf(sums, replicate * records + record),
    );
    const of = (measure: keyof Heterozygosity) =>
      percentileInterval(Float64Array.from(drawn, (each) => each[measure] ?? Number.NaN));
    return { obs_het: of('obs_het'), hs: of('hs'), fis: of('fis') };
  });
  return { description, seed: job.seed, limits };
}
