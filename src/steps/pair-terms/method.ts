/**
 * Seven distances between two populations. Each SNP gives a few terms (`termsAt`); these are summed over SNPs, windows
 * or bootstrap draws; and a measure is a function of the sums (`MEASURES`). The kernel makes the same terms faster,
 * and a test holds it to this file.
 */
import { sum } from 'd3-array';
import type { Reference } from '../../core/references.ts';
import * as layout from './layout.as.ts';

/** Where each term stands in a record. */
export const TERM = {
  fstNumerator: layout.FST_NUMERATOR,
  fstDenominator: layout.FST_DENOMINATOR,
  wcNumerator: layout.WC_NUMERATOR,
  wcDenominator: layout.WC_DENOMINATOR,
  jx: layout.JX,
  jy: layout.JY,
  jxy: layout.JXY,
  snps: layout.SNPS,
  g: layout.G,
  chord: layout.CHORD,
  wgNumerator: layout.WG_NUMERATOR,
  wgDenominator: layout.WG_DENOMINATOR,
} as const;

/** One population at one SNP, as in `AlleleCounts`. */
export interface SnpCounts {
  samples: number;
  alleles: number;
  copies2: number;
  diploids: number;
  heterozygotes: number;
}

type Ratio = [numerator: number, denominator: number];

const frequency = ({ alleles, copies2 }: SnpCounts): number => copies2 / alleles;

/** Weir & Hill (2002): alleles are independent draws from their population. */
function weirHill(one: SnpCounts, two: SnpCounts): Ratio {
  const [nx, ny, x, y] = [one.alleles, two.alleles, frequency(one), frequency(two)];
  const n = nx + ny;
  if (n === 2) return [0, 0];
  const mean = (nx * x + ny * y) / n;
  // The mean squares between the populations and within them, and the sample size, corrected for being unequal.
  const msp = nx * (x - mean) ** 2 + ny * (y - mean) ** 2;
  const msg = (nx * x * (1 - x) + ny * y * (1 - y)) / (n - 2);
  const nc = n - (nx ** 2 + ny ** 2) / n;
  return [msp - msg, msp + (nc - 1) * msg];
}

/**
 * Weir & Cockerham (1984): a / (a + b + c), from the variance between populations (a), between individuals within
 * them (b) and within individuals (c). The mean squares estimate c, c + k1·b and c + k2·b + nc·a. In their equations
 * 2 to 4 every individual has two alleles, and k1 = k2 = 2; these are the general coefficients of a nested analysis of
 * variance, which also hold where some or all have one.
 */
export function weirCockerham(all: readonly SnpCounts[]): Ratio {
  const populations = all.filter(({ alleles }) => alleles > 0);
  const total = (of: (own: SnpCounts) => number): number => sum(populations, of);
  const [called, n, copies] = [populations.length, total((own) => own.alleles), total((own) => own.copies2)];
  const [diploids, withinIndividuals] = [total((own) => own.diploids), total((own) => own.heterozygotes / 2)];
  const [within, squaredSizes] = [total((own) => own.copies2 * (1 - frequency(own))), total((own) => own.alleles ** 2)];
  // Σ m² over individuals of m alleles, to which a haploid adds 1 and a diploid 4, over Σ m.
  const sizes = total((own) => 1 + (2 * own.diploids) / own.alleles);
  const freedom = n - diploids - called;
  if (called < 2 || freedom === 0) return [0, 0];
  const msp = (copies * (1 - copies / n) - within) / (called - 1);
  const msi = (within - withinIndividuals) / freedom;
  const k1 = (n - sizes) / freedom;
  const k2 = (sizes - (n + 2 * diploids) / n) / (called - 1);
  const nc = (n - squaredSizes / n) / (called - 1);

  const c = diploids > 0 ? withinIndividuals / diploids : 0;
  const b = (msi - c) / k1;
  const a = (msp - c - k2 * b) / nc;
  return [a, a + b + c];
}

/** Hs: the chance that two alleles of different individuals differ, which inbreeding leaves alone. NaN for one. */
export function betweenIndividuals(alleles: number, copies2: number, diploids: number, heterozygotes: number): number {
  return (2 * (copies2 * (alleles - copies2) - heterozygotes)) / (alleles * (alleles - 1) - 2 * diploids);
}

/** Weir & Goudet (2017): Hudson's FST with that Hs, so that both populations weigh alike, inbred or not. */
function weirGoudet(one: SnpCounts, two: SnpCounts): Ratio {
  const [hx, hy] = [one, two].map((own) =>
    betweenIndividuals(own.alleles, own.copies2, own.diploids, own.heterozygotes),
  );
  const [x, y] = [frequency(one), frequency(two)];
  const between = x * (1 - y) + y * (1 - x);
  return Number.isNaN(hx + hy) ? [0, 0] : [between - (hx + hy) / 2, between];
}

/** The chance that two different alleles of the sample are alike (Nei 1978). A lone allele is like itself. */
function homozygosity(counts: SnpCounts): number {
  const [n, x] = [counts.alleles, frequency(counts)];
  return n > 1 ? (n * (x ** 2 + (1 - x) ** 2) - 1) / (n - 1) : 1;
}

/** What one SNP adds to each sum. It adds nothing unless both populations have a call. */
export function termsAt(one: SnpCounts, two: SnpCounts): Float64Array {
  const terms = new Float64Array(layout.TERM_COUNT);
  if (one.alleles === 0 || two.alleles === 0) return terms;
  const [x, y] = [frequency(one), frequency(two)];
  [terms[TERM.fstNumerator], terms[TERM.fstDenominator]] = weirHill(one, two);
  [terms[TERM.wcNumerator], terms[TERM.wcDenominator]] = weirCockerham([one, two]);
  [terms[TERM.wgNumerator], terms[TERM.wgDenominator]] = weirGoudet(one, two);
  // One haploid call says nothing of identity within a population. It serves only where there can never be more.
  if ([one, two].some(({ alleles, samples }) => alleles === 1 && samples > 1)) return terms;
  terms[TERM.snps] = 1;
  // Identity within each population and between the two, for Latter's F*ST and Nei's D.
  terms[TERM.jx] = homozygosity(one);
  terms[TERM.jy] = homozygosity(two);
  terms[TERM.jxy] = x * y + (1 - x) * (1 - y);
  // g = 1 − Σ √(xy) over the two alleles, for DA; the chord of Cavalli-Sforza & Edwards is √(2g).
  terms[TERM.g] = x === y ? 0 : 1 - Math.sqrt(x * y) - Math.sqrt((1 - x) * (1 - y));
  terms[TERM.chord] = Math.sqrt(2 * terms[TERM.g]);
  return terms;
}

/** Those that a run gives unless it names its own. */
export const USUAL_MEASURES = ['fst', 'fst-wc', 'latter', 'nei', 'da', 'dc'] as const;
export const MEASURE_NAMES = [...USUAL_MEASURES, 'fst-wg'] as const;
export type MeasureName = (typeof MEASURE_NAMES)[number];

interface Measure {
  title: string;
  citation: Reference;
  /** It grows or shrinks with the share of rare and monomorphic SNPs. */
  dependsOnSnpSet?: boolean;
  /** From a record of sums over SNPs, so a ratio is a ratio of sums and never a mean of ratios. */
  of(sums: Float64Array): number;
}

export const MEASURES: Record<MeasureName, Measure> = {
  fst: {
    title: 'FST (Weir & Hill)',
    citation: 'weir2002',
    of: (sums) => sums[TERM.fstNumerator] / sums[TERM.fstDenominator],
  },
  'fst-wc': {
    title: 'FST (Weir & Cockerham)',
    citation: 'weir1984',
    of: (sums) => sums[TERM.wcNumerator] / sums[TERM.wcDenominator],
  },
  'fst-wg': {
    title: 'FST (Weir & Goudet)',
    citation: 'weir2017',
    of: (sums) => sums[TERM.wgNumerator] / sums[TERM.wgDenominator],
  },
  latter: {
    title: 'F*ST (Latter)',
    citation: 'latter1972',
    of: (sums) => ((sums[TERM.jx] + sums[TERM.jy]) / 2 - sums[TERM.jxy]) / (sums[TERM.snps] - sums[TERM.jxy]),
  },
  nei: {
    title: "Nei's standard distance",
    citation: 'nei1978',
    dependsOnSnpSet: true,
    of: (sums) => -Math.log(sums[TERM.jxy] / Math.sqrt(sums[TERM.jx] * sums[TERM.jy])),
  },
  da: {
    title: "Nei's DA",
    citation: 'nei1983tajima',
    dependsOnSnpSet: true,
    of: (sums) => sums[TERM.g] / sums[TERM.snps],
  },
  dc: {
    title: 'Chord distance (dC)',
    citation: 'cavallisforza1967',
    dependsOnSnpSet: true,
    of: (sums) => ((2 / Math.PI) * sums[TERM.chord]) / sums[TERM.snps],
  },
};

/** The first that was asked for; but `fst-wc` before `fst`, since it allows for inbreeding. */
export function leadingMeasure(measures: readonly MeasureName[]): MeasureName {
  return measures[0] === 'fst' && measures.includes('fst-wc') ? 'fst-wc' : measures[0];
}

/** NaN where the measure is undefined or infinite. */
export function distanceOf(measure: MeasureName, sums: Float64Array, keepNegative: boolean): number {
  const value = MEASURES[measure].of(sums);
  if (!Number.isFinite(value)) return Number.NaN;
  return keepNegative ? value : Math.max(0, value);
}
