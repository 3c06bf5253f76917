import type { Output } from '../../framework/tool-outputs.ts';
import { knownEndings, unlisted } from '../../framework/tool-outputs.ts';
import { figureOutput } from '../../steps/report/figure-files.ts';
import { REPORT } from '../../steps/report/write-report.ts';
import { FILTER_OUTPUTS } from '../filter/outputs.ts';
import { INDIVIDUAL_OUTPUTS } from '../ind-dist/run.ts';
import { POPULATION_OUTPUTS } from '../pop-dist/outputs.ts';
import { STATS_OUTPUTS } from '../stats/outputs.ts';
import { FILTER_EFFECTS } from './filter-effects.ts';
import type { StudyValues } from './parameters.ts';

export const STUDY_OUTPUTS: Output<StudyValues>[] = [
  REPORT,
  figureOutput('<figure>', 'each figure of the report'),
  {
    ending: '.<...>',
    kind: 'table',
    about: 'the tables, matrices and trees of filter, stats, pop-dist and ind-dist',
    // Individuals get no bootstrap.
    endings: (values) => knownEndings(INDIVIDUAL_OUTPUTS, { ...values, bootstrap: undefined }),
  },
  FILTER_EFFECTS,
  ...unlisted([...FILTER_OUTPUTS, ...STATS_OUTPUTS, ...POPULATION_OUTPUTS]),
];
