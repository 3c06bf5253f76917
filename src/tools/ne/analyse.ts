import { max, range, sum } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { rowBytesFor } from '../../core/genotypes/packing.ts';
import { membersOf } from '../../core/genotypes/populations.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { checkMemory } from '../../core/limits.ts';
import { counted, firstFew } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import { type Estimate, estimateSize, linkageBias, type Mating } from './method.ts';
import candidatesTask, { type Candidates } from './size-candidates.task.ts';
import pairsTask, { type DrawnSnps } from './size-pairs.task.ts';

export interface SizeOptions {
  maf: number;
  mating: Mating;
  chromosomes?: number;
  maxSnps: number;
  seed: number;
}

export interface PopulationSize extends Estimate {
  pop: string;
  samples: number;
  snps: number;
}

export interface Sizes {
  options: SizeOptions;
  estimates: PopulationSize[];
  /** The populations without an estimate, and why. */
  leftOut: { pop: string; samples: number; cause: 'samples' | 'haploid' | 'pairs' }[];
  nonAutosomal: number;
  /** Some population had more SNPs than were wanted. */
  isDrawn: boolean;
  /** The chromosomes, contigs or tags that hold the SNPs. */
  units: number;
  /** SNPs on different units can be linked all the same. */
  isFragmented: boolean;
  /** What the estimates were divided by for that. */
  bias?: number;
}

export const FEWEST_SAMPLES = 10;
/** Few species have more; an assembly with more is in pieces. */
const MOST_CHROMOSOMES = 100;
const TILE_SNPS = 128;
const DRAWN_SNP_BYTES = 300;

interface Drawn {
  key: number;
  unit: string;
  row: Uint8Array;
}

/** Keeps the SNPs with the lowest keys, in twice their room. */
class Draw {
  private snps: Drawn[] = [];
  private limit = 1;
  private readonly most: number;
  private readonly samples: number;
  seen = 0;
  hasHaploids = false;

  constructor(samples: number, most: number) {
    [this.samples, this.most] = [samples, most];
  }

  add({ calls, keys, units, hasHaploids }: Candidates): void {
    const bytes = rowBytesFor(this.samples);
    this.seen += keys.length;
    this.hasHaploids ||= hasHaploids;
    keys.forEach((key, at) => {
      if (key < this.limit) this.snps.push({ key, unit: units[at], row: calls.slice(at * bytes, (at + 1) * bytes) });
      if (this.snps.length === 2 * this.most) this.trim();
    });
  }

  /** With the SNPs of a unit together, so that their pairs are passed over a tile at a time. */
  finish(): DrawnSnps {
    if (this.snps.length > this.most) this.trim();
    const snps = this.snps.sort((a, b) => Number(a.unit > b.unit) - Number(a.unit < b.unit));
    let count = 0;
    const units = Int32Array.from(snps, ({ unit }, at) => (unit && unit === snps[at - 1]?.unit ? count : ++count));
    return { samples: this.samples, calls: Buffer.concat(snps.map(({ row }) => row)), units };
  }

  private trim(): void {
    this.limit = this.snps.sort((a, b) => a.key - b.key)[this.most].key;
    this.snps.length = this.most;
  }
}

export function describeLeftOut(leftOut: Sizes['leftOut']): string {
  const named = (cause: string, withSize = false): string =>
    firstFew(
      leftOut
        .filter((each) => each.cause === cause)
        .map(({ pop, samples }) => (withSize ? `${pop} (${samples})` : pop)),
    );
  const sentences = {
    samples: `Ne needs at least ${FEWEST_SAMPLES} samples of a population, and there are fewer of ${named('samples', true)}.`,
    haploid: `Ne from LD needs diploids, and there are haploid calls in ${named('haploid')}.`,
    pairs: `Ne needs common SNPs on at least two chromosomes or contigs, and there is no such pair in ${named('pairs')}.`,
  };
  return [...new Set(leftOut.map(({ cause }) => sentences[cause]))].join(' ');
}

async function sumPairs(job: Job, drawn: DrawnSnps[], maf: number): Promise<Float64Array[]> {
  const total = sum(drawn, ({ samples, units }) => samples * units.length ** 2);
  let done = 0;
  const tiles = drawn.flatMap(({ samples, units: { length } }, population) =>
    range(0, length, TILE_SNPS).map((first) => {
      const end = Math.min(length, first + TILE_SNPS);
      done += samples * (end ** 2 - first ** 2);
      return { population, first, end, progress: done / total };
    }),
  );
  const sums = drawn.map(({ samples }) => new Float64Array((samples + 1) * 4));
  await job.runner.map(pairsTask, { drawn, maf }, tiles, (part, { population }) => addCounts(sums[population], part), {
    label: 'Pairing SNPs',
  });
  return sums;
}

export async function analyseSizes(job: Job, dataset: Dataset, options: SizeOptions): Promise<Sizes> {
  const { maf, mating, chromosomes, maxSnps, seed } = options;
  const all = membersOf(dataset.populations).map((members, at) => ({
    pop: dataset.populations.names[at],
    samples: members.length,
    members,
  }));
  const leftOut: Sizes['leftOut'] = all.flatMap(({ pop, samples }) =>
    samples < FEWEST_SAMPLES ? [{ pop, samples, cause: 'samples' as const }] : [],
  );
  const large = all.filter(({ samples }) => samples >= FEWEST_SAMPLES);
  if (large.length === 0) throw dataError(describeLeftOut(leftOut));
  const bytes = maxSnps * sum(large, ({ samples }) => 2 * DRAWN_SNP_BYTES + (2 + job.threads) * rowBytesFor(samples));
  checkMemory(bytes, job.memoryBytes, `Ne of ${counted(large.length, 'population')}`, 'give a lower --max-snps');

  const draws = large.map(({ samples }) => new Draw(samples, maxSnps));
  let nonAutosomal = 0;
  const setup = { members: large.map(({ members }) => members), maf, seed };
  const merge = (part: { found: Candidates[]; nonAutosomal: number }): void => {
    for (const [at, found] of part.found.entries()) draws[at].add(found);
    nonAutosomal += part.nonAutosomal;
  };
  await scan(job, dataset, candidatesTask, setup, merge, { label: 'Drawing SNPs' });
  const drawn = draws.map((draw) => draw.finish());
  const units = max(drawn, (each) => each.units.at(-1)) ?? 0;
  const isFragmented = units > (chromosomes ?? MOST_CHROMOSOMES);
  const bias = isFragmented && chromosomes ? linkageBias(chromosomes) : undefined;

  const sums = await sumPairs(job, drawn, maf);
  const estimates = large.flatMap(({ pop, samples }, at): PopulationSize[] => {
    const [pairs, r2, weightChanges, r2Changes] = range(4).map((part) =>
      sums[at].subarray(part * (samples + 1), (part + 1) * (samples + 1) - Number(part > 1)),
    );
    pairs[0] = 0;
    const cause = draws[at].hasHaploids ? 'haploid' : sum(pairs) === 0 && 'pairs';
    if (cause) leftOut.push({ pop, samples, cause });
    if (cause) return [];
    const found = estimateSize({ pairs, r2, weightChanges, r2Changes }, mating);
    const [ne, low, high] = [found.ne, found.low, found.high].map((size) => size / (bias ?? 1));
    return [{ pop, samples, snps: drawn[at].units.length, ...found, ne, low, high }];
  });
  if (estimates.length === 0) throw dataError(describeLeftOut(leftOut));
  const isDrawn = draws.some(({ seen }) => seen > maxSnps);
  return { options, estimates, leftOut, nonAutosomal, isDrawn, units, isFragmented, bias };
}
