import type { Parameters, ValuesOf } from '../../framework/parameters.ts';
import { filterParameters } from '../../steps/filtering/parameters.ts';
import { matrixParameters } from '../../steps/matrices/parameters.ts';

/** The columns that each part of --report adds. */
export const REPORT_COLUMNS = {
  'allele-count': ['a1_count', 'a2_count'],
  'allele-freq': ['a1_freq', 'a2_freq', 'maf'],
  'genotype-count': ['A', 'B', 'H', 'U'],
  'genotype-freq': ['A_freq', 'B_freq', 'H_freq', 'U_freq'],
  hwe: ['obs_het', 'exp_het', 'chi2', 'p_chi2', 'p_exact', 'hwe'],
};

const REPORTS = ['allele-count', 'allele-freq', 'genotype-count', 'genotype-freq', 'hwe'] as const;
const SNP_FIELDS = ['chrom', 'pos', 'strand', 'alleles'] as const;

export const statsParameters = {
  report: {
    kind: 'choices',
    choices: REPORTS,
    words: ['none'],
    default: REPORTS,
    label: 'Statistics',
    help: 'Which statistics the table of SNPs holds. none leaves that table out; it has a row for each SNP and population.',
  },
  info: {
    kind: 'choices',
    choices: SNP_FIELDS,
    default: SNP_FIELDS,
    label: 'SNP details',
    help: 'What the table says of each SNP besides its ID.',
  },
  hweTest: filterParameters.hweTest,
  alpha: {
    kind: 'number',
    above: 0,
    max: 1,
    default: 0.05,
    label: 'HWE significance level',
    placeholder: 'P',
    help: 'A SNP whose p-value is below this is marked D (departs), any other E (equilibrium).',
  },
  bootstrap: {
    ...matrixParameters.bootstrap,
    help: 'Resample the SNPs this many times, for 95% intervals of heterozygosity and fis. 1000 is usual; 0 is off.',
  },
  blockKb: { ...matrixParameters.blockKb, default: 'auto' },
} as const satisfies Parameters;

export type StatsValues = ValuesOf<typeof statsParameters>;
