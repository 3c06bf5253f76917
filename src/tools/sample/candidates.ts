/** The SNPs that a mode leaves. The run and its preview both ask here, which is why they agree. */

import { basePairs } from '../../core/genome/kilobases.ts';
import { checkMemory } from '../../core/limits.ts';
import { randomStream } from '../../core/resampling/random.ts';
import { counted } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { withoutDetails } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import { type Bounds, type SnpFrame, spaced, withinHeterozygosity } from './method.ts';
import { byDistance, byHeterozygosity, type SampleValues } from './parameters.ts';
import frameTask from './snp-frame.task.ts';

/** A frame, the lists of candidates, and the copies to write. */
const SNP_BYTES = 40;

export function checkSamplingMemory(job: Job, snpCount: number): void {
  const what = `Sampling from ${counted(snpCount, 'SNP')}`;
  checkMemory(snpCount * SNP_BYTES, job.memoryBytes, what, 'sample one chromosome at a time');
}

/** The data set must be in genome order. */
export async function gatherFrame(job: Job, dataset: Dataset, { snpCount, spans }: Survey): Promise<SnpFrame> {
  const [positions, heterozygosities] = [new Float64Array(snpCount), new Float64Array(snpCount)];
  let filled = 0;
  const collect = (part: Omit<SnpFrame, 'chromosomeEnds'>): void => {
    positions.set(part.positions, filled);
    heterozygosities.set(part.heterozygosities, filled);
    filled += part.positions.length;
  };
  await scan(job, withoutDetails(dataset), frameTask, { sampleCount: dataset.samples.length }, collect, {
    label: 'Measuring SNPs',
  });
  const chromosomeEnds: number[] = [];
  for (const span of spans) chromosomeEnds.push((chromosomeEnds.at(-1) ?? 0) + span.snpCount);
  return { positions, heterozygosities, chromosomeEnds };
}

export function gapBounds({ minKb = 0, maxKb = Infinity }: SampleValues): Bounds {
  return { min: basePairs(minKb), max: basePairs(maxKb) };
}

export interface Candidates {
  /** Ascending. Valid until the next call. */
  snps: Uint32Array;
  /** How many the bounds on heterozygosity left out, and then those on distance. */
  byHeterozygosity: number;
  byDistance: number;
  /** How many a replicate has; 0 where --count asks for more than there are. */
  kept: number;
}

/** Returns a function that finds a replicate's candidates without allocating. Only `random` does without a frame. */
export function candidateFinder(
  snpCount: number,
  frame: SnpFrame | undefined,
): (values: SampleValues, seed: number, replicate: number) => Candidates {
  const all = new Uint32Array(snpCount).map((_, snp) => snp);
  const list = new Uint32Array(frame ? snpCount : 0);
  return (values, seed, replicate) => {
    const { minHet: min = 0, maxHet: max = 1, count, replace } = values;
    const variable = frame && byHeterozygosity(values) ? withinHeterozygosity(frame, { min, max }, list) : all;
    const random = randomStream(seed, 'sample distance', replicate);
    const snps = frame && byDistance(values) ? spaced(frame, variable, gapBounds(values), random, list) : variable;
    const wanted = count ?? snps.length;
    return {
      snps,
      byHeterozygosity: snpCount - variable.length,
      byDistance: variable.length - snps.length,
      kept: wanted <= snps.length || (replace && snps.length > 0) ? wanted : 0,
    };
  };
}
