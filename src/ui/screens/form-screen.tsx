import { type ReactNode, useContext, useEffect, useState } from 'react';
import type { Failure } from '../../core/errors.ts';
import { firstFew } from '../../core/text/phrases.ts';
import { faint } from '../../figures/text/line.ts';
import { commandLine, outputPrefix } from '../../framework/request.ts';
import { drawSeed } from '../../framework/run.ts';
import type { RunRequest, Tool } from '../../framework/tool.ts';
import { FileBrowser } from '../data/file-browser.tsx';
import { firstLinesOf } from '../data/first-lines.tsx';
import { dataValues, type OpenData, shortName, withRecent } from '../data/open-data.ts';
import { useOverview } from '../data/overview.ts';
import { type Answers, answersFrom, readAnswers } from '../form/answers.ts';
import { Fields } from '../form/fields.tsx';
import { formParameters, worthRemembering } from '../form/tool-fields.ts';
import { usePreview } from '../form/use-preview.ts';
import type { Link } from '../form/use-rows.ts';
import { useLauncher } from '../jobs/use-launcher.tsx';
import { whereFlags, whereFrom, withoutWhere } from '../jobs/where.ts';
import { ShownContext } from '../keys/use-keys.tsx';
import { Covered } from '../widgets/question.tsx';
import { useWorkbench } from '../workbench.ts';
import { OpenScreen } from './open-screen.tsx';

function withoutData(answers: Answers): Answers {
  return Object.fromEntries(Object.entries(answers).filter(([key]) => !(key in dataValues(answers))));
}

/** The form of any tool, from its definition. */
export function FormScreen({ tool, request }: { tool: Tool; request?: RunRequest }): ReactNode {
  const { data, setData, settings, remember, drafts, slurm, back } = useWorkbench();
  const open = tool.input === 'genotypes' ? data : undefined;
  const [inputs, setInputs] = useState(request?.inputs ?? open?.inputs ?? []);
  const draftKey = JSON.stringify(['form', tool.name, inputs]);
  const draft = drafts.get(draftKey) as Answers | undefined;
  const [lastUsed] = useState(request || draft ? {} : (settings.answers[tool.name] ?? {}));
  const [answers, setAnswers] = useState(() =>
    request ? answersFrom(request.values) : { ...withoutData(draft ?? lastUsed), ...answersFrom(open?.values ?? {}) },
  );
  useEffect(() => void drafts.set(draftKey, answers), [drafts, draftKey, answers]);
  const [seed] = useState(drawSeed);
  const [choosing, setChoosing] = useState(tool.input !== 'none' && inputs.length === 0);
  const [failure, setFailure] = useState<Failure>();

  const implied = useOverview(tool.input === 'genotypes' ? data : undefined).value?.listed.populations.labelled;
  const parameters = formParameters(tool, slurm, implied === true);
  const reading = readAnswers(parameters, answers);
  const values = withoutWhere(reading.values);
  const where = whereFrom(reading.values);
  // A preview that draws at random equals the run only if both have one seed.
  const seeded = tool.preview && tool.draws?.(values as never) ? { seed, ...values } : values;
  const preview = usePreview(tool, inputs, { seed, ...values }, Object.keys(reading.problems).length === 0);

  // The header, and the next tool, follow the data of the form in view.
  const own: OpenData = { inputs, values: dataValues(values) };
  const hasGenotypes = tool.input === 'genotypes' && inputs.length > 0;
  const shown = useContext(ShownContext);
  useEffect(() => {
    if (shown && hasGenotypes && !choosing && JSON.stringify(own) !== JSON.stringify(data)) setData(own);
  });

  const { launch, question } = useLauncher({
    requests: (added) => [{ tool: tool.name, inputs, values: { ...seeded, ...added } }],
    where,
    prefix: outputPrefix(tool, values),
    onAnswer: (key, text) => setAnswers({ ...answers, [key]: text }),
    onFailure: setFailure,
  });
  const run = (): void => {
    setFailure(undefined);
    remember((kept) => ({
      answers: { ...kept.answers, [tool.name]: worthRemembering(tool, parameters, answers) },
      ...(hasGenotypes && withRecent(kept, own)),
    }));
    launch();
  };

  const take = (chosen: OpenData): void => {
    setInputs(chosen.inputs);
    setAnswers({ ...withoutData(answers), ...answersFrom(chosen.values) });
    setFailure(undefined);
    setChoosing(false);
  };
  const leave = inputs.length > 0 ? (): void => setChoosing(false) : back;
  const chooser =
    tool.input === 'matrix' ? (
      <FileBrowser
        prompt="Which distance matrix? TSV, PHYLIP or MEGA."
        preview={firstLinesOf}
        onChoose={(paths) => take({ inputs: paths, values: {} })}
        onBack={leave}
      />
    ) : (
      <OpenScreen onOpen={take} onBack={leave} />
    );
  const input: Link = {
    label: tool.input === 'matrix' ? 'Matrix' : 'Data',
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
        heading={showsLastUsed ? [faint('Filled in from your last run. Ctrl-R restores the defaults.')] : []}
        input={tool.input === 'none' ? undefined : input}
        command={commandLine(tool, { tool: tool.name, inputs, values: seeded }) + whereFlags(where)}
        onChange={(changed) => {
          setAnswers(changed);
          setFailure(undefined);
        }}
        onSubmit={run}
        onBack={back}
      />
    </Covered>
  );
}
