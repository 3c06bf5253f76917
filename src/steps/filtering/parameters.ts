import { usageError } from '../../core/errors.ts';
import { binEdges } from '../../core/histogram/bins.ts';
import { flagOf, type Parameters, type ValuesOf } from '../../framework/parameters.ts';
import type { Measure } from './method.ts';

const fraction = { kind: 'number', min: 0, max: 1, placeholder: 'F', absent: 'off' } as const;
const bins = { kind: 'numbers', min: 0, placeholder: 'BINS', advanced: true } as const;

/** The filters that RAD-seq, DArT and other sequenced data need. */
export const sequencedParameters = {
  mac: {
    kind: 'number',
    integer: true,
    min: 0,
    unit: 'copies',
    absent: 'off',
    label: 'Minor allele count, min.',
    help: 'Drop SNPs with fewer copies of the minor allele. 3 is usual: the allele is then in two samples at least.',
  },
  maxDepth: {
    kind: 'number',
    above: 0,
    words: ['auto'],
    placeholder: 'N|auto',
    absent: 'off',
    label: 'Mean depth, at most',
    help: "Drop SNPs whose calls have a higher mean depth, as repeats do. auto is twice the median of all SNPs. It needs a VCF's DP, or DArT's mean counts.",
  },
  maxHet: {
    ...fraction,
    label: 'Heterozygous share, at most',
    help: 'Drop SNPs at which a larger share of the calls is heterozygous. A sound SNP expects 0.5 at most.',
    advanced: true,
  },
  paralogs: {
    kind: 'flag',
    label: 'Drop likely paralogs',
    help: "Drop SNPs that look like two loci read as one (HDplot): heterozygous in over 60% of the samples and beyond chance, or, where a VCF has AD, with the heterozygotes' reads far from even.",
  },
  sexLinked: {
    kind: 'flag',
    label: 'Drop sex-linked SNPs',
    help: 'Drop SNPs whose call rate or heterozygosity differs between females and males. It needs a column sex in the population file, or the sexes of a .fam.',
  },
  minRepeat: {
    ...fraction,
    label: 'Reproducibility, at least',
    help: 'Drop SNPs whose RepAvg in a DArT report is lower. 0.99 is usual.',
    advanced: true,
  },
  onePerLocus: {
    kind: 'choice',
    choices: ['best', 'random'],
    absent: 'off',
    label: 'One SNP a locus',
    help: 'Of the SNPs that pass on one RAD or DArT tag, keep the one with most calls, or a random one, which suits a frequency spectrum.',
  },
  snpsFirst: {
    kind: 'flag',
    label: 'Missing: SNPs first',
    help: 'Apply --geno among all samples, and then --mind over the SNPs that pass it. That saves samples which lack only the sparse SNPs.',
    advanced: true,
  },
} as const satisfies Parameters;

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
    help: 'Drop samples that lack a larger share of their calls. This comes before the SNP filters, unless you give --snps-first.',
  },
  ...sequencedParameters,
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

export type FilterValues = ValuesOf<typeof filterParameters> & { seed?: number };

/** Whether the filters go by depths or metrics, which a packed copy of the input lacks. */
export function needsReads({ maxDepth, paralogs, minRepeat }: Partial<FilterValues>): boolean {
  return maxDepth !== undefined || paralogs === true || minRepeat !== undefined;
}

/** Whether a filter judges a SNP by all the others, which takes a pass of its own. */
export function needsAllSnps({ maxDepth, sexLinked, onePerLocus }: FilterValues): boolean {
  return maxDepth === 'auto' || sexLinked || onePerLocus !== undefined;
}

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
