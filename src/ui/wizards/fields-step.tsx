import type { ReactNode } from 'react';
import type { Failure } from '../../core/errors.ts';
import { plain } from '../../figures/text/line.ts';
import type { Values } from '../../framework/parameters.ts';
import { allParameters } from '../../framework/tool.ts';
import { useMatching } from '../data/matching.ts';
import { type OpenData, only } from '../data/open-data.ts';
import { useOverview } from '../data/overview.ts';
import { type Answers, readAnswers } from '../form/answers.ts';
import { Fields } from '../form/fields.tsx';
import { offersOfData } from '../form/offers.tsx';
import { usePreview } from '../form/use-preview.ts';
import { STRONG } from '../widgets/text.ts';
import { useWorkbench } from '../workbench.ts';
import type { FieldsStep as Step } from './wizard.ts';

interface FieldsStepProps {
  step: Step;
  data: OpenData;
  seed: Values[string];
  answers: Answers;
  failure?: Failure;
  onChange(answers: Answers): void;
  onNext(): void;
  onBack(): void;
}

/** A few of a tool's own fields. */
export function FieldsStep({ step, data, seed, answers, onNext, ...props }: FieldsStepProps): ReactNode {
  const tool = useWorkbench().toolNamed(step.tool);
  const reading = readAnswers(tool.parameters, answers);
  const asked = Object.entries(only(tool.parameters, step.keys));
  const parameters = Object.fromEntries(asked.map(([key, parameter]) => [key, { ...parameter, advanced: false }]));
  const matching = useMatching(data, useOverview(data).value).value;
  const isValid = step.keys.every((key) => !reading.problems[key]);
  const preview = usePreview(
    tool,
    step.preview ? data.inputs : [],
    { ...data.values, ...reading.values, seed },
    isValid,
  );
  return (
    <Fields
      {...{ ...props, parameters, answers, reading, preview }}
      heading={[plain(step.question, STRONG), []]}
      allParameters={allParameters(tool)}
      offers={offersOfData(parameters, matching)}
      submitHint="next"
      onSubmit={onNext}
    />
  );
}
