import type { Output } from '../../framework/tool-outputs.ts';
import { matrixOutputs } from '../../steps/matrices/outputs.ts';
import type { PopulationValues } from './parameters.ts';

const ANY_MEASURE = '<measure>';

export function intervalsOutput(measure: string, title = measure): Output<PopulationValues> {
  return {
    ending: `.${measure}.ci.tsv`,
    kind: 'table',
    about: `${title}, 95% intervals`,
    help: 'with --bootstrap: pop1 pop2 value low high',
    when: ({ bootstrap }) => Boolean(bootstrap),
  };
}

export const POPULATION_OUTPUTS: Output<PopulationValues>[] = [
  ...matrixOutputs('pop-dist', ANY_MEASURE),
  intervalsOutput(ANY_MEASURE),
].map((output) => ({
  ...output,
  endings: ({ measure }) => measure.map((name) => output.ending.replace(ANY_MEASURE, name)),
}));
