import { median } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { membersOf } from '../../core/genotypes/populations.ts';
import { chiSquareAbove } from '../../core/resampling/distributions.ts';
import { qValues, sortedNumbers } from '../../core/resampling/permutation.ts';
import { counted } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { totalVariance } from '../../steps/components/components.ts';
import { testComponents } from '../../steps/components/tracy-widom.ts';
import { requirePopulations } from '../../steps/populations/compared.ts';
import { robustDistances } from '../../steps/selection/robust-distances.ts';
import { calibrated, countFlagged, countInTail, type SnpTest } from '../../steps/selection/significance.ts';
import {
  automaticAxes,
  checkScoreMemory,
  findAxes,
  LEAST_SNPS,
  storeTestedSnps,
  type TestedSnps,
} from '../../steps/selection/tested-snps.ts';
import { type Band, bandsOf } from '../../steps/stored-calls/call-file.ts';
import { axesOfMissingCalls } from '../../steps/structure/missing-calls.ts';
import regressionTask, { type Regressions } from './axis-regression.task.ts';
import { type FstTerms, fitFreedom, LEAST_HETEROZYGOSITY, TRIMMED } from './method.ts';
import fstTask from './uncorrected-fst.task.ts';

export interface OutlierOptions {
  /** By default both, where there are populations. */
  method?: ('pca' | 'fst')[];
  axes: number | 'auto';
  maf: number;
  fdr: number;
  noPrune: boolean;
}

export interface AxisTest extends SnpTest {
  axes: number;
  /** How many pass the Tracy-Widom test, where that chose their number. */
  significant?: number;
  inflation: number;
  ofMissingCalls: number[];
  /** With one axis fewer, so many, and one more. */
  counts: { axes: number; flagged: number }[];
}

export interface FstTest extends SnpTest {
  populations: number;
  medianSize: number;
  tested: number;
  meanFst: number;
  freedom: number;
  /** The p-value of a fixed difference. */
  leastP: number;
}

export interface Outliers {
  tested: TestedSnps;
  fdr: number;
  pca?: AxisTest;
  fst?: FstTest;
}

const BAND_CALLS = 2 ** 22;
const MOST_ROUNDS = 20;

async function testByAxes(job: Job, tested: TestedSnps, options: OutlierOptions): Promise<AxisTest> {
  const { genotypes, unlinked } = tested;
  const { file, frequencies, squares } = genotypes;
  const most = file.sampleCount - 3;
  if (options.axes !== 'auto' && options.axes > most) {
    const needed = `${counted(options.axes, 'axis needs', 'axes need')} at least ${options.axes + 3} samples`;
    throw dataError(`--axes: ${needed}, and there are ${file.sampleCount}.`, { parameter: 'axes' });
  }
  const test = options.axes === 'auto' ? await testComponents(job, unlinked) : null;
  const k = options.axes === 'auto' ? automaticAxes(test) : options.axes;
  checkScoreMemory(job, tested, k + 4);
  const found = test && test.found.length > k ? test.found : await findAxes(job, unlinked, k + 1);
  if (found.length < k)
    throw dataError(`the genotypes span only ${counted(found.length, 'axis', 'axes')}.`, { parameter: 'axes' });
  const axes = found.slice(0, Math.min(k + 1, most)).map(({ vector }) => vector);
  const ks = [k - 1, k, k + 1].filter((count) => count > 0 && count <= axes.length);

  const [slopes, precisions] = [axes, ks].map(({ length }) => new Float32Array(file.snpCount * length));
  const bands = bandsOf(file, BAND_CALLS, 1024).map(({ first, count }) => ({
    first,
    count,
    frequencies: frequencies.slice(first, first + count),
    squares: squares.slice(first, first + count),
  }));
  const merge = (part: Regressions, { first }: Band): void => {
    slopes.set(part.slopes, first * axes.length);
    precisions.set(part.precisions, first * ks.length);
  };
  await job.runner.map(regressionTask, { file, axes, ks }, bands, merge, { label: 'Regressing the SNPs' });

  const distancesWith = async (width: number): Promise<Float64Array> => {
    const at = ks.indexOf(width);
    await job.progress('Testing the SNPs', width === k ? 0 : 0.5);
    const read = (snp: number, row: Float64Array): void => {
      const precision = precisions[snp * ks.length + at];
      for (let axis = 0; axis < width; axis++) row[axis] = slopes[snp * axes.length + axis] * precision;
    };
    return robustDistances({ count: file.snpCount, width, read });
  };
  const own = calibrated(await distancesWith(k), k);
  const counts: AxisTest['counts'] = [];
  for (const width of ks) {
    const { fdr } = options;
    const flagged = width === k ? countFlagged(own, fdr) : countInTail(await distancesWith(width), width, fdr);
    counts.push({ axes: width, flagged });
  }
  const missing = tested.missing.map((share) => share * unlinked.file.snpCount);
  const calls = { file: unlinked.file, reference: unlinked.samples, missing };
  const ofMissingCalls = axesOfMissingCalls(calls, found.slice(0, k), totalVariance(unlinked));
  return { ...own, ofMissingCalls, axes: k, significant: test?.significant, counts };
}

/** The flagged SNPs leave the fit, until the flags stand. */
async function fitNeutralFst(
  job: Job,
  { fst, denominators }: FstTerms,
  fdr: number,
): Promise<Omit<FstTest, 'populations' | 'medianSize'>> {
  const sorted = sortedNumbers(fst);
  const tested = sorted.length;
  if (tested < LEAST_SNPS) {
    const needed = `at least ${LEAST_SNPS} SNPs that are called in two populations and have an He of ${LEAST_HETEROZYGOSITY} or more`;
    throw dataError(`the test of FST needs ${needed}, and has ${tested}. Give --method pca.`, { parameter: 'method' });
  }
  const [lowest, high] = [sorted[Math.ceil(TRIMMED * tested) - 1], sorted[Math.floor((1 - TRIMMED) * tested) - 1]];
  // The flagged are those with the highest FST, so their least value stands for them all.
  for (let round = 1, limit = Number.POSITIVE_INFINITY; ; round++) {
    await job.progress('Fitting FST', round / MOST_ROUNDS);
    let [above, below] = [0, 0];
    for (let snp = 0; snp < fst.length; snp++) {
      if (!(fst[snp] < limit)) continue;
      above += fst[snp] * denominators[snp];
      below += denominators[snp];
    }
    const meanFst = above / below;
    const low = Math.max(lowest, meanFst / 100);
    if (!(high > low))
      throw dataError('nearly all SNPs have the same FST, so no distribution can be fitted. Give --method pca.');
    const middle = sorted.subarray(
      sorted.findIndex((value) => value >= low),
      sorted.findLastIndex((value) => value <= high && value < limit) + 1,
    );
    const meanT =
      middle.reduce((total, value) => total + Math.log(value / meanFst) - value / meanFst, 0) / middle.length;
    const freedom = fitFreedom(meanT, low / meanFst, high / meanFst);
    const pOf = (value: number): number => chiSquareAbove((freedom * value) / meanFst, freedom);
    let next = Number.POSITIVE_INFINITY;
    for (let rank = 1, p = 0; rank <= tested && p < fdr; rank++) {
      p = pOf(sorted[tested - rank]);
      if ((p * tested) / rank < fdr) next = sorted[tested - rank];
    }
    if (next === limit || round === MOST_ROUNDS) {
      const p = fst.map(pOf);
      return { statistics: fst, p, q: qValues(p), tested, meanFst, freedom, leastP: pOf(1) };
    }
    limit = next;
  }
}

async function testByFst(
  job: Job,
  { genotypes: { file } }: TestedSnps,
  members: number[][],
  fdr: number,
): Promise<FstTest> {
  const terms: FstTerms = { fst: new Float64Array(file.snpCount), denominators: new Float64Array(file.snpCount) };
  const merge = (part: FstTerms, { first }: Band): void => {
    terms.fst.set(part.fst, first);
    terms.denominators.set(part.denominators, first);
  };
  await job.runner.map(fstTask, { file, members }, bandsOf(file, BAND_CALLS, 256), merge, { label: 'FST of each SNP' });
  return {
    ...(await fitNeutralFst(job, terms, fdr)),
    populations: members.length,
    medianSize: median(members, ({ length }) => length) ?? 0,
  };
}

export async function analyseOutliers(job: Job, dataset: Dataset, options: OutlierOptions): Promise<Outliers> {
  const { populations } = dataset;
  const { maf, fdr, method = populations.names.length > 1 ? ['pca', 'fst'] : ['pca'] } = options;
  const [byAxes, byFst] = [method.includes('pca'), method.includes('fst')];
  if (byFst) requirePopulations(populations, 2, 'the test of FST');
  const tested = await storeTestedSnps(job, dataset, { maf, prune: byAxes && !options.noPrune });
  checkScoreMemory(job, tested, 0);
  return {
    tested,
    fdr,
    pca: byAxes ? await testByAxes(job, tested, options) : undefined,
    fst: byFst ? await testByFst(job, tested, membersOf(populations), fdr) : undefined,
  };
}
