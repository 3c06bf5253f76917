import { sum } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { sampleTable } from '../../core/genotypes/sample-table.ts';
import { checkMemory } from '../../core/limits.ts';
import { pairCount, summariseTriangle, type Triangle, triangleBytes } from '../../core/matrices/triangle.ts';
import { counted } from '../../core/text/phrases.ts';
import { type Dataset, isSplittable } from '../../jobs/data/dataset.ts';
import { packedCopy } from '../../jobs/data/packed-copy.ts';
import type { Job } from '../../jobs/job.ts';
import { permutationTest } from '../../jobs/permutations.ts';
import { alleleSharing } from '../../steps/allele-sharing/allele-sharing.ts';
import { pairMemoryBytes } from '../../steps/allele-sharing/kernel.ts';
import { MAX_SHARING_SAMPLES } from '../../steps/allele-sharing/method.ts';
import { labelledOnly, requirePopulations } from '../../steps/populations/compared.ts';
import { poolNames } from '../../steps/populations/pools.ts';
import { countSampleCalls } from '../../steps/snp-statistics/sample-calls.ts';
import permutationsTask, { type Partition, type Phis, partitioner, phisOf, TESTED } from './amova.task.ts';
import heterozygoteCalls from './heterozygote-calls.task.ts';

export interface AmovaOptions {
  group?: string[];
  groupColumn?: string;
  permutations: number;
  /** Is told the groups before the long work starts. */
  onGroups?(groups: Groups): void;
}

export interface Groups {
  names: string[];
  populations: string[];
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
}

/** Both triangles, and each thread's batch of calls. */
export function amovaMemoryBytes(samples: number, threads: number): number {
  return 2 * triangleBytes(samples) + threads * pairMemoryBytes(samples);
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
  return { names, populations, groupOf: labels.map((label) => names.indexOf(label)), column: grouping?.column, alone };
}

/**
 * Each pair's d² over the SNPs called in both, scaled to all SNPs. A difference of 1 or 2 copies has the square 1 or 4:
 * twice itself, less 1 where just one sample is heterozygous. Allele sharing gives half the mean of either term.
 */
async function squaredDifferences(job: Job, dataset: Dataset, snpCount: number): Promise<Triangle> {
  const { samples } = dataset;
  const { distances: squares } = await alleleSharing(job, dataset);
  const { undefinedPairs, firstUndefined } = summariseTriangle(squares, samples.length);
  if (firstUndefined) {
    const names = firstUndefined.map((sample) => samples[sample].name).join(' and ');
    const pairs = counted(undefinedPairs, 'pair of samples has', 'pairs of samples have');
    const advice = 'Drop samples with few calls first, with peas filter --mind.';
    throw dataError(`AMOVA needs every distance, but ${pairs} no SNP called in both, such as ${names}. ${advice}`);
  }
  const { distances: oneHeterozygous } = await alleleSharing(job, dataset, heterozygoteCalls);
  for (let pair = 0; pair < squares.length; pair++) {
    squares[pair] = snpCount * (4 * squares[pair] - 2 * oneHeterozygous[pair]);
  }
  return squares;
}

export async function analyseAmova(job: Job & { seed: number }, input: Dataset, options: AmovaOptions): Promise<Amova> {
  const labelled = labelledOnly(input);
  const { names, ofSample } = labelled.populations;
  const [size, { permutations }] = [ofSample.length, options];
  requirePopulations(labelled.populations, 2, 'AMOVA');
  if (names.length === size)
    throw dataError('AMOVA needs a population with two or more samples, and each has one.', { parameter: 'pops' });
  const groups = groupsOf(labelled, options);
  if (groups) options.onGroups?.(groups);
  const what = `AMOVA of ${counted(size, 'sample')}`;
  if (size > MAX_SHARING_SAMPLES)
    throw dataError(`${what} is more than can be held. Choose fewer with --keep or --pop.`);
  checkMemory(amovaMemoryBytes(size, job.threads), job.memoryBytes, what, 'use fewer samples (--keep)');

  const dataset = isSplittable(labelled) ? labelled : await packedCopy(job, labelled);
  const stage = { label: 'Counting heterozygotes' };
  const { snpCount, tally, heterozygotes, missing } = await countSampleCalls(job, dataset, stage);
  const squares = await squaredDifferences(job, dataset, snpCount);
  const within = sum(heterozygotes, (count, sample) => (snpCount * count) / (snpCount - missing[sample]) / 2);
  const data = { populationOf: [...ofSample], groupOf: groups?.groupOf ?? names.map(() => 0), squares, within };
  const partition = partitioner(data)(data);
  if (!(sum(partition.variance) > 0))
    throw dataError('No SNP varies among these samples, so there is no variance to split.');
  const tested = await permutationTest(job, permutationsTask, data, {
    replicates: permutations,
    pairs: pairCount(size),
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
    missing: Array.from(missing, (count) => count / snpCount),
  };
}
