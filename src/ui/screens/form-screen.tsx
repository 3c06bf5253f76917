import { basename } from 'node:path';
import { type ReactNode, useContext, useEffect, useState } from 'react';
import type { Failure } from '../../core/errors.ts';
import { firstFew } from '../../core/text/phrases.ts';
import { faint } from '../../figures/text/line.ts';
import type { Values } from '../../framework/parameters.ts';
import { commandLine } from '../../framework/request.ts';
import { drawSeed } from '../../framework/run.ts';
import type { RunRequest, Tool } from '../../framework/tool.ts';
import { FileBrowser, firstLinesOf } from '../data/file-browser.tsx';
import { useMatching, usePopulationFiles } from '../data/matching.ts';
import {
  dataOf,
  dataValues,
  isProjectSet,
  ON_PROJECT,
  type OpenData,
  projectSet,
  shortName,
  withoutData,
  withRecent,
} from '../data/open-data.ts';
import { useOverview } from '../data/overview.ts';
import { useAdopted } from '../data/use-open-data.ts';
import { type Answers, answersFrom, readAnswers } from '../form/answers.ts';
import { Fields } from '../form/fields.tsx';
import { offersOfData, useOffersOfRun } from '../form/offers.tsx';
import { formParameters, worthRemembering } from '../form/tool-fields.ts';
import { usePreview } from '../form/use-preview.ts';
import type { Link } from '../form/use-rows.ts';
import { readiness, useWhenReady } from '../hooks/use-background.ts';
import { ownPrefix } from '../jobs/result-folder.ts';
import { useLauncher } from '../jobs/use-launcher.tsx';
import { whereFlags, whereFrom, withoutWhere } from '../jobs/where.ts';
import { ShownContext, useHeldKeys } from '../keys/use-keys.tsx';
import { Covered } from '../widgets/question.tsx';
import { useWorkbench } from '../workbench.ts';
import { OpenScreen } from './open-screen.tsx';

const OTHER_INPUTS: Partial<Record<Tool['input'], { label: string; prompt: string; name: RegExp }>> = {
  matrix: { label: 'Matrix', prompt: 'Which distance matrix? TSV, PHYLIP or MEGA.', name: /\.(tsv|phy|meg|dist)$/ },
  record: {
    label: 'Run',
    prompt: 'Which run? Its record ends in .run.json, beside its results.',
    name: /\.run\.json$/,
  },
};

/** The form of any tool, from its definition. */
export function FormScreen({ tool, request }: { tool: Tool; request?: RunRequest }): ReactNode {
  const { data, setData, isFindingPopulations, settings, remember, drafts, jobs, slurm, back } = useWorkbench();
  const suited = isProjectSet(data)
    ? { ...projectSet(tool.analysis?.snps ?? 'all'), values: data?.values ?? {} }
    : data;
  const open = tool.input === 'genotypes' ? suited : undefined;
  const [inputs, setInputs] = useState(request?.inputs ?? open?.inputs ?? []);
  const draftKey = JSON.stringify(['form', tool.name, inputs]);
  const draft = drafts.get(draftKey) as Answers | undefined;
  const [lastUsed] = useState(request || draft ? {} : (settings.answers[tool.name] ?? {}));
  const [answers, setAnswers] = useState(() =>
    request
      ? answersFrom({ ...request.values, out: undefined, force: undefined })
      : { ...withoutData(draft ?? lastUsed), ...answersFrom(open?.values ?? {}) },
  );
  useEffect(() => void drafts.set(draftKey, answers), [drafts, draftKey, answers]);
  const [seed] = useState(drawSeed);
  const [choosing, setChoosing] = useState(tool.input !== 'none' && inputs.length === 0);
  const [failure, setFailure] = useState<Failure>();

  const takeValues = ({ values }: OpenData): void => setAnswers({ ...withoutData(answers), ...answersFrom(values) });
  const isAdopting = useAdopted(inputs, takeValues);

  const overview = useOverview(open).value;
  const matching = useMatching(open, overview).value;
  const record = tool.input === 'record' ? inputs[0] : undefined;
  const offersOfRun = useOffersOfRun(record);
  useHeldKeys(record !== undefined && readiness(offersOfRun) === 'waiting', back);
  const [found] = usePopulationFiles(open, overview).value ?? [];
  const withoutFile = overview?.listed.populations.labelled
    ? 'from the data'
    : found && `none; found ${basename(found)}`;
  const prefix = ownPrefix(inputs, tool.name, jobs.active);
  const parameters = formParameters(tool, slurm, withoutFile, prefix);
  const reading = readAnswers(parameters, answers);
  const values: Values = { ...(parameters.out && { out: prefix }), ...withoutWhere(reading.values) };
  const where = whereFrom(reading.values);
  // A preview that draws at random equals the run only if both have one seed.
  const seeded = tool.preview && tool.draws?.(values as never) ? { seed, ...values } : values;
  const preview = usePreview(tool, inputs, { seed, ...values }, Object.keys(reading.problems).length === 0);

  // The header, and the next tool, follow the data of the form in view.
  const own = dataOf({ inputs, values });
  const hasGenotypes = tool.input === 'genotypes' && inputs.length > 0;
  const shown = useContext(ShownContext);
  useEffect(() => {
    // A file name that is half typed must not cost the open data its populations.
    const isWhole = Object.keys(dataValues(reading.problems)).length === 0;
    if (shown && hasGenotypes && isWhole && !choosing && !isAdopting && JSON.stringify(own) !== JSON.stringify(data))
      setData(own);
  });

  const { launch, question } = useLauncher({
    onAnswer: (key, text) => setAnswers({ ...answers, [key]: text }),
    onFailure: setFailure,
  });
  const run = (): void => {
    setFailure(undefined);
    remember((kept) => ({
      answers: { ...kept.answers, [tool.name]: worthRemembering(tool, parameters, answers) },
      ...(hasGenotypes && withRecent(kept, own)),
    }));
    launch((added) => [{ tool: tool.name, inputs, values: { ...seeded, ...added } }], where);
  };
  // The population file reaches the answers a moment after it has been found.
  const [isSettled, setSettled] = useState(!isFindingPopulations);
  useEffect(() => setSettled(!isFindingPopulations), [isFindingPopulations]);
  const runWhenReady = useWhenReady(isSettled ? 'ready' : 'waiting', run);

  const take = (chosen: OpenData): void => {
    setInputs(chosen.inputs);
    takeValues(chosen);
    setFailure(undefined);
    setChoosing(false);
  };
  const leave = inputs.length > 0 ? (): void => setChoosing(false) : back;
  const otherInput = OTHER_INPUTS[tool.input];
  const chooser = otherInput ? (
    <FileBrowser
      prompt={otherInput.prompt}
      likelihood={(name) => Number(otherInput.name.test(name))}
      preview={firstLinesOf}
      onChoose={(paths) => take({ inputs: paths, values: {} })}
      onBack={leave}
    />
  ) : (
    <OpenScreen onOpen={take} onBack={leave} />
  );
  const input: Link = {
    label: otherInput?.label ?? 'Data',
    text: inputs.length > 0 ? shortName(own) : '',
    help: `${firstFew(inputs, 6)}. Enter chooses another file.`,
    hint: 'choose',
    onOpen: () => setChoosing(true),
  };
  const showsLastUsed = Object.entries(lastUsed).some(([key, text]) => answers[key] === text);
  return (
    <Covered by={choosing ? chooser : question}>
      <Fields
        {...{ parameters, answers, reading, preview, failure }}
        heading={[
          ...(isProjectSet(own) ? [faint(ON_PROJECT)] : []),
          ...(showsLastUsed ? [faint('Filled in from your last run. Ctrl-R restores the defaults.')] : []),
        ]}
        input={tool.input === 'none' ? undefined : input}
        command={commandLine(tool, { tool: tool.name, inputs, values: seeded }) + whereFlags(where)}
        onChange={(changed) => {
          setAnswers(changed);
          setFailure(undefined);
        }}
        populationFile={found}
        onSubmit={runWhenReady}
        offers={offersOfRun.value ?? offersOfData(parameters, matching)}
        onBack={back}
      />
    </Covered>
  );
}
