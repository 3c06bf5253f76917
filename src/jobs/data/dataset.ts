import type { Choice } from '../../core/formats/choice.ts';
import type { Chunk, Origin, Source } from '../../core/formats/reader.ts';
import type { Tally } from '../../core/formats/tally.ts';
import type { SnpSelection } from '../../core/genome/selection.ts';
import { type Populations, populationsAmong } from '../../core/genotypes/populations.ts';
import type { Sample } from '../../core/genotypes/samples.ts';
import type { Screen } from '../../core/genotypes/screen.ts';

/** A source's share of a data set. */
export interface Part extends Pick<Source, 'reader' | 'settings' | 'splittable' | 'lineBase'> {
  /** For each sample of the data set its column in this source; absent where they are the same. */
  columns?: number[];
  /** What the user chose. It stays when a tool takes fewer samples, so that every pass sees the same alleles. */
  choice?: Choice;
  /** The only chunks that can hold a chosen SNP, where that is known and spares others. */
  chunks?: Chunk[];
}

/** A set of SNPs, told by their places among those that a data set gives. */
export interface SnpMask {
  /** A byte for each SNP. Those of the set have `bit`. */
  members: Uint8Array;
  bit: number;
  /** The number of each chunk's first SNP, and last that of all SNPs. */
  firstSnps: number[];
  /** What chose the SNPs that are numbered. The plan's own selection comes after the mask. */
  selection: SnpSelection;
}

/** The bit of a mask's SNP whose site lists more than two alleles. */
export const MANY_ALLELES = 128;

/** All that a thread needs to turn a chunk into a block. Parts follow one another along the SNPs. */
export interface ReadPlan {
  parts: Part[];
  selection: SnpSelection;
  withDetails: boolean;
  mask?: SnpMask;
  /** The plan of which this one's only part is a packed copy, chunk for chunk. It still has the reads. */
  original?: ReadPlan;
  /** Whether all samples are read as haploid, or for each whether it is. */
  haploid?: boolean | boolean[];
  /** How the first input spells each chromosome, by `chromosomeKey`, where later inputs differ. */
  spellings?: Map<string, string>;
}

export interface PlannedChunk extends Chunk {
  /** Among all chunks of the data set. */
  index: number;
  part: number;
  chunk: Chunk;
}

/** What a full pass over a data set found. */
export interface Reading {
  snpCount: number;
  tally: Tally;
}

/** Asks the first full pass to gather a screening set on its way: see core/genotypes/screen.ts. */
export interface Screening {
  /** At most so many. */
  snps: number;
  isTaken?: boolean;
  /** `scanned` may have only some of the samples. */
  take(scanned: Dataset, screen: Screen, reading: Reading): Promise<void>;
}

/** The chosen samples and SNPs of a run's inputs, ready to be scanned any number of times. */
export interface Dataset {
  plan: ReadPlan;
  samples: Sample[];
  populations: Populations;
  /** One for each input file. */
  origins: Origin[];
  /** The samples that each flag left out, with the reason that a list gives. `leaveOut` is a project's own list. */
  unchosen?: {
    parameter: 'keep' | 'remove' | 'leaveOut' | 'pop' | 'where';
    samples: number;
    leftOut: { sample: string; pop?: string; reason?: string }[];
  }[];
  /** It is a project's set of unlinked SNPs, which were pruned so. */
  pruned?: { r2: number; windowKb: number };
  /** Told of every full pass; it reports the first. */
  onRead?(reading: Reading): void;
  screening?: Screening;
  /** Where the cache may have stood in for files that have depths: opens those. */
  uncached?(): Promise<Dataset>;
}

export function partOf({ reader, settings, splittable, lineBase }: Source): Part {
  return { reader, settings, splittable, lineBase };
}

export function isSplittable({ plan }: Dataset): boolean {
  return plan.parts.every((part) => part.splittable);
}

/** For a pass that needs no VCF lines or extra columns. */
export function withoutDetails(dataset: Dataset): Dataset {
  return { ...dataset, plan: { ...dataset.plan, withDetails: false } };
}

const READERS_OF_READS = ['vcf', 'bcf'];

/** Whether blocks can have `reads`. A packed copy has none, unless it knows its original. */
export function canHaveReads({ plan }: Dataset): boolean {
  return (plan.original ?? plan).parts.every(({ reader }) => READERS_OF_READS.includes(reader));
}

export function declaresDepth({ vcfHeader = [] }: Origin): boolean {
  return vcfHeader.some((line) => /^##FORMAT=<(.*,)?ID=DP[,>]/i.test(line));
}

/** By the header. */
export function hasDepth(dataset: Dataset): boolean {
  return canHaveReads(dataset) && dataset.origins.every(declaresDepth);
}

/** The same samples and SNPs, read from where a copy was made. */
function uncopied(plan: ReadPlan): ReadPlan {
  const { original, mask, selection } = plan;
  if (!original) return plan;
  const parts = original.parts.map((part) => ({
    ...part,
    columns: plan.parts[0].columns?.map((column) => part.columns?.[column] ?? column) ?? part.columns,
  }));
  const { haploid } = original;
  const own = Array.isArray(haploid) ? (plan.parts[0].columns?.map((column) => haploid[column]) ?? haploid) : haploid;
  return {
    ...original,
    parts,
    haploid: own,
    ...(mask && { selection, mask: { ...mask, selection: original.selection } }),
  };
}

/** The data set whose blocks have `reads`, where they can. */
export function withReads(dataset: Dataset): Dataset {
  if (!canHaveReads(dataset)) return dataset;
  const plan = uncopied(dataset.plan);
  const parts = plan.parts.map((part) => ({ ...part, choice: { ...part.choice, withReads: true } }));
  return { ...dataset, plan: { ...plan, parts } };
}

/** The data set with only these samples, in this order. */
export function withSamples(dataset: Dataset, samples: readonly number[]): Dataset {
  if (samples.length === dataset.samples.length && samples.every((sample, index) => sample === index)) return dataset;
  const parts = dataset.plan.parts.map((part) => ({
    ...part,
    columns: samples.map((sample) => part.columns?.[sample] ?? sample),
  }));
  const { haploid } = dataset.plan;
  return {
    ...dataset,
    plan: {
      ...dataset.plan,
      parts,
      haploid: Array.isArray(haploid) ? samples.map((sample) => haploid[sample]) : haploid,
    },
    samples: samples.map((sample) => dataset.samples[sample]),
    populations: populationsAmong(dataset.populations, samples),
  };
}

/** The data set with only the SNPs of a set. `chunks` says how many SNPs each of its chunks gives now. */
export function withMask(
  dataset: Dataset,
  { chunks, ...set }: Pick<SnpMask, 'members' | 'bit'> & { chunks: readonly number[] },
): Dataset {
  const firstSnps = [0];
  for (const [chunk, snps] of chunks.entries()) firstSnps.push(firstSnps[chunk] + snps);
  const mask = { ...set, firstSnps, selection: dataset.plan.selection };
  return { ...dataset, plan: { ...dataset.plan, mask, selection: {} } };
}

/** The same samples, with the SNPs of a source that was made from this data set. Its reading is not reported again. */
export function withSource({ plan, samples, populations, origins }: Dataset, source: Source): Dataset {
  return {
    plan: { parts: [partOf(source)], selection: {}, withDetails: plan.withDetails },
    samples,
    populations,
    origins,
  };
}
