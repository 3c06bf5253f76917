import type { Check } from '../checks.ts';
import type { SnpSelection } from '../genome/selection.ts';
import type { Block } from '../genotypes/block.ts';
import type { Sample } from '../genotypes/samples.ts';
import type { Metric } from '../genotypes/snp.ts';
import type { TextFile } from '../text/text-file.ts';
import type { TableCoding } from './calls/codings.ts';
import type { Choice } from './choice.ts';
import type { Tally } from './tally.ts';

/** What the user's file is, which stays known when its genotypes are read from a packed copy. */
export interface Origin {
  path: string;
  /** Every file that is read for it. */
  files: string[];
  /** As --in-format names it. */
  format: string;
  coding: string | null;
  /** What the rows are. */
  layout: 'snps' | 'samples';
  compressed: boolean;
  /** Names for the SNPs' `extra` cells. */
  extraColumns: string[];
  /** The file does not name its samples or its SNPs, so they were numbered. */
  hasMadeUpNames?: boolean;
  /** Those of the SNPs' `metrics` that the file has. */
  metrics?: Metric[];
  /** The ## lines of a VCF. */
  vcfHeader?: string[];
  /** Allele 1, or else `reference`, is the base of a reference genome, and so all are on its strand. */
  statesReference?: boolean;
  /** Its phase may come in sets (PS). */
  phaseSets?: boolean;
  /** It has the fields of a VCF, and of those only FILTER is read. */
  unreadFields?: boolean;
}

/** Of a file with SNPs in rows, and the `others` that are read for it. */
export function originOf(
  { path, compression = 'none' }: { path: string; compression?: TextFile['compression'] },
  format: string,
  ...others: (string | undefined)[]
): Origin {
  const files = [path, ...others.filter((other): other is string => other !== undefined && other !== path)];
  return { path, files, format, coding: null, layout: 'snps', compressed: compression !== 'none', extraColumns: [] };
}

/** An opened genotype file, as plain data. */
export interface Source<Settings = unknown> {
  /** The reader that decodes the chunks, and all that it needs for that in any thread. */
  reader: string;
  settings: Settings;
  samples: Sample[];
  origin: Origin;
  /** Chunks are small descriptions that can be kept and read again, rather than pieces of one stream. */
  splittable: boolean;
  /** A decoder numbers lines from its chunk's start; this many lines of `file` come before the first chunk. */
  lineBase?: { file: string; lines: number };
  /** The calls were read on opening, and would have come out otherwise with a choice of samples or SNPs. */
  dependsOnChoice?: boolean;
}

export interface Chunk {
  /** How much of the source lies behind this chunk's end, from 0 to 1. */
  progress: number;
}

export interface Decoded {
  block: Block;
  tally: Tally;
  /** Lines of text consumed, blank ones too. */
  lines: number;
}

/** In the order in which they are preferred. Plus is the strand of the reference genome. */
export const STRANDS = ['plus', 'forward', 'top', 'design', 'ab'] as const;

export interface ReadOptions {
  inFormat?: string;
  inCoding?: TableCoding;
  /** What the rows of a plain table are. */
  inLayout?: 'snps' | 'samples';
  /** The number for a missing allele, where alleles are numbered. */
  inMissing?: number;
  /** Which alleles of an Illumina report are read. */
  inStrand?: (typeof STRANDS)[number];
  /** The hashes in a packed .geno are not held against its .ind. */
  renamed?: boolean;
  extraColumns?: number;
  /** What a population list says of the file. */
  declared?: { extraColumns: number; samples: number };
  minDepth?: number;
  minGq?: number;
  passOnly?: boolean;
  map?: string;
  /** The chromosomes that were asked for, which can tell what part of a map applies. */
  chr?: string[];
}

export interface OpenContext {
  memoryBytes: number;
  /** By `origin.path`, when sources that depend on the choice are opened again. */
  choices?: Map<string, Choice>;
  /** A new path in the run's temporary folder. */
  scratchPath(name: string): string;
  check(check: Check): void;
  /** Adds a line to the summary and the log. */
  say(label: string, text: string): void;
  /** Reports a long read. Readers await it now and then, which also lets a cancel through. */
  progress(stage: string, fraction: number): Promise<void>;
}

export const HEAD_LINE_BYTES = 4096;

/** The start of a file, from which its format is told. */
export interface Head {
  file: TextFile;
  /** The first lines that are not blank, cut short where they are long. */
  lines: { bytes: Buffer; text: string; number: number }[];
}

/** Decodes a source chunk by chunk. */
export interface ChunkReader<Settings = unknown, C extends Chunk = Chunk> {
  chunks(settings: Settings): Iterable<C> | AsyncIterable<C>;
  /** The chunks that can hold a chosen SNP, where the others can be told without reading them. */
  locate?(settings: Settings, selection: SnpSelection, check: (check: Check) => void): Promise<C[] | undefined>;
  /** `withDetails` asks also for what only writers need: extra cells, genetic positions, VCF lines. */
  decoder(settings: Settings, withDetails: boolean, choice: Choice): Promise<(chunk: C) => Decoded>;
}
