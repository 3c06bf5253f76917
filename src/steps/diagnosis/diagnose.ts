/** One look at the data for every surface: commands, reports and the Samples screen. docs/checks.md has its limits. */
import type { Concerns } from '../../core/checks.ts';
import { type Block, samplePicker } from '../../core/genotypes/block.ts';
import { populationOf } from '../../core/genotypes/populations.ts';
import { drawnFrom } from '../../core/genotypes/screen.ts';
import { type Dataset, type Screening, withSamples } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import surveyTask from '../../jobs/data/survey.task.ts';
import type { Job } from '../../jobs/job.ts';
import { fisOf } from '../snp-statistics/kernel.ts';
import { depthAtStart } from './depth.ts';
import { raiseFindings } from './findings.ts';
import { type Measures, measure, type Pairs } from './measures.ts';
import { findOddSamples, type OddSamples } from './odd-samples.ts';

export interface Diagnosis extends Measures, OddSamples, Pick<Dataset, 'samples' | 'populations'> {
  /** Of the SNPs that vary, the share that had more than two alleles and was cut to two. */
  thirdAlleles?: number;
}

/** Pairs grow with the square of the samples, and a short job must not become slow for its checks. */
export const MOST_SAMPLES = { inPassing: 500, labels: 3000, relatives: 10_000 };
/**
 * The SNPs of a screening set, and its most calls unless that leaves fewer than the least. `most` is one and five whole
 * bands of the kernel for pairs. The first tells the first degree, and the second the next.
 */
const SIZES = {
  inPassing: { most: 1984, calls: 1e6, least: 400 },
  thorough: { most: 9920, calls: 1e8, least: 2000 },
};
/** Depth that leaves the heterozygotes within this of their expectation does no harm, and is not looked up. */
const SUSPECT_FIS = 0.03;

export function allPairs(samples: number): Pairs {
  return { relatives: samples <= MOST_SAMPLES.relatives, labels: samples <= MOST_SAMPLES.labels };
}

export function pairsFor({ harms, bySample }: Concerns, { samples, populations }: Dataset): Pairs {
  const isFeasible = bySample === true || samples.length <= MOST_SAMPLES.inPassing;
  return {
    relatives: isFeasible && 'relatives' in harms,
    labels:
      isFeasible && 'mislabelled' in harms && populations.names.length > 1 && samples.length <= MOST_SAMPLES.labels,
  };
}

interface Options {
  pairs: Pairs;
  /** Beside an analysis that must stay quick. */
  inPassing?: boolean;
  /** Each sample's mean depth. By default it is looked up at the first SNPs, and only where heterozygotes are scarce. */
  depth?(lacksHeterozygotes: boolean): Promise<Float64Array | undefined>;
}

export async function diagnoseScreen(job: Job, dataset: Dataset, screen: Block, options: Options): Promise<Diagnosis> {
  const { samples, populations } = dataset;
  const labels = samples.map((_, sample) => (populations.labelled ? populationOf(populations, sample) : undefined));
  const measures = await measure(job, dataset, screen, options.pairs);
  const odd = findOddSamples(measures, { labels, leftOut: new Set() });
  const lacks = odd.homozygous.size > 0 || odd.groups.some(({ diversity }) => (fisOf(diversity) ?? 0) > SUSPECT_FIS);
  const depth = await (options.depth?.(lacks) ?? (lacks ? depthAtStart(dataset) : undefined));
  return { ...measures, ...odd, depth, samples, populations };
}

/** Gathers a screening set during the next full scan of its data set, and then holds the diagnosis. */
interface Watch extends Screening {
  among?: readonly number[];
  diagnosis?: Diagnosis;
}

export function watchFor(job: Job, samples: number, options: Options, then?: (diagnosis: Diagnosis) => void): Watch {
  const { most, calls, least } = options.inPassing ? SIZES.inPassing : SIZES.thorough;
  const watch: Watch = {
    snps: Math.min(most, Math.max(least, Math.floor(calls / samples))),
    async take(scanned, screen, { tally }) {
      const among = scanned.samples.length === samples ? watch.among : undefined;
      watch.diagnosis = await (among
        ? diagnoseScreen(job, withSamples(scanned, among), samplePicker(among)(screen), options)
        : diagnoseScreen(job, scanned, screen, options));
      if (tally.multiallelic && screen.snps.length > 0)
        watch.diagnosis.thirdAlleles = Math.min(1, tally.multiallelic / drawnFrom(screen));
      then?.(watch.diagnosis);
    },
  };
  return watch;
}

/** The data set, whose first full scan now raises the checks that concern the analysis. */
export function watched(job: Job, dataset: Dataset, concerns: Concerns): Dataset {
  const { length } = dataset.samples;
  const raise = (diagnosis: Diagnosis): void => raiseFindings(job, diagnosis, concerns);
  const pairs = pairsFor(concerns, dataset);
  return {
    ...dataset,
    screening: watchFor(job, length, { pairs, inPassing: !(concerns.bySample && pairs.relatives) }, raise),
  };
}

/** Before the first scan: only these samples shape the result, so only they are diagnosed. */
export function diagnoseOnly({ screening }: Dataset, samples: readonly number[]): void {
  if (screening) (screening as Watch).among = samples;
}

/** Gives `pass` a data set to scan, and returns its result with the diagnosis, whether or not the data is watched. */
export async function withDiagnosis<T>(
  job: Job,
  dataset: Dataset,
  pass: (dataset: Dataset) => Promise<T>,
): Promise<[T, Diagnosis]> {
  const screening: Watch =
    dataset.screening ??
    watchFor(job, dataset.samples.length, { pairs: { relatives: false, labels: false }, inPassing: true });
  const result = await pass({ ...dataset, screening });
  return [result, screening.diagnosis as Diagnosis];
}

/** Reads the data set for its diagnosis alone, and raises no check. */
export async function diagnose(job: Job, dataset: Dataset, options: Options): Promise<Diagnosis> {
  const read = (data: Dataset): Promise<unknown> =>
    scan(job, data, surveyTask, {}, () => {}, { label: 'Checking the data' });
  return (await withDiagnosis(job, { ...dataset, screening: watchFor(job, dataset.samples.length, options) }, read))[1];
}
