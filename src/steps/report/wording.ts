/** The report's words for what the files and the terminal say in short. */
import type { Figure, View } from '../../figures/model.ts';

const HEADINGS: Record<string, string> = {
  pop: 'Population',
  pop1: 'First population',
  pop2: 'Second population',
  sample1: 'First sample',
  sample2: 'Second sample',
  snps: 'SNPs',
  polymorphic: 'SNPs that vary',
  obs_het: 'Observed heterozygosity',
  exp_het: 'Expected heterozygosity',
  fis: 'Inbreeding (FIS)',
  fst: 'FST (Weir & Hill)',
  'fst-wc': 'FST (Weir & Cockerham)',
  latter: 'F*ST (Latter)',
  nei: "Nei's D",
  da: "Nei's DA",
  dc: 'Chord distance',
  value: 'Estimate',
  low: 'Lower limit',
  high: 'Upper limit',
  fst_with: 'FST with the filter',
  fst_without: 'FST without it',
  distance: 'Allele-sharing distance',
  ibs0: 'Share of opposite homozygotes',
  private: 'Private alleles',
  richness: 'Allelic richness',
  df: 'Degrees of freedom',
  ss: 'Sum of squares',
  percent: 'Per cent of the variance',
  phi: 'Φ',
  statistic: 'Which Φ',
  p: 'p-value',
  k: 'Clusters (K)',
  loglik: 'Log-likelihood',
  agreeing: 'Starts that agree',
  cv_error: 'Cross-validation error',
};

export function headingOf(column: string): string {
  return HEADINGS[column] ?? column.replaceAll('_', ' ').replace(/^./, (letter) => letter.toUpperCase());
}

const READINGS: Partial<Record<Figure['kind'], string>> = {
  tree: 'The length of the path between two tips estimates their distance; the order of the tips means nothing.',
  'heat-map': 'Each cell is the distance of one pair, by the key under it. Blocks of small distances are groups.',
  scatter: 'Points that lie close together are alike. Each axis has its own scale.',
  histogram: 'The height of a bar counts what falls between its edges.',
  bars: 'The height of a bar is its value.',
  curves: 'Each line is one population.',
};

const TABLE_READINGS: Record<string, string> = {
  'distances.table':
    'FST is the share of the variation that lies between two populations: 0 for one gene pool, and 1 where they share no allele. Compare the other distances only within this table.',
  'richness.table':
    'A private allele is seen in one population only, and larger samples have more. Allelic richness, from 1 to 2, counts the alleles at a SNP in draws of equal size.',
};

/** A tree's own caption says only how it was made. */
export function captionOf({ id, kind, caption }: View): string {
  const reading = kind === 'table' ? TABLE_READINGS[id] : READINGS[kind];
  return (kind === 'tree' ? [caption, reading] : [caption ?? reading]).filter(Boolean).join(' ');
}
