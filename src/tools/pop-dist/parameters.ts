import type { Parameters, ValuesOf } from '../../framework/parameters.ts';
import { matrixParameters } from '../../steps/matrices/parameters.ts';
import { MEASURE_NAMES } from '../../steps/pair-terms/method.ts';

export const populationParameters = {
  measure: {
    kind: 'choices',
    choices: MEASURE_NAMES,
    default: MEASURE_NAMES,
    label: 'Measures',
    help: "The distances to compute: FST by Weir & Hill or by Weir & Cockerham, Latter's F*ST, Nei's D and DA, and the chord distance dC.",
  },
  ...matrixParameters,
  keepNegative: {
    kind: 'flag',
    label: 'Keep negative values',
    help: 'Write negative estimates as they are, not as 0.',
    advanced: true,
  },
} as const satisfies Parameters;

export type PopulationValues = ValuesOf<typeof populationParameters>;
