import type { Output } from '../../framework/tool-outputs.ts';

export const SNP_FATES: Output = {
  ending: '.filter.tsv',
  kind: 'table',
  large: true,
  about: 'why each SNP was kept or dropped',
  help: 'snp chrom pos missing maf hwe_p kept reason',
};

export const DISTRIBUTIONS: Output = {
  ending: '.filter-hist.tsv',
  kind: 'table',
  about: 'distributions before and after the filters',
  help: 'measure from to before after',
};

export const SAMPLE_COLUMNS = ['sample', 'pop', 'missing', 'kept', 'reason'];
export const SAMPLE_FATES: Output = {
  ending: '.filter-samples.tsv',
  kind: 'table',
  about: 'why each sample was kept or dropped',
  help: SAMPLE_COLUMNS.join(' '),
};

export const FILTER_OUTPUTS = [SNP_FATES, DISTRIBUTIONS, SAMPLE_FATES];
