import type { Values } from '../../framework/parameters.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import { unlisted } from '../../framework/tool-outputs.ts';
import { figureOutput } from '../../steps/report/figure-files.ts';

export const DECAY: Output = {
  ending: '.ld-decay.tsv',
  kind: 'table',
  about: "mean r² and |D'| by distance",
  help: "mean r² and |D'| by population, chromosome and distance",
};

export const HISTOGRAM: Output = {
  ending: '.ld-hist.tsv',
  kind: 'table',
  about: "pairs by r² and by |D'|",
  help: "how many pairs have which r² and |D'|",
};

export const SUMMARY: Output = {
  ending: '.ld-summary.tsv',
  kind: 'table',
  about: 'means and decay distances',
  help: 'means, and the distances at which r² has fallen to half its start and to 0.2',
};

export const PAIRS: Output<Values> = {
  ending: '.ld-pairs.tsv',
  kind: 'table',
  large: '--min-r2 lists fewer pairs.',
  about: 'each pair of SNPs',
  help: 'with --pairs, each pair',
  when: ({ pairs }) => pairs === true,
};

const DPRIME_CURVES = figureOutput('ld-decay-dprime', "the decay curves of |D'|");

export const LINKAGE_OUTPUTS = [
  DECAY,
  HISTOGRAM,
  SUMMARY,
  PAIRS,
  figureOutput('ld-decay', `the decay curves of r²; PREFIX${DPRIME_CURVES.ending} has those of |D'|`),
  ...unlisted([DPRIME_CURVES]),
];
