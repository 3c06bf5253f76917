/** The measures of all SNPs at once: for a form's preview, and for the filters that judge a SNP by the others. */
import { median } from 'd3-array';
import { type Dataset, withReads } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import type { Stage } from '../../jobs/runner.ts';
import { type BlockLoci, joinLoci, keepOnePerLocus, type Loci } from './loci.ts';
import { AUTO, BIT, failuresOf, type Quality, type Thresholds } from './method.ts';
import { type SexLinkage, type SexTests, sexLinkage } from './sex-linked.ts';
import qualityTask, { type MeasureSetup } from './snp-quality.task.ts';

export interface SnpMeasures {
  quality: Quality;
  /** By the index of a chunk, its first SNP. */
  starts: number[];
  /** What --max-depth auto stands for, to the three digits that a paper would give. */
  autoDepth?: number;
  sex?: SexLinkage & { tests: SexTests };
  loci?: Loci;
}

/** Each column of the parts, end to end. */
function joined<T extends object>(parts: readonly T[], starts: readonly number[], length: number): T {
  const whole: Record<string, Float64Array | Uint8Array> = {};
  parts.forEach((part, at) => {
    for (const [key, values] of Object.entries(part)) {
      if (!values) continue;
      whole[key] ??= values instanceof Uint8Array ? new Uint8Array(length) : new Float64Array(length).fill(Number.NaN);
      whole[key].set(values, starts[at]);
    }
  });
  return whole as T;
}

export async function measureSnps(job: Job, dataset: Dataset, setup: MeasureSetup, stage: Stage): Promise<SnpMeasures> {
  const [qualities, tests, loci, starts]: [Quality[], SexTests[], BlockLoci[], number[]] = [[], [], [], []];
  let length = 0;
  const merge = (part: { quality: Quality; sex?: SexTests; loci?: BlockLoci }, { index }: { index: number }): void => {
    starts[index] = length;
    length += part.quality.missing.length;
    qualities.push(part.quality);
    if (part.sex) tests.push(part.sex);
    if (part.loci) loci.push(part.loci);
  };
  await scan(job, setup.findsReads ? withReads(dataset) : dataset, qualityTask, setup, merge, stage);
  const whole = <T extends object>(parts: T[]): T => joined(parts, Object.values(starts), length);
  const [quality, allTests] = [whole(qualities), setup.sexes && whole(tests)];
  const middle = median(quality.depth ?? []);
  return {
    quality,
    starts,
    autoDepth: middle && Number((AUTO.depths * middle).toPrecision(3)),
    sex: allTests && { ...sexLinkage(allTests), tests: allTests },
    loci: setup.findsLoci ? joinLoci(loci, length) : undefined,
  };
}

/** For each SNP the bits of all the tests that it fails. */
export function allFailures({ quality, sex, loci }: SnpMeasures, thresholds: Thresholds): Uint16Array {
  const failures = failuresOf(quality, thresholds);
  if (sex && thresholds.sexLinked)
    for (let snp = 0; snp < failures.length; snp++) if (sex.classes[snp] > 0) failures[snp] |= BIT['sex-linked'];
  if (loci && thresholds.onePerLocus)
    keepOnePerLocus(
      failures,
      BIT.locus,
      loci,
      quality,
      thresholds.onePerLocus === 'random' ? (thresholds.seed ?? 0) : undefined,
    );
  return failures;
}
