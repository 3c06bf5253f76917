import type { Preview, Tool } from '../../framework/tool.ts';
import { filterPreview } from '../../steps/filtering/preview.ts';
import type { InputContext } from '../../steps/input/open-dataset.ts';
import { decided, type SampleDecisions } from '../../steps/sets/decisions.ts';
import { setsDefinition } from './parameters.ts';

/** The data step with the live preview of its filters, on the samples that the project keeps. */
export function setsWithPreview(samples: SampleDecisions): Tool {
  const { dependsOn, gather } = filterPreview('always') as Preview<unknown>;
  const decisions: Pick<InputContext, 'decide'> = { decide: (all, choose) => decided(all, samples, choose) };
  const preview: Preview<unknown> = {
    dependsOn: (values) => [dependsOn?.(values), samples],
    gather: (context, values) => gather({ ...context, ...decisions }, values),
  };
  return { ...setsDefinition, preview };
}
