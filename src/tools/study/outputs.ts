import type { Output } from '../../framework/tool-outputs.ts';
import { knownEndings, unlisted } from '../../framework/tool-outputs.ts';
import { FILTER_OUTPUTS } from '../../steps/filtering/present.ts';
import { figureOutput } from '../../steps/report/figure-files.ts';
import { REPORT } from '../../steps/report/write-report.ts';
import { AMOVA_OUTPUTS } from '../amova/present.ts';
import { ANCESTRY_OUTPUTS } from '../ancestry/present.ts';
import { RICHNESS_OUTPUTS } from '../diversity/present-richness.ts';
import { INDIVIDUAL_OUTPUTS } from '../ind-dist/present.ts';
import { MANTEL_OUTPUTS } from '../mantel/present.ts';
import { PCA_OUTPUTS } from '../pca/present.ts';
import { POPULATION_OUTPUTS } from '../pop-dist/present.ts';
import { STATS_OUTPUTS } from '../stats/present.ts';
import { FILTER_EFFECTS } from './filter-effects.ts';
import type { StudyValues } from './parameters.ts';

export const STUDY_OUTPUTS: Output<StudyValues>[] = [
  REPORT,
  figureOutput('<figure>', 'each figure of the report'),
  {
    ending: '.<...>',
    kind: 'table',
    about:
      'the tables, matrices and trees of filter, stats, pop-dist, ind-dist and pca; private alleles and richness; amova with a grouping, and mantel with coordinates',
    // Individuals get no bootstrap.
    endings: (values) => knownEndings(INDIVIDUAL_OUTPUTS, { ...values, bootstrap: undefined }),
  },
  FILTER_EFFECTS,
  {
    ending: '.<K>.<...>',
    kind: 'table',
    about: 'with --k, the files of ancestry',
    endings: (values) => (values.k === undefined ? [] : knownEndings(ANCESTRY_OUTPUTS, values)),
  },
  ...unlisted([...FILTER_OUTPUTS, ...STATS_OUTPUTS, ...POPULATION_OUTPUTS]),
  ...unlisted([...PCA_OUTPUTS, ...RICHNESS_OUTPUTS, ...AMOVA_OUTPUTS, ...MANTEL_OUTPUTS]).map((output) => ({
    ...output,
    when: 'data' as const,
  })),
];
