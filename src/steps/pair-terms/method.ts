/**
 * Seven distances between two populations. Each SNP gives a few terms (`termsAt`); these are summed over SNPs, windows
 * or bootstrap draws; and a measure is a function of the sums (`MEASURES`). The kernel makes the same terms faster,
 * and a test holds it to this file.
 */
import type { AlleleCounts } from '../../core/genotypes/allele-counts.kernel.ts';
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
function weirCockerham(populations: readonly SnpCounts[]): Ratio {
  let called = 0;
  let n = 0;
  let copies = 0;
  let diploids = 0;
  let withinIndividuals = 0;
  let within = 0;
  let squaredSizes = 0;
  let sizes = 0;
  for (const own of populations) {
    if (own.alleles === 0) continue;
    called++;
    n += own.alleles;
    copies += own.copies2;
    diploids += own.diploids;
    withinIndividuals += own.heterozygotes / 2;
    within += own.copies2 * (1 - frequency(own));
    squaredSizes += own.alleles * own.alleles;
    // Σ m² over individuals of m alleles, to which a haploid adds 1 and a diploid 4, over Σ m.
    sizes += 1 + (2 * own.diploids) / own.alleles;
  }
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

/** A block's two sums for Weir & Cockerham's FST over all populations. */
export function overallTerms(counts: readonly AlleleCounts[]): Float64Array {
  const sums = new Float64Array(2);
  const atSnp = counts.map(({ samples }) => ({ samples, alleles: 0, copies2: 0, diploids: 0, heterozygotes: 0 }));
  for (let snp = 0; snp < counts[0].snpCount; snp++) {
    for (let at = 0; at < counts.length; at++) {
      const own = atSnp[at];
      const all = counts[at];
      own.alleles = all.alleles[snp];
      own.copies2 = all.copies2[snp];
      own.diploids = all.diploids[snp];
      own.heterozygotes = all.heterozygotes[snp];
    }
    const ratio = weirCockerham(atSnp);
    sums[0] += ratio[0];
    sums[1] += ratio[1];
  }
  return sums;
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
