import { range, sum } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { sampleTable } from '../../core/genotypes/sample-table.ts';
import { summariseTriangle } from '../../core/matrices/triangle.ts';
import { counted } from '../../core/text/phrases.ts';
import { type Dataset, isSplittable, withSamples } from '../../jobs/data/dataset.ts';
import { packedCopy } from '../../jobs/data/packed-copy.ts';
import type { Job } from '../../jobs/job.ts';
import { permutationTest } from '../../jobs/permutations.ts';
import { checkSquaresSize, squaredDifferences } from '../../steps/allele-sharing/squares.ts';
import { labelledOnly, requirePopulations } from '../../steps/populations/compared.ts';
import { poolNames } from '../../steps/populations/pools.ts';
import { countSampleCalls } from '../../steps/snp-statistics/sample-calls.ts';
import permutationsTask, { type Partition, type Phis, partitioner, phisOf, TESTED } from './amova.task.ts';

export interface AmovaOptions {
  group?: string[];
  groupColumn?: string;
  permutations: number;
}

export interface Groups {
  names: string[];
  groupOf: number[];
  /** Absent where they were named one by one. */
  column?: string;
  /** The populations for which the column is empty. */
  alone: string[];
}

export interface Amova extends Partition {
  /** Of the samples that have a population. */
  dataset: Dataset;
  snpCount: number;
  groups?: Groups;
  phis: Phis;
  ps: Partial<Phis>;
  permutations: number;
  isHaploid: boolean;
  /** For each sample, the share of SNPs without a call. */
  missing: number[];
  /** The samples that were left out, since they have no call. */
  uncalled: string[];
}

/** A population that is in no group is a group of its own. */
function groupsOf(dataset: Dataset, { group, groupColumn }: AmovaOptions): Groups | undefined {
  if (groupColumn === 'none') return undefined;
  const populations = dataset.populations.names;
  const table = sampleTable(dataset);
  const poolOf = group && poolNames(dataset.populations, group);
  const grouping = poolOf ? undefined : groupColumn === undefined ? table.grouping() : table.groupingBy(groupColumn);
  if (!poolOf && !grouping) return undefined;
  const labels = populations.map((name, at) =>
    poolOf ? (poolOf.get(name) ?? name) : (grouping?.ofPopulation[at] ?? `${name} alone`),
  );
  const names = [...new Set(labels)];
  if (names.length === 1 || names.length === labels.length) {
    const problem = names.length === 1 ? 'All populations are in one group' : 'Each population is a group of its own';
    throw dataError(`${problem}, so groups cannot be told from populations. Group them otherwise, or not at all.`, {
      parameter: group ? 'group' : 'groupColumn',
    });
  }
  const alone = populations.filter((_, at) => grouping && grouping.ofPopulation[at] === undefined);
  return { names, groupOf: labels.map((label) => names.indexOf(label)), column: grouping?.column, alone };
}

function checkDesign({ populations }: Dataset): void {
  requirePopulations(populations, 2, 'AMOVA');
  if (populations.names.length === populations.ofSample.length)
    throw dataError('AMOVA needs a population with two or more samples, and each has one.', { parameter: 'pops' });
}

export async function analyseAmova(job: Job & { seed: number }, input: Dataset, options: AmovaOptions): Promise<Amova> {
  const [labelled, { permutations }] = [labelledOnly(input), options];
  // What would be refused after the first pass is refused now.
  checkDesign(labelled);
  groupsOf(labelled, options);
  checkSquaresSize(job, labelled.samples.length, 'AMOVA');
  const all = isSplittable(labelled) ? labelled : await packedCopy(job, labelled);
  const { snpCount, tally, heterozygotes, missing } = await countSampleCalls(job, all, {
    label: 'Counting heterozygotes',
  });
  const called = range(missing.length).filter((sample) => missing[sample] < snpCount);
  if (called.length === 0) throw dataError('No sample has a call, so there is no variance to split.');
  const dataset = withSamples(all, called);
  const {
    samples,
    populations: { names, ofSample },
  } = dataset;
  checkDesign(dataset);
  const groups = groupsOf(dataset, options);

  const squares = await squaredDifferences(job, dataset);
  const { undefinedPairs, firstUndefined } = summariseTriangle(squares, samples.length);
  if (firstUndefined) {
    const names = firstUndefined.map((sample) => samples[sample].name).join(' and ');
    const pairs = counted(undefinedPairs, 'pair of samples has', 'pairs of samples have');
    const advice = 'Drop samples with few calls first, with peas filter --mind.';
    throw dataError(`AMOVA needs every distance, but ${pairs} no SNP called in both, such as ${names}. ${advice}`);
  }
  const within = sum(called, (sample) => (snpCount * heterozygotes[sample]) / (snpCount - missing[sample]) / 2);
  const data = { populationOf: [...ofSample], groupOf: groups?.groupOf ?? names.map(() => 0), squares, within };
  const partition = partitioner(data)(data);
  if (!(sum(partition.variance) > 0))
    throw dataError('No SNP varies among these samples, so there is no variance to split.');
  const tested = await permutationTest(job, permutationsTask, data, {
    replicates: permutations,
    pairs: squares.length,
  });
  return {
    ...partition,
    dataset,
    snpCount,
    groups,
    permutations,
    phis: phisOf(partition),
    ps: Object.fromEntries(tested.map((p, at) => [TESTED[at], p])),
    isHaploid: within === 0 && (tally.haploid ?? 0) > 0,
    missing: called.map((sample) => missing[sample] / snpCount),
    uncalled: all.samples.flatMap(({ name }, sample) => (missing[sample] < snpCount ? [] : name)),
  };
}
