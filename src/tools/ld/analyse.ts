import { max, sum } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { basePairs, kilobases } from '../../core/genome/kilobases.ts';
import { rowBytesFor } from '../../core/genotypes/packing.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { counted } from '../../core/text/phrases.ts';
import { type Batch, planBatches, type Tile } from '../../jobs/data/batches.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import { LANDMARK_SNPS } from '../../jobs/data/survey.task.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import { areQuick, checkBatchMemory } from '../../steps/linkage/distances.ts';
import { linkageBytesPerSnp } from '../../steps/linkage/kernel.ts';
import { measurablePopulations } from '../../steps/linkage/populations.ts';
import { checkPositions } from '../../steps/windows/positions.ts';
import ldTask, { type LinkageResult, type LinkageSetup } from './ld.task.ts';
import {
  addDecay,
  type Decay,
  type DecaySummary,
  emptyLinkageTotals,
  type LinkageTotals,
  summaryOf,
} from './method.ts';

/** Pairs in one batch: for its time, and where they are listed, for the size of its text. */
const MOST_PAIRS = 2 ** 27;
const MOST_LISTED_PAIRS = 2 ** 19;
/** Chromosomes times populations in one batch, for the size of its result. */
const MOST_CURVES = 2 ** 12;

export interface LinkageOptions {
  maxKb: number;
  binKb: number;
  maf: number;
  unphased: boolean;
  pairs: boolean;
  minR2: number;
}

export interface ChromosomeDecay extends DecaySummary {
  pop: string;
  chrom: string;
}

/** Each call has a part for each population. A chromosome comes once it is complete, so that scaffolds take no memory. */
export interface LinkageSink {
  chromosomes(byPopulation: ChromosomeDecay[][]): void;
  pairs(byPopulation: Uint8Array[]): void;
}

export interface Linkage {
  options: LinkageOptions;
  survey: Survey;
  sampleCount: number;
  setup: LinkageSetup;
  /** Over all chromosomes. */
  populations: (ChromosomeDecay & LinkageTotals)[];
}

function batchesOf(survey: Survey, { populations, reach, listsPairs }: LinkageSetup): Batch[] {
  const mostCost = listsPairs ? MOST_LISTED_PAIRS : MOST_PAIRS;
  const ofCurve = ({ chromosome }: Tile): number => {
    const { snpCount } = survey.spans[chromosome];
    return snpCount < LANDMARK_SNPS ? Math.floor(mostCost / MOST_CURVES / snpCount) : 0;
  };
  const cost = (partners: number, tile: Tile): number => (partners + ofCurve(tile)) * populations.length;
  return planBatches(survey, { reach, cost, mostCost });
}

export const MORE_PAIRS = 'Raise --max-kb or lower --maf.';

export function describeNoPairs({ maf, maxKb }: LinkageOptions): string {
  return `no two SNPs that vary and reach a minor allele frequency of ${maf} lie within ${kilobases(basePairs(maxKb))} kb.`;
}

export async function analyseLinkage(
  job: Job,
  input: Dataset,
  options: LinkageOptions,
  sink?: LinkageSink,
): Promise<Linkage> {
  const measurable = measurablePopulations(job, input);
  const { dataset, survey } = await inGenomeOrder(job, input, { shardable: true });
  checkPositions(job, dataset, survey, 'left out');
  const setup: LinkageSetup = {
    plan: dataset.plan,
    populations: measurable,
    phased: survey.phased && !options.unphased,
    reach: basePairs(options.maxKb),
    binWidth: basePairs(options.binKb),
    leastMaf: options.maf,
    listsPairs: options.pairs,
    leastR2: options.minR2,
  };
  const batches = batchesOf(survey, setup);
  const sizes = measurable.map(({ members }) => members.length);
  const rowBytes = sum(sizes, rowBytesFor);
  checkBatchMemory(job, batches, rowBytes + linkageBytesPerSnp(max(sizes) as number), '--max-kb');

  const totals = measurable.map(emptyLinkageTotals);
  const pooled = measurable.map((): Decay => ({ snps: 0, bins: new Map() }));
  /** The last chromosome of each population so far, which the next batch may continue. */
  const open: { chrom: string; decay: Decay }[] = [];
  const close = (at: number): ChromosomeDecay[] => {
    if (!open[at]) return [];
    addDecay(pooled[at], open[at].decay);
    return [{ pop: measurable[at].name, chrom: open[at].chrom, ...summaryOf(open[at].decay, setup) }];
  };
  const merge = (result: LinkageResult): void => {
    const complete = result.map(({ histograms, pairsInRange, pairsListed, chromosomes }, at) => {
      addCounts(totals[at].histograms, histograms);
      totals[at].pairsInRange += pairsInRange;
      totals[at].pairsListed += pairsListed;
      return [...chromosomes].flatMap(([chrom, decay]) => {
        const continues = open[at]?.chrom === chrom;
        const closed = continues ? [] : close(at);
        if (continues) addDecay(open[at].decay, decay);
        else open[at] = { chrom, decay };
        return closed;
      });
    });
    sink?.chromosomes(complete);
    sink?.pairs(result.map(({ pairRows }) => pairRows));
  };
  const task = { ...ldTask, quick: areQuick(batches, rowBytes / sizes.length) };
  await job.runner.map(task, setup, batches, merge, { label: 'Measuring LD', shardable: true });
  const last = measurable.map((_, at) => close(at));
  const populations = measurable.map(({ name }, at) => ({
    pop: name,
    chrom: 'ALL',
    ...summaryOf(pooled[at], setup),
    ...totals[at],
  }));
  sink?.chromosomes(last.map((own, at) => [...own, populations[at]]));

  if (populations.some(({ pairs }) => pairs > 0))
    return { options, survey, sampleCount: dataset.samples.length, setup, populations };
  const inRange = sum(totals, ({ pairsInRange }) => pairsInRange);
  if (inRange === 0)
    throw dataError(`There is no pair in range: ${describeNoPairs(options)} ${MORE_PAIRS}`, { parameter: 'maxKb' });
  throw dataError(
    `No pair can be measured: in the ${counted(inRange, 'pair')} in range, a SNP does not vary among the samples ` +
      'that are called at both. Drop the SNPs with many missing calls first, with peas filter --geno.',
  );
}
