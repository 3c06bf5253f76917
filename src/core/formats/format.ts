/** What a format says of itself, in format.ts of its folder. All are loaded at every start, so they stay small. */
import type { Head, OpenContext, ReadOptions, Source } from './reader.ts';
import type { FormatWriter } from './writing/writer.ts';

/** What a file can hold beside its calls. */
export interface Holds {
  /** Minus-strand SNPs reach the encoder of a format without it complemented. */
  strand?: boolean;
  phase?: boolean;
  /** Calls of one allele. */
  haploid?: boolean;
  /** A VCF's own lines, with qualities, depths and the rest. */
  records?: boolean;
  pedigree?: boolean;
  centimorgans?: boolean;
  /** Columns of the user's own, between those of the SNP and the calls. */
  extraColumns?: boolean;
  populations?: boolean;
}

/**
 * What tells a text format, the surest first, which is the order of trying: words that nothing else has, the titles of
 * its columns, what its columns hold, calls under any header, or little more than its shape.
 */
export const EVIDENCE = ['signature', 'header', 'columns', 'calls', 'shape'] as const;

/** The flags that overrule how a file is read, by their keys. */
export const READING_FLAGS = ['inCoding', 'inLayout', 'inMissing', 'inStrand', 'renamed', 'extraColumns'] as const;

/** A way to write a format. */
export interface Output {
  /** As --to names it. */
  name: string;
  /** The first is the file to name as an input. */
  endings: readonly string[];
  /** What the format's own programs need: each chromosome in one piece, or rising positions too. */
  order?: 'chromosomes' | 'positions';
  compressed?: boolean;
  /** The chromosomes are listed above the SNPs. */
  listsChromosomes?: boolean;
  writer(): Promise<FormatWriter>;
}

export interface Format {
  /** As --in-format names it; also the name of its folder. */
  name: string;
  /** For messages, such as "PLINK .bed". */
  title: string;
  /** For the table in docs/formats.md, in Markdown. */
  manual: { files: string; allele1: string };
  /** The usual endings of the file that holds the calls. They settle only what the content leaves open. */
  endings: readonly string[];
  /** The endings of the other files of a set, any of which may be given in its place. */
  companions?: readonly string[];
  holds: Holds;
  /** Those that its reader heeds. Any other is said to have no effect. */
  flags?: readonly (typeof READING_FLAGS)[number][];
  /** As quick to read as a packed copy, so that none is made. */
  packed?: boolean;
  /** Tells a binary format from the first bytes of the file, as stored. */
  binary?: { recognise(start: Buffer, path: string): boolean | Promise<boolean> };
  /** A test that needs more than the text of the first lines stands in open.ts. */
  text?: { evidence: (typeof EVIDENCE)[number]; recognise?(head: Head): boolean };
  /** The format whose open.ts serves this one too. */
  openedBy?: string;
  outputs?: readonly Output[];
}

/** The exports of open.ts in a format's folder, which is loaded only for a file that may be of that format. */
export interface Opener {
  recognise?(head: Head, format: string): boolean | Promise<boolean>;
  openBinary?(path: string, options: ReadOptions, context: OpenContext): Promise<Source>;
  /** Undefined where --in-format names the format and the file lacks its header. */
  openText?(head: Head, options: ReadOptions, context: OpenContext, format: string): Promise<Source | undefined>;
}
