import { useEffect, useState } from 'react';
import type { Where } from '../../framework/background/job.ts';
import type { Parameters, Values } from '../../framework/parameters.ts';
import { drawSeed } from '../../framework/run.ts';
import { runParameters } from '../../framework/run-parameters.ts';
import { allParameters, type RunRequest } from '../../framework/tool.ts';
import { useMatching } from '../data/matching.ts';
import { type OpenData, only } from '../data/open-data.ts';
import { useOverview } from '../data/overview.ts';
import { fromHere } from '../data/paths.ts';
import { useAdopted } from '../data/use-open-data.ts';
import { type Answers, answersFrom, readAnswers } from '../form/answers.ts';
import { ownPrefix } from '../jobs/result-folder.ts';
import { whereFrom, whereParameters } from '../jobs/where.ts';
import { useWorkbench } from '../workbench.ts';
import { isLarge, OWN, type Situation, type Wizard } from './wizard.ts';

/** The answers about running are kept as if they were a tool's. */
export const RUNNING = 'running';

export interface WizardState {
  data: OpenData | undefined;
  setData(data: OpenData): void;
  answersOf(tool: string): Answers;
  setAnswers(tool: string, answers: Answers): void;
  runningParameters: Parameters;
  situation: Situation;
  where: Where;
  /** `added` are the answers to questions that came up on starting. */
  requests(added?: Answers): RunRequest[];
}

/** A wizard's answers, and the runs that they amount to. */
export function useWizard(wizard: Wizard, preset: RunRequest | undefined): WizardState {
  const workbench = useWorkbench();
  const { drafts } = workbench;
  const [data, setData] = useState(preset ? { inputs: preset.inputs.map(fromHere), values: {} } : workbench.data);
  const [seed] = useState(() => (preset?.values.seed as number | undefined) ?? drawSeed());
  const [answers, setAll] = useState(() => (drafts.get(wizard.name) as Record<string, Answers> | undefined) ?? {});
  useEffect(() => void drafts.set(wizard.name, answers), [drafts, wizard.name, answers]);
  useAdopted(data?.inputs, setData);
  const overview = useOverview(data).value;
  const matching = useMatching(data, overview).value;
  const reader =
    (answersOf: (tool: string) => Answers): Situation['valuesOf'] =>
    (tool) =>
      tool === OWN ? answersOf(OWN) : readAnswers(workbench.toolNamed(tool).parameters, answersOf(tool)).values;
  const answered: Situation = {
    ...{ overview, seed, out: '' },
    data: data ?? { inputs: [], values: {} },
    populations: matching?.labelled ? matching.sizes : [],
    hasUnlabelled: (matching?.unlabelled.length ?? 0) > 0,
    valuesOf: reader((tool) => answers[tool] ?? {}),
  };
  const presets = wizard.presets?.(answered) ?? {};
  const answersOf = (tool: string): Answers => ({ ...presets[tool], ...answers[tool] });
  const valuesOf = reader(answersOf);
  const out =
    (preset?.values.out as string | undefined) ??
    ownPrefix(answered.data.inputs, wizard.folder({ ...answered, valuesOf }), workbench.jobs.active);
  const runningParameters: Parameters = {
    out: { ...runParameters.out, default: out },
    ...(workbench.slurm ? whereParameters : {}),
    threads: { ...runParameters.threads, advanced: false },
    memory: { ...runParameters.memory, advanced: false },
    seed: { ...runParameters.seed, advanced: false, default: seed },
  };
  const running = readAnswers(runningParameters, answersOf(RUNNING)).values;
  const situation = { ...answered, out: String(running.out ?? out), seed: running.seed, valuesOf };
  const lean = (request: RunRequest): Values =>
    isLarge(situation) && 'gzip' in allParameters(workbench.toolNamed(request.tool)) ? { gzip: true } : {};

  return {
    ...{ data, setData, answersOf, runningParameters, situation },
    // A preset that was not touched goes on following the data.
    setAnswers(tool, changed) {
      const own = Object.entries(changed).filter(
        ([key, text]) => key in (answers[tool] ?? {}) || text !== presets[tool]?.[key],
      );
      setAll((all) => ({ ...all, [tool]: Object.fromEntries(own) }));
    },
    where: whereFrom(running),
    requests({ out: prefix = situation.out, force, ...reading } = {}) {
      // A preset may replace only the files under its own prefix.
      const replaces = force ?? (prefix === out ? answersFrom(preset?.values ?? {}).force : undefined);
      const common = { ...only(running, ['threads', 'memory']), force: replaces === 'true' };
      const told = { ...situation.data, values: { ...situation.data.values, ...reading } };
      return wizard
        .requests({ ...situation, data: told, out: prefix })
        .map((request) => ({ ...request, values: { ...request.values, ...lean(request), ...common } }));
    },
  };
}
