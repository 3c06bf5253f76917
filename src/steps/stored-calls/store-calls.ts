import { appendBytes } from '../../core/files.ts';
import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import { rowBytesFor } from '../../core/genotypes/packing.ts';
import { SnpColumns } from '../../core/genotypes/snp-columns.ts';
import { checkMemory } from '../../core/limits.ts';
import { counted } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import type { CallFile } from './call-file.ts';
import usableTask, { type Dropped, type SnpRules, type UsableCalls } from './usable-calls.task.ts';

/** The file of the SNPs that are used, and what its one pass found. */
export interface StoredCalls
  extends Pick<UsableCalls, 'frequencies' | 'squares' | 'autosomal' | 'missing' | 'dropped' | 'places'> {
  file: CallFile;
  /** Each sample's number of haploid calls. */
  haploid: Float64Array;
  /** How much of the autosomes the SNPs stand for. */
  genomeBp: number;
  /** Some of that is only assumed, for SNPs without a position. */
  hasUnplaced: boolean;
  /** Block by block, where they were asked for. */
  snps: SnpColumns[];
}

/** A short contig, or a SNP without a position, stands for the region that is inherited with it. */
export const LOCUS_BP = 100_000;
/** What stays in memory of each SNP, with the copies that are made of it. */
const SNP_BYTES = 48;
const NAME_BYTES = 32;

function joined<T extends Float64Array | Uint8Array>(whole: T, parts: readonly T[]): T {
  let filled = 0;
  for (const part of parts) {
    whole.set(part, filled);
    filled += part.length;
  }
  return whole;
}

/** Reads the data set once, and keeps the calls of the SNPs that pass the rules. */
export async function storeCalls(job: Job, dataset: Dataset, rules: Partial<SnpRules> = {}): Promise<StoredCalls> {
  const sampleCount = dataset.samples.length;
  const file: CallFile = { path: job.scratchPath('calls'), sampleCount, snpCount: 0 };
  const parts: Pick<UsableCalls, 'frequencies' | 'squares' | 'autosomal'>[] = [];
  const snps: SnpColumns[] = [];
  const places: UsableCalls['places'] = [];
  const [missing, haploid] = [new Float64Array(sampleCount), new Float64Array(sampleCount)];
  const dropped: Dropped = { nonAutosomal: 0, constant: 0, rare: 0, linked: 0 };
  const spans = new Map<string, [from: number, to: number]>();
  let genomeBp = 0;
  /** The sizes of the blocks without a haploid call since the last with one. */
  const diploidBlocks: number[] = [];

  const merge = ({ calls, phase, frequencies, squares, autosomal, ...part }: UsableCalls): void => {
    appendBytes(file.path, calls);
    file.snpCount += calls.length / rowBytesFor(sampleCount);
    const bytes = file.snpCount * (SNP_BYTES + (rules.withSnps ? NAME_BYTES : 0));
    checkMemory(bytes, job.memoryBytes, `The first ${counted(file.snpCount, 'SNP')}`, 'thin them with peas sample');
    if (phase) {
      file.haploidPath ??= job.scratchPath('haploid-calls');
      for (const length of diploidBlocks.splice(0)) appendBytes(file.haploidPath, new Uint8Array(length));
      appendBytes(file.haploidPath, phase);
    } else diploidBlocks.push(calls.length);
    parts.push({ frequencies, squares, autosomal });
    for (const place of part.places) places.push(place);
    if (part.snps) snps.push(new SnpColumns(part.snps));
    for (let sample = 0; sample < sampleCount; sample++) {
      missing[sample] += part.missing[sample];
      haploid[sample] += part.haploid?.[sample] ?? 0;
    }
    for (const reason of Object.keys(dropped) as (keyof Dropped)[]) dropped[reason] += part.dropped[reason];
    for (const { chrom, from, to } of part.spans) {
      const [lowest, highest] = spans.get(chromosomeKey(chrom)) ?? [from, to];
      spans.set(chromosomeKey(chrom), [Math.min(lowest, from), Math.max(highest, to)]);
    }
    genomeBp += part.unplaced * LOCUS_BP;
  };
  const setup = { reference: [...dataset.samples.keys()], ...rules };
  await scan(job, dataset, usableTask, setup, merge, { label: 'Reading' });

  const hasUnplaced = genomeBp > 0;
  for (const [from, to] of spans.values()) genomeBp += Math.max(LOCUS_BP, to - from + 1);
  const column = <Key extends keyof (typeof parts)[number]>(key: Key): UsableCalls[Key][] =>
    parts.map((part) => part[key] as UsableCalls[Key]);
  return {
    file,
    frequencies: joined(new Float64Array(file.snpCount), column('frequencies')),
    squares: joined(new Float64Array(file.snpCount), column('squares')),
    autosomal: joined(new Uint8Array(file.snpCount), column('autosomal')),
    missing,
    haploid,
    dropped,
    genomeBp,
    hasUnplaced,
    places,
    snps,
  };
}
