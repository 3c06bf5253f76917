/** From a file to a running project, saying what was chosen and why. */
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { type ReactNode, useState } from 'react';
import type { CheckText } from '../../core/checks.ts';
import { type Failure, toFailure } from '../../core/errors.ts';
import { faint, type Line, labelledLines, plain } from '../../figures/text/line.ts';
import { formatValue } from '../../framework/parameters.ts';
import { isProjectFolder } from '../../project/file/document.ts';
import type { ChosenValue } from '../../project/init/filters.ts';
import { createProject, type ProjectPlan, planProject } from '../../project/init/plan.ts';
import { RESULTS } from '../../project/project.ts';
import { FilesStep } from '../data/files-step.tsx';
import { isProjectSet, type OpenData, withRecent } from '../data/open-data.ts';
import { withTilde } from '../data/paths.ts';
import { PopulationsStep } from '../data/populations-step.tsx';
import { useAdopted } from '../data/use-open-data.ts';
import { useBackground } from '../hooks/use-background.ts';
import { nameOfInputs } from '../jobs/result-folder.ts';
import { WIZARD_KEYS } from '../keys/groups.ts';
import { useHeldKeys, useKeys } from '../keys/use-keys.tsx';
import { WizardStep } from '../screens/wizard-screen.tsx';
import { Lines, ScrollPane } from '../widgets/lines.tsx';
import { Question } from '../widgets/question.tsx';
import { CAUTION, FAINT, failureLines, marked, paragraph, STRONG, sentence, waitingLine } from '../widgets/text.ts';
import { useRoom, useWorkbench, type Workbench } from '../workbench.ts';
import { parametersOf, WIDEST_PROSE } from './lines.ts';

const TITLES = ['Data', 'Populations', 'Filters', 'Analyses', 'Folder'];

function filterLines(plan: ProjectPlan, checks: CheckText[], width: number): Line[] {
  const chosen = ({ key, value, why }: ChosenValue): Line[] => [
    plain(`${parametersOf()[key].label}: ${value === true ? 'yes' : formatValue(value)}`, STRONG),
    ...marked(' ', `${sentence(why)}.`, width),
  ];
  return [
    ...paragraph(`The data has ${plan.description}. These filters suit it, and you can change them later.`, width),
    [],
    ...[...plan.data, ...plan.filters].filter(({ why }) => why).flatMap(chosen),
    [],
    ...paragraph('No sample is left out unless you say so.', width, FAINT),
    ...checks.filter(({ level }) => level === 'warning').flatMap((check) => marked('!', check.plain, width, CAUTION)),
  ];
}

function analysisLines(plan: ProjectPlan, { toolNamed }: Workbench, width: number): Line[] {
  const entries = [
    ...plan.analyses.map(({ tool, why }) => ({ label: toolNamed(tool).title, text: why })),
    ...(plan.robustness.length > 0
      ? [{ label: 'Robustness', text: 'whether the results hold under other filters' }]
      : []),
    { label: 'The paper', text: 'figures, tables, methods and references' },
  ];
  return [
    plain('These analyses suit the data. You can add and remove some later.'),
    [],
    ...labelledLines(entries, width),
  ];
}

function Reading({ lines, onNext, onBack }: { lines: Line[]; onNext?(): void; onBack(): void }): ReactNode {
  useKeys(WIZARD_KEYS, { next: onNext, back: onBack });
  return <ScrollPane lines={lines} {...useRoom()} />;
}

function FolderStep({ plan, onBack }: { plan: ProjectPlan; onBack(): void }): ReactNode {
  const { openProject } = useWorkbench();
  const { width } = useRoom();
  const [state, setState] = useState<{ isBusy?: boolean; failure?: Failure }>({});
  useHeldKeys(state.isBusy === true, () => {});
  const stem = `${nameOfInputs(plan.inputs)}-project`;
  let fresh = stem;
  for (let copy = 2; existsSync(fresh); copy++) fresh = `${stem}-${copy}`;
  const start = (folder: string, starts: boolean) => (): void => {
    setState({ isBusy: true });
    createProject(plan, folder).then(
      (project) => openProject(project.folder, starts),
      (error) => setState({ failure: toFailure(error) }),
    );
  };
  const places = [
    { folder: fresh, label: 'In a new folder', about: `${fresh}/` },
    ...(isProjectFolder('.') ? [] : [{ folder: '.', label: 'In this folder', about: withTilde(process.cwd()) }]),
  ];
  // A home folder, or one with results of its own, is no place for a project.
  if (process.cwd() !== homedir() && !existsSync(RESULTS)) places.reverse();
  const told =
    'It is a file, peas.yaml, and a folder of results. Your own files are never changed. It starts running now, and goes on if you log out. Later, peas in that folder opens it again.';
  return (
    <Question
      question="Where should the project be kept?"
      details={state.failure ? failureLines(state.failure, width) : paragraph(told, Math.min(width, WIDEST_PROSE))}
      options={[
        ...places.map((place) => ({ ...place, onChoose: start(place.folder, true) })),
        {
          label: `${places[0].label}, but do not run yet`,
          about: 'to change it, or to run on Slurm',
          onChoose: start(places[0].folder, false),
        },
      ]}
      onBack={onBack}
    />
  );
}

function Planned({ data, place, goTo }: { data: OpenData; place: number; goTo(place: number): void }): ReactNode {
  const workbench = useWorkbench();
  const room = useRoom();
  const width = Math.min(room.width, WIDEST_PROSE);
  const { value, failure, progress } = useBackground(['plan', data], async (session) => ({
    plan: await planProject({ ...session, inputs: data.inputs, reads() {} }, data.values),
    checks: session.checks,
  }));
  const onBack = (): void => goTo(place - 1);
  useHeldKeys(!value && !failure, onBack);
  if (failure) return <Reading lines={failureLines(failure, width)} onBack={onBack} />;
  if (!value)
    return <Lines lines={[faint('Looking at the data, to choose what suits it.'), waitingLine(progress)]} {...room} />;
  if (TITLES[place] === 'Folder') return <FolderStep plan={value.plan} onBack={onBack} />;
  const lines =
    TITLES[place] === 'Filters'
      ? filterLines(value.plan, value.checks, width)
      : analysisLines(value.plan, workbench, width);
  return <Reading key={place} lines={lines} onNext={() => goTo(place + 1)} onBack={onBack} />;
}

export function ProjectWizard(): ReactNode {
  const workbench = useWorkbench();
  const [data, setData] = useState(isProjectSet(workbench.data) ? undefined : workbench.data);
  useAdopted(data?.inputs, setData);
  const [place, setPlace] = useState(0);
  const goTo = (to: number): void => (to < 0 ? workbench.back() : setPlace(to));
  const onNext = (chosen: OpenData): void => {
    setData(chosen);
    workbench.setData(chosen);
    workbench.remember((settings) => withRecent(settings, chosen));
    goTo(place + 1);
  };
  const common = { onNext, onChange: setData, onBack: () => goTo(place - 1) };
  return (
    <WizardStep place={place} titles={TITLES}>
      {place === 0 || !data ? (
        <FilesStep {...common} data={data} />
      ) : place === 1 ? (
        <PopulationsStep {...common} data={data} />
      ) : (
        <Planned {...{ data, place, goTo }} />
      )}
    </WizardStep>
  );
}
