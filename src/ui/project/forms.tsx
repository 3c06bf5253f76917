/** The forms that edit a project. Each writes only what was changed in it, so an editor's changes meanwhile stay. */
import { type ReactNode, useState } from 'react';
import type { Failure } from '../../core/errors.ts';
import { faint } from '../../figures/text/line.ts';
import { inputParameters } from '../../framework/input-parameters.ts';
import { formatValue, type Parameter, type Parameters, type Value, type Values } from '../../framework/parameters.ts';
import { runParameters } from '../../framework/run-parameters.ts';
import type { Tool } from '../../framework/tool.ts';
import type { JobChoices } from '../../project/background.ts';
import { setParameters } from '../../project/data/parameters.ts';
import { setsWithPreview } from '../../project/data/preview.ts';
import { addAnalysis, changeAnalysis, setData, setFilters, setRobustness } from '../../project/file/edit.ts';
import { analysisParameters, suitsProjects } from '../../project/file/read.ts';
import { SNP_SETS } from '../../project/project.ts';
import { requestOf } from '../../project/requests.ts';
import { runRecordOf } from '../../project/status.ts';
import { SET_NAMES } from '../../steps/sets/set-file.ts';
import { useMatching } from '../data/matching.ts';
import { only } from '../data/open-data.ts';
import { useOverview } from '../data/overview.ts';
import { type Answers, answersFrom, type Reading, readAnswers } from '../form/answers.ts';
import { Fields } from '../form/fields.tsx';
import { type Offers, offersOfData } from '../form/offers.tsx';
import { type LivePreview, usePreview } from '../form/use-preview.ts';
import { whereFrom, whereParameters } from '../jobs/where.ts';
import { ListPane } from '../results/list-pane.tsx';
import { useRoom, useWorkbench } from '../workbench.ts';
import type { PageProps } from './pages.tsx';
import { byQuestion, sectionOf } from './rows.ts';
import { useSamples } from './samples.tsx';
import type { OpenProject } from './use-project.ts';

interface Form {
  parameters: Parameters;
  answers: Answers;
  reading: Reading;
  /** Undefined for a field that was emptied. */
  changed: Values;
  onChange(answers: Answers): void;
}

export function useForm(parameters: Parameters, values: Values): Form {
  const [first] = useState(() => answersFrom(values));
  const [answers, onChange] = useState(first);
  const [then, reading] = [first, answers].map((each) => readAnswers(parameters, each));
  const textIn = ({ values: own }: Reading, key: string): string => formatValue(own[key] ?? false);
  const keys = Object.keys(parameters).filter((key) => textIn(then, key) !== textIn(reading, key));
  const changed = Object.fromEntries(keys.map((key) => [key, reading.values[key]]));
  return { parameters, answers, reading, changed, onChange };
}

interface SavingProps {
  form: Form;
  heading?: string;
  hint?: string;
  preview?: LivePreview;
  offers?: Offers;
  /** A failure is shown in the form, which stays. */
  save(): Promise<Failure | undefined>;
  /** By default, back to the project. */
  onClose?(): void;
}

export function SavingForm({ form, heading, hint = 'save', save, onClose, ...props }: SavingProps): ReactNode {
  const { home, back } = useWorkbench();
  const [failure, setFailure] = useState<Failure>();
  const submit = async (): Promise<void> => {
    const failed = await save();
    if (failed) setFailure(failed);
    else (onClose ?? home)();
  };
  return (
    <Fields
      {...{ ...form, ...props, failure }}
      heading={heading ? [faint(heading)] : []}
      submitHint={hint}
      onChange={(answers) => {
        form.onChange(answers);
        setFailure(undefined);
      }}
      onSubmit={() => void submit()}
      onBack={onClose ?? back}
    />
  );
}

function eachWith(parameters: Parameters, change: (parameter: Parameter, key: string) => object | false): Parameters {
  return Object.fromEntries(Object.entries(parameters).map(([key, each]) => [key, { ...each, ...change(each, key) }]));
}

export function FiltersForm({ open, snapshot: { project } }: PageProps): ReactNode {
  const ofData = eachWith(inputParameters, (_, key) => ({ advanced: key !== 'minDepth' }));
  const form = useForm({ ...setParameters, ...ofData }, { ...project.data, ...project.filters });
  const { values, problems } = form.reading;
  const tool = setsWithPreview(project.samples);
  const preview = usePreview(
    tool,
    project.inputs,
    { ...values, seed: project.seed },
    Object.keys(problems).length === 0,
  );
  const data = { inputs: project.inputs, values: project.data };
  const matching = useMatching(data, useOverview(data).value).value;
  const among = (own: Parameters): Values =>
    Object.fromEntries(Object.entries(form.changed).filter(([key]) => key in own));
  const save = (): Promise<Failure | undefined> =>
    open.edit('Changed the filters', setFilters(among(setParameters)), setData(among(inputParameters)));
  return <SavingForm {...{ form, preview, save }} offers={offersOfData(form.parameters, matching)} />;
}

export function AnalysisForm({ open, snapshot, tool, name }: PageProps & { tool: Tool; name?: string }): ReactNode {
  const { project } = snapshot;
  const others = project.analyses.filter((each) => each.name !== name);
  const usual = tool.analysis?.snps ?? 'all';
  const analysis = project.analyses.find((each) => each.name === name) ?? {
    name: '',
    tool,
    snps: usual,
    values: {},
    needs: [],
  };
  const snps: Parameter = {
    kind: 'choice',
    choices: others.some((each) => each.tool.name === 'outliers') ? SNP_SETS : SET_NAMES,
    default: usual,
    label: 'SNPs',
    help: 'All are those of good quality; common ones pass the limit on allele frequency too; unlinked ones are pruned as well.',
  };
  // In place of a file, a field may name the analysis that makes it.
  const own = eachWith(analysisParameters(tool), (parameter, key) =>
    key in tool.parameters
      ? parameter.kind === 'file' && { words: [...(parameter.words ?? []), ...others.map((each) => each.name)] }
      : { advanced: true },
  );
  const given = Object.entries({ ...requestOf(analysis, 0).values, seed: analysis.values.seed, snps: analysis.snps })
    .filter(([key]) => key !== 'extract' || SET_NAMES.some((set) => set === analysis.snps))
    .map(([key, value]) => [key, others.find((each) => runRecordOf(each) === value)?.name ?? value]);
  const form = useForm({ ...own, snps }, Object.fromEntries(given));
  const samples = useSamples(snapshot).value;
  const sizes = samples?.populations.map((each): [string, number] => [each.name, each.samples.length]) ?? [];
  const save = (): Promise<Failure | undefined> => {
    if (name) return open.edit(`Changed ${tool.title}`, changeAnalysis(name, form.changed));
    if (!others.some((each) => each.name === tool.name)) open.choose(tool.name);
    return open.edit(`Added ${tool.title}`, addAnalysis(tool.name, form.changed));
  };
  return (
    <SavingForm
      {...{ form, save }}
      heading={`${tool.purpose}.`}
      hint={name ? 'save' : 'add'}
      offers={offersOfData(form.parameters, { labelled: true, sizes, columns: [] })}
    />
  );
}

export function AddPage(): ReactNode {
  const { tools, go } = useWorkbench();
  const entries = byQuestion(tools.filter(suitsProjects).map((tool) => ({ tool }))).map(({ tool }) => ({
    name: tool.title,
    about: `${sectionOf({ tool })} · ${tool.purpose}`,
    words: [tool.name, ...tool.keywords],
    open: () => go({ screen: 'project', page: { kind: 'analysis', tool: tool.name } }),
  }));
  return <ListPane entries={entries} typeAtOnce {...useRoom()} />;
}

export function RobustnessForm({ open, snapshot: { project } }: PageProps): ReactNode {
  const numeric = Object.entries(setParameters as Parameters).filter(
    ([key, { kind, advanced }]) => (kind === 'number' && !advanced) || project.robustness?.[key],
  );
  const fields = numeric.map(([key, { label }]): [string, Parameter] => {
    const help = `Other values under which the main results are tried. The project has ${formatValue(project.filters[key] ?? 'none')}.`;
    return [key, { kind: 'texts', label, help }];
  });
  const given = Object.entries(project.robustness ?? {}).map(([key, values]) => [key, values.map(formatValue)]);
  const form = useForm(Object.fromEntries(fields), Object.fromEntries(given));
  const isOff = Object.keys(form.reading.values).length === 0 && Object.keys(form.changed).length > 0;
  const edit = setRobustness(isOff ? undefined : (form.changed as Record<string, Value[]>));
  const save = (): Promise<Failure | undefined> =>
    open.edit('Changed the filters to try', ...(Object.keys(form.changed).length > 0 ? [edit] : []));
  return <SavingForm {...{ form, save }} heading="Under which other filters should the paper test the main results?" />;
}

const RUNNING = 'project';

interface Running {
  parameters: Parameters;
  answers: Answers;
  isOnSlurm: boolean;
  run(answers?: Answers): Promise<Failure | undefined>;
}

/** Starts the project's job where the last one was started. */
export function useRunning(open: OpenProject): Running {
  const { slurm, settings } = useWorkbench();
  const parameters = {
    ...(slurm ? only(whereParameters, ['runOn', 'sbatch']) : {}),
    ...eachWith(only(runParameters as Parameters, ['threads', 'memory']), () => ({ advanced: false })),
  };
  const answers = settings.answers[RUNNING] ?? {};
  const run = (given = answers): Promise<Failure | undefined> => {
    const { values } = readAnswers(parameters, given);
    return open.run(only(values, ['threads', 'memory']) as JobChoices, whereFrom(values));
  };
  return { parameters, answers, run, isOnSlurm: slurm && answers.runOn === 'slurm' };
}

export function RunningForm({ open }: PageProps): ReactNode {
  const { remember } = useWorkbench();
  const { parameters, answers, run } = useRunning(open);
  const form = useForm(parameters, answers);
  const save = (): Promise<Failure | undefined> => {
    remember((kept) => ({ answers: { ...kept.answers, [RUNNING]: form.answers } }));
    return run(form.answers);
  };
  return <SavingForm {...{ form, save }} hint="run" />;
}
