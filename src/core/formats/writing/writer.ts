/** Writing has two halves: any thread encodes blocks, and one sink puts the encoded blocks into files, in order. */
import type { Block } from '../../genotypes/block.ts';
import type { Populations } from '../../genotypes/populations.ts';
import type { Sample } from '../../genotypes/samples.ts';
import type { OpenContext, Origin } from '../reader.ts';
import { OUTPUTS } from '../registry.ts';
import type { Changes } from './changes.ts';

export const OUTPUT_FORMATS = OUTPUTS.map(({ name }) => name);
export const OUTPUT_CODINGS = ['abh', '123', 'acgt', '1122'] as const;
/** As --to names it. */
export type OutputFormat = string;
export type OutputCoding = (typeof OUTPUT_CODINGS)[number];

/** The files of each format. The first is the one to name as an input. */
export const ENDINGS = Object.fromEntries(OUTPUTS.map(({ name, endings }) => [name, endings]));

/** All that a thread needs to encode blocks. Plain data. */
export interface WritePlan {
  format: OutputFormat;
  /** These two apply to PEAS files. */
  coding: OutputCoding;
  layout: 'snps' | 'samples';
  /** The extra columns to write, each with its place in the SNPs' `extra`, or -1. */
  extraColumns: { name: string; cell: number }[];
}

export interface Encoded {
  snpCount: number;
  /** What they are is between a format's encoder and its sink. */
  parts: Uint8Array[];
  changes: Changes;
}

/** Whose genotypes are written. A data set is one. */
export interface Subject {
  samples: Sample[];
  populations?: Populations;
  origins?: Origin[];
  /** Every chromosome, where they are known beforehand. It saves a new VCF from being spooled until they are. */
  chromosomes?: string[];
}

export interface ByteSink {
  write(content: Uint8Array | string): void;
}

export interface Destination extends Pick<OpenContext, 'memoryBytes' | 'scratchPath' | 'progress'> {
  /** One for each of the format's endings. */
  files: ByteSink[];
  /** Puts an index beside the first of them, once that is whole. */
  writeIndex(ending: string, bytes: Uint8Array): void;
  changes: Changes;
}

export interface Sink {
  append(parts: Uint8Array[]): void;
  finish?(): Promise<void>;
}

export interface FormatWriter {
  encoder(plan: WritePlan): (block: Block, changes: Changes) => Uint8Array[];
  open(plan: WritePlan, subject: Subject, destination: Destination): Sink;
}
