import type { Output } from '../../framework/tool-outputs.ts';

export const KEPT_NAMES: Output = {
  ending: '.prune.in',
  kind: 'other',
  about: 'the SNPs that were kept',
  help: 'their names, for --extract',
};

export const DROPPED_NAMES: Output = {
  ending: '.prune.out',
  kind: 'other',
  about: 'the SNPs that were dropped',
  help: 'the names of the SNPs that were dropped',
};
