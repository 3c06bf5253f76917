import type { FailureDetails } from '../../errors.ts';
import type { Sample } from '../../genotypes/samples.ts';
import type { Snp } from '../../genotypes/snp.ts';
import type { Coding } from '../calls/codings.ts';
import type { LetterRow } from '../calls/letters.kernel.ts';
import type { Origin } from '../reader.ts';

export interface SampleRow {
  sample: Sample;
  place: FailureDetails;
  progress: number;
  /** Puts the sample's letters into `row`, or throws what is wrong with them. */
  read(row: LetterRow): void;
}

/** A SNP whose alleles are yet to be settled, and those that the file lists for it, which may be unknown. */
export interface ListedSnp {
  snp: Snp;
  listed: readonly string[];
}

/** A file that has a sample in each row. Its rows and its SNPs may each be gone through several times. */
export interface SampleTable {
  origin: Origin;
  snpCount: number;
  coding: Coding;
  phased: boolean;
  rows(): AsyncIterable<SampleRow>;
  /** Some at a time. */
  snps(): AsyncIterable<ListedSnp[]> | Iterable<ListedSnp[]>;
  /** What the file's letters stand for, where that depends on which of them occur. */
  respelling?(letters: ReadonlySet<string>): Record<string, string>;
}
