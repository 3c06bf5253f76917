import { usageError } from '../../core/errors.ts';
import { binEdges } from '../../core/histogram/bins.ts';
import { flagOf, type Parameters, type ValuesOf } from '../../framework/parameters.ts';
import type { Measure } from './method.ts';

const fraction = { kind: 'number', min: 0, max: 1, placeholder: 'F', absent: 'off' } as const;
const bins = { kind: 'numbers', min: 0, placeholder: 'BINS', advanced: true } as const;

export const filterParameters = {
  geno: {
    ...fraction,
    label: 'Missing per SNP, at most',
    help: 'Drop SNPs that lack a larger share of their calls. 0.05 is usual for chips, 0.2 to 0.5 for RAD-seq.',
  },
  maf: {
    ...fraction,
    max: 0.5,
    words: ['auto'],
    placeholder: 'F|auto',
    label: 'Minor allele freq., min.',
    help: 'Drop SNPs with a rarer minor allele. auto keeps one that reaches 0.01 over all samples or 0.05 in any population.',
  },
  hwe: {
    ...fraction,
    words: ['auto'],
    placeholder: 'P|auto',
    label: 'HWE p-value, at least',
    help: 'Drop SNPs with a smaller Hardy-Weinberg p-value in any population. auto is 1e-6, which catches genotyping errors, but passes over populations that are haploid or inbred (fis above 0.1).',
  },
  mind: {
    ...fraction,
    label: 'Missing per sample, at most',
    help: 'Drop samples that lack a larger share of their calls. This comes before the SNP filters.',
  },
  hweTest: {
    kind: 'choice',
    choices: ['exact', 'chi2'],
    default: 'exact',
    label: 'HWE test',
    help: 'The Hardy-Weinberg test that decides. The exact test holds for rare alleles; chi2 is the test of PEAS.',
  },
  eachPop: {
    kind: 'flag',
    label: 'Hold in each population',
    help: 'Apply --geno and --maf within each population instead of over all samples.',
  },
  missingBins: {
    ...bins,
    max: 1,
    default: [0.01],
    label: 'Bins of missing calls',
    help: 'For the distribution of missing calls: a width, or edges such as 0,0.01,0.05,1.',
  },
  mafBins: {
    ...bins,
    max: 0.5,
    default: [0.025],
    label: 'Bins of allele frequency',
    help: 'For the distribution of minor allele frequencies: a width, or edges such as 0,0.01,0.05,0.5.',
  },
} as const satisfies Parameters;

export type FilterValues = ValuesOf<typeof filterParameters>;

const NARROWEST_BIN = 0.0001;

export function checkBins(values: FilterValues): void {
  for (const parameter of ['missingBins', 'mafBins'] as const) {
    const [width, secondEdge] = values[parameter];
    if (secondEdge !== undefined || width >= NARROWEST_BIN) continue;
    throw usageError(`${flagOf(parameter)}: a single number is a width, and must be at least ${NARROWEST_BIN}.`, {
      parameter,
    });
  }
}

export function edgesOf({ missingBins, mafBins }: FilterValues): Record<Measure, number[]> {
  return { missing: binEdges(missingBins, 1), maf: binEdges(mafBins, 0.5) };
}
