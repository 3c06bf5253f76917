import { TERM } from './kernel.ts';

export const MEASURE_NAMES = ['fst', 'fst-wc', 'latter', 'nei', 'da', 'dc'] as const;
export type MeasureName = (typeof MEASURE_NAMES)[number];

interface Measure {
  title: string;
  citation: string;
  /** It grows or shrinks with the share of rare and monomorphic SNPs. */
  dependsOnSnpSet?: boolean;
  /** From a record of sums over SNPs, so a ratio is a ratio of sums and never a mean of ratios. */
  of(sums: Float64Array): number;
}

export const MEASURES: Record<MeasureName, Measure> = {
  fst: {
    title: 'FST (Weir & Hill)',
    citation: 'Weir BS, Hill WG (2002) Estimating F-statistics. Annu Rev Genet 36:721-750.',
    of: (sums) => sums[TERM.fstNumerator] / sums[TERM.fstDenominator],
  },
  'fst-wc': {
    title: 'FST (Weir & Cockerham)',
    citation:
      'Weir BS, Cockerham CC (1984) Estimating F-statistics for the analysis of population structure. Evolution 38:1358-1370.',
    of: (sums) => sums[TERM.wcNumerator] / sums[TERM.wcDenominator],
  },
  latter: {
    title: 'F*ST (Latter)',
    citation: 'Latter BDH (1972) Selection in finite populations with multiple alleles. III. Genetics 70:475-490.',
    of: (sums) => ((sums[TERM.jx] + sums[TERM.jy]) / 2 - sums[TERM.jxy]) / (sums[TERM.snps] - sums[TERM.jxy]),
  },
  nei: {
    title: "Nei's standard distance",
    citation: 'Nei M (1972) Genetic distance between populations. Am Nat 106:283-292.',
    dependsOnSnpSet: true,
    of: (sums) => -Math.log(sums[TERM.jxy] / Math.sqrt(sums[TERM.jx] * sums[TERM.jy])),
  },
  da: {
    title: "Nei's DA",
    citation:
      'Nei M, Tajima F, Tateno Y (1983) Accuracy of estimated phylogenetic trees from molecular data. II. J Mol Evol 19:153-170.',
    dependsOnSnpSet: true,
    of: (sums) => sums[TERM.g] / sums[TERM.snps],
  },
  dc: {
    title: 'Chord distance (dC)',
    citation:
      'Cavalli-Sforza LL, Edwards AWF (1967) Phylogenetic analysis: models and estimation procedures. Am J Hum Genet 19:233-257.',
    dependsOnSnpSet: true,
    of: (sums) => ((2 / Math.PI) * sums[TERM.chord]) / sums[TERM.snps],
  },
};

/** NaN where the measure is undefined or infinite. */
export function distanceOf(measure: MeasureName, sums: Float64Array, keepNegative: boolean): number {
  const value = MEASURES[measure].of(sums);
  if (!Number.isFinite(value)) return Number.NaN;
  return keepNegative ? value : Math.max(0, value);
}
