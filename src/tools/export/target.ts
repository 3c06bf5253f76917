import type { Check } from '../../core/checks.ts';
import type { OpenContext } from '../../core/formats/reader.ts';
import type { Changes } from '../../core/formats/writing/changes.ts';
import type { ByteSink } from '../../core/formats/writing/writer.ts';
import type { Block } from '../../core/genotypes/block.ts';
import type { Pedigree } from '../../core/genotypes/samples.ts';
import type { NameKind, NameRules, Renaming } from '../../core/text/short-names.ts';
import type { Ploidy } from '../../steps/snp-statistics/sample-calls.ts';

export const DIALECTS = ['two-row', 'one-row', 'faststructure'] as const;

export interface ExportOptions {
  dialect?: (typeof DIALECTS)[number];
  mapDistances?: boolean;
  dropInvariant?: boolean;
}

export interface ExportSample {
  /** As the target gets it. */
  name: string;
  fullName: string;
  population: ExportPopulation;
  /** The full name of its population, unless it has none. */
  label?: string;
  ploidy: Ploidy;
  pedigree?: Pedigree;
  /** In PLINK's code. */
  sex: string;
}

export interface ExportPopulation {
  name: string;
  fullName: string;
  /** From 1, and the same in all sets of a run. */
  number: number;
}

/** Whose genotypes go into a set of files. */
export interface Cohort {
  samples: ExportSample[];
  /** Those that have a sample here. */
  populations: ExportPopulation[];
  labelled: boolean;
  /** Every heterozygote has its phase. */
  phased: boolean;
  /** Of all calls together. */
  ploidy: Ploidy;
}

/** A line of the summary. Its amounts are added up over all sets. */
export interface Remark {
  label: 'Left out' | 'Note';
  describe(amount: number): string;
}

/** A check of so many things among so many, both added up over all sets. It is silent while `amount` is 0. */
export type Caution = (amount: number, among: number) => Check;

/** The files that the target program reads in one run. */
export interface ExportSet extends Cohort {
  /** What all its paths start with. */
  prefix: string;
  /** All that the run has, each with its highest position. */
  chromosomes: { chrom: string; to: number }[];
  workspace: Pick<OpenContext, 'memoryBytes' | 'scratchPath' | 'progress'>;
  create(ending: string): ByteSink;
  /** For a file that a set without SNPs is not to leave behind. */
  createWhenWritten(ending: string): ByteSink;
  remark(remark: Remark, amount?: number): void;
  caution(caution: Caution, amount?: number, among?: number): void;
  changes: Changes;
  /** Further keys of the set in --json. */
  facts: Record<string, number>;
  /** Records in the key what the files call these. */
  rename(kind: NameKind, names: readonly string[], shorts: readonly string[]): void;
  /** Likewise for a file that is for another program, and has other names. */
  renameFor(renaming: Renaming): void;
}

export interface SetWriter {
  /** The SNPs are on the plus strand, and have their short name as ID. Returns how many it took, if not all. */
  add(block: Block): number | undefined;
  /** Returns the command that starts the program, or undefined where the set was too small to write. */
  finish(): Promise<string | undefined>;
}

/** Why the target cannot take a cohort, and what would fit. */
export interface Refusal {
  problem: string;
  mostSnps?: number;
  mostSamples?: number;
}

/** Another program's input format: what its reader needs, and how to write it. */
export interface Target {
  program: string;
  /** What each file holds, by ending. */
  files: Record<string, string>;
  names: Partial<Record<'sample' | 'pop' | 'snp', NameRules>>;
  /** `chromosome` is genome order with a set for each chromosome. */
  order: 'input' | 'genome' | 'chromosome';
  /** Samples stand population by population, and those without one are left out. */
  groupsSamples?: boolean;
  /** The alleles that it can spell. Absent where it has codes that need no letters. */
  takesAllele?(allele: string): boolean;
  /** `any` also keeps the phase of partly phased data. */
  phase?: 'any' | 'complete';
  /** `needed` refuses data without any position; `used` warns of SNPs that have none. */
  positions?: 'needed' | 'used';
  takesCentimorgans?: boolean;
  /** A SNP without any call would break the program. */
  needsCalls?: boolean;
  /** A parameter file names the other files, and takes only plain names of at most this length. */
  longestFileName?: number;
  /** Whether the program will count each haploid call once. If not, they are written as homozygous, with a warning. */
  keepsHaploid?(cohort: Cohort): boolean;
  haploidAdvice?: string;
  /** The endings of the program's output and of our map, where we can read that output. */
  readBack?: { output: string; map: string };
  refuse?(cohort: Cohort, snpCount: number): Refusal | undefined;
  open(set: ExportSet): SetWriter;
}

/** How a target is offered. Each file in targets/ exports one as `listing`. */
export interface Listing {
  label: string;
  /** What the program is for. */
  about: string;
  /** The program takes its SNPs to be independent, so the wizard offers to prune them. */
  unlinked?: boolean;
  /** It takes --drop-invariant. */
  alignment?: boolean;
  /** It needs all populations in one set of files. */
  comparesPopulations?: boolean;
  /** Its place among the choices of --to, and in the wizard's menu. Without one it comes last. */
  helpRank?: number;
  menuRank?: number;
}
