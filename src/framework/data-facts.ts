import type { Values } from './parameters.ts';

/** What a first look shows of a data set. From it each analysis says whether it suits a new project. */
export interface DataFacts {
  samples: number;
  snps: number;
  /** The size of each population. None where the samples have no labels. */
  populations: number[];
  /** Whether the population file has coordinates, and a column that groups the populations. */
  hasPlaces: boolean;
  hasGrouping: boolean;
  /** The titles of a few columns of numbers that may describe an environment, and are not strongly correlated. */
  variables: string[];
  /** The share of all calls that are missing, and of the samples that lack over half of theirs. */
  missing: number;
  poorSamples: number;
  /** The share of varying SNPs whose minor allele is seen once or twice. Near 0 for a chip, or after a filter. */
  rare: number;
  hasPositions: boolean;
  /** The SNPs lie in short loci, far apart or on contigs of their own: RAD-seq, GBS, DArT and the like. */
  hasShortLoci: boolean;
  /** Invariant sites are there too. */
  hasAllSites: boolean;
  /** The base pairs from the first SNP to the last, summed over the chromosomes. */
  span: number;
  longestChromosome: number;
  isPhased: boolean;
  isHaploid: boolean;
  /** The reads behind a call of the median sample, at the first SNPs. Absent where the input does not say. */
  depth?: number;
}

/** An analysis for a new project. */
export interface Suggestion {
  /** What it tells, and what in the data speaks for it: a short phrase that can follow its name. */
  why: string;
  values?: Values;
}

/** Whether SNPs cover their chromosomes at most so many base pairs apart, on average. */
export function isDense({ hasPositions, hasShortLoci, span, snps }: DataFacts, gap: number): boolean {
  return hasPositions && !hasShortLoci && span <= gap * snps;
}
