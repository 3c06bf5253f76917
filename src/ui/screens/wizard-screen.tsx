import { type ReactNode, useState } from 'react';
import type { Failure } from '../../core/errors.ts';
import { faint, type Line, plain } from '../../figures/text/line.ts';
import { commandLine } from '../../framework/request.ts';
import { allParameters, type RunRequest } from '../../framework/tool.ts';
import { FilesStep } from '../data/files-step.tsx';
import { type OpenData, withRecent } from '../data/open-data.ts';
import { PopulationsStep } from '../data/populations-step.tsx';
import { readAnswers } from '../form/answers.ts';
import { Fields } from '../form/fields.tsx';
import { failureInFormWords } from '../form/form-words.ts';
import { populationItems } from '../form/offers.tsx';
import { useLauncher } from '../jobs/use-launcher.tsx';
import { whereFlags } from '../jobs/where.ts';
import { Lines } from '../widgets/lines.tsx';
import { Covered, Question } from '../widgets/question.tsx';
import { ACCENT, CHOSEN, spread } from '../widgets/text.ts';
import { TickList } from '../widgets/tick-list.tsx';
import { FieldsStep } from '../wizards/fields-step.tsx';
import { JoinStep } from '../wizards/join-step.tsx';
import { LociStep } from '../wizards/loci-step.tsx';
import { ReviewStep, scriptText } from '../wizards/review-step.tsx';
import { RUNNING, useWizard, type WizardState } from '../wizards/use-wizard.ts';
import { OWN, type Step, type Wizard } from '../wizards/wizard.ts';
import { RoomContext, useRoom, useWorkbench } from '../workbench.ts';

function stepLine(place: number, titles: string[], width: number): Line {
  const marks = [...plain(' •'.repeat(place + 1), CHOSEN), ...faint(' ·'.repeat(titles.length - place - 1))];
  return spread(
    [...plain(`Step ${place + 1} of ${titles.length}`, CHOSEN), ...plain(` · ${titles[place]}`, ACCENT)],
    marks,
    width,
  );
}

/** A step under its number and title. */
export function WizardStep({
  place,
  titles,
  children,
}: {
  place: number;
  titles: string[];
  children: ReactNode;
}): ReactNode {
  const { width, height } = useRoom();
  const heading = [stepLine(place, titles, width), ...(height >= 16 ? [[]] : [])];
  return (
    <>
      <Lines lines={heading} width={width} />
      <RoomContext value={{ width, height: height - heading.length }}>{children}</RoomContext>
    </>
  );
}

interface StepProps {
  state: WizardState;
  failure: Failure | undefined;
  onFailure(failure: Failure | undefined, tool?: string): void;
  onNext(): void;
  onBack(): void;
}

function Asking({ step, state, failure, onFailure, onNext, onBack }: StepProps & { step: Step }): ReactNode {
  const workbench = useWorkbench();
  const { data, overview, populations, seed, valuesOf } = state.situation;
  const [isJoining, setJoining] = useState(false);
  const take = (chosen: OpenData): void => {
    state.setData(chosen);
    workbench.setData(chosen);
    workbench.remember((settings) => withRecent(settings, chosen));
    // A wizard that asks for several files has a step of its own for how they fit.
    if (step.kind === 'files' && !step.leastFiles && overview?.files.length !== 1) setJoining(true);
    else onNext();
  };
  const answer = (tool: string, key: string, text: string): void =>
    state.setAnswers(tool, { ...state.answersOf(tool), [key]: text });
  switch (step.kind) {
    case 'files':
      return (
        <Covered by={isJoining && <JoinStep {...{ data, overview, onNext }} onBack={() => setJoining(false)} />}>
          <FilesStep
            data={state.data}
            leastFiles={step.leastFiles}
            onChange={state.setData}
            onNext={take}
            onBack={onBack}
          />
        </Covered>
      );
    case 'populations':
      return <PopulationsStep data={data} onChange={state.setData} onNext={take} onBack={onBack} />;
    case 'loci':
      return (
        <LociStep
          data={data}
          values={valuesOf('merge')}
          onMatchById={() => answer('merge', 'match', 'id')}
          onNext={onNext}
          onBack={onBack}
        />
      );
    case 'tick': {
      const given = state.answersOf(OWN)[step.key].split(',');
      const choose = (ticked: string[]): void => {
        answer(OWN, step.key, ticked.join(','));
        onNext();
      };
      return (
        <TickList
          {...{ onBack }}
          question={step.question}
          judge={step.judge}
          items={populationItems(populations)}
          initial={given}
          onChoose={choose}
        />
      );
    }
    case 'choice': {
      const answers = state.answersOf(step.tool);
      const options = step.options.map(({ value, label, about }) => ({
        label,
        about,
        onChoose(): void {
          answer(step.tool, step.key, value);
          onNext();
        },
      }));
      const initial = Math.max(
        0,
        step.options.findIndex(({ value }) => value === answers[step.key]),
      );
      return <Question question={step.question} options={options} initial={initial} onBack={onBack} />;
    }
    case 'fields':
      return (
        <FieldsStep
          {...{ step, data, seed, failure, onNext, onBack }}
          answers={state.answersOf(step.tool)}
          onChange={(answers) => {
            state.setAnswers(step.tool, answers);
            onFailure(undefined);
          }}
        />
      );
  }
}

function Reviewing({
  wizard,
  state,
  failure,
  onFailure,
  onBack,
}: Omit<StepProps, 'onNext'> & { wizard: Wizard }): ReactNode {
  const { toolNamed } = useWorkbench();
  const [changing, setChanging] = useState(false);
  const { situation, where, runningParameters: parameters } = state;
  const answers = state.answersOf(RUNNING);
  const { launch, question } = useLauncher({
    onAnswer: (key, text) =>
      key === 'out'
        ? state.setAnswers(RUNNING, { ...answers, out: text })
        : state.setData({ ...situation.data, values: { ...situation.data.values, [key]: text } }),
    onFailure,
  });
  // In a script each command must have ended before the next one starts.
  const flags = where.on === 'slurm' ? `${whereFlags(where)} --wait` : '';
  const commands = state.requests().map((request) => commandLine(toolNamed(request.tool), request) + flags);
  const close = (): void => setChanging(false);
  const options = changing && (
    <Fields
      {...{ parameters, answers }}
      reading={readAnswers(parameters, answers)}
      submitHint="done"
      onChange={(changed) => state.setAnswers(RUNNING, changed)}
      onSubmit={close}
      onBack={close}
    />
  );
  return (
    question ||
    options || (
      <ReviewStep
        {...{ commands, failure, onBack }}
        plan={wizard.plan(situation)}
        script={scriptText(wizard.title, commands)}
        out={situation.out}
        isOnSlurm={where.on === 'slurm'}
        onRun={() => {
          onFailure(undefined);
          launch(state.requests, where);
        }}
        onOptions={() => setChanging(true)}
      />
    )
  );
}

/** One question a step, and then the review. */
export function WizardScreen({ wizard, preset }: { wizard: Wizard; preset?: RunRequest }): ReactNode {
  const { toolNamed, back } = useWorkbench();
  const state = useWizard(wizard, preset);
  const [place, setPlace] = useState(0);
  const [failure, setFailure] = useState<Failure>();
  const steps = wizard.steps(state.situation);

  const goTo = (to: number): void => {
    setFailure(undefined);
    if (to < 0) back();
    else setPlace(to);
  };
  const onFailure = (failed: Failure | undefined, tool?: string): void => {
    const mends = (step: Step): boolean =>
      step.kind === 'fields' && step.tool === tool && step.keys.includes(failed?.parameter ?? '');
    setFailure(failed && tool ? failureInFormWords(failed, allParameters(toolNamed(tool))) : failed);
    if (steps.some(mends)) setPlace(steps.findIndex(mends));
  };
  const common = { state, failure, onFailure, onBack: () => goTo(place - 1) };
  return (
    <WizardStep place={place} titles={[...steps.map(({ title }) => title), 'Review']}>
      {place < steps.length ? (
        <Asking key={place} {...common} step={steps[place]} onNext={() => goTo(place + 1)} />
      ) : (
        <Reviewing {...common} wizard={wizard} />
      )}
    </WizardStep>
  );
}
