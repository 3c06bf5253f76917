import { basename } from 'node:path';
import { Box } from 'ink';
import { type ReactNode, useState } from 'react';
import { firstFew } from '../../core/text/phrases.ts';
import { faint, type Line, plain } from '../../figures/text/line.ts';
import { readiness, useWhenReady } from '../hooks/use-background.ts';
import { WIZARD_KEYS } from '../keys/groups.ts';
import { useKeyboard, useKeys } from '../keys/use-keys.tsx';
import { Lines } from '../widgets/lines.tsx';
import { Menu } from '../widgets/menu.tsx';
import { AmbiguityQuestion, isAmbiguity, Question } from '../widgets/question.tsx';
import { FAINT, paragraph, STRONG } from '../widgets/text.ts';
import { useRoom, useWorkbench } from '../workbench.ts';
import { matchingLines, overviewLines } from './describe.ts';
import { BROWSING_DELAY_MS, FileBrowser } from './file-browser.tsx';
import type { DataStepProps } from './files-step.tsx';
import { useMatching, usePopulationFiles } from './matching.ts';
import { type OpenData, withAnswer } from './open-data.ts';
import { type Overview, useOverview } from './overview.ts';
import { folderOf, POPULATION_FILE_NAME } from './paths.ts';

interface Source {
  /** The value of --pops. */
  pops?: string;
  label: string;
  about: string;
}

const ABOUT_FILES =
  'A population file has a row for each sample: its name, then its population. Files with more columns, PLINK cluster files and 1000 Genomes panels are read too.';

/** The likeliest first. */
function sourcesFor({ listed, files }: Overview, current: string | undefined, found: string[]): Source[] {
  const { labelled, names } = listed.populations;
  const families = new Set(listed.samples.map(({ pedigree }) => pedigree?.family));
  const file = (pops: string, about: string): Source => ({ pops, label: basename(pops), about });
  const named = files.length > 1 ? 'One population for each file' : 'As named in the data';
  const implied = {
    label: labelled ? named : 'No populations',
    about: labelled ? firstFew(names) : 'all samples are one group',
  };
  const hasFamilies = families.size > 1 && families.size < listed.samples.length;
  return [
    ...(current !== undefined && current !== 'fid' ? [file(current, 'the chosen population file')] : []),
    ...(labelled ? [implied] : []),
    ...found.filter((path) => path !== current).map((path) => file(path, 'found beside the genotypes')),
    ...(hasFamilies || current === 'fid'
      ? [{ pops: 'fid', label: 'PLINK family IDs', about: 'the first column of the .fam or .ped' }]
      : []),
    ...(labelled ? [] : [implied]),
  ];
}

function withPopulations(data: OpenData, pops: string | undefined): OpenData {
  return pops === data.values.pops ? data : { ...data, values: { ...data.values, pops, popColumn: undefined } };
}

interface ChoiceProps extends DataStepProps {
  overview: Overview;
  sources: Source[];
  onBrowse(): void;
}

function Choice({ data, overview, sources, onChange, onNext, onBack, onBrowse }: ChoiceProps): ReactNode {
  const { width, height } = useRoom();
  // Families are seldom populations, so they are never chosen by Enter alone.
  const likeliest = sources.findIndex(({ pops }) => (data.values.pops === 'fid') === (pops === 'fid'));
  const [highlighted, setHighlighted] = useState(likeliest);
  const [asking, setAsking] = useState(false);
  const tried = highlighted < sources.length ? withPopulations(data, sources[highlighted].pops) : undefined;
  const outcome = useMatching(tried, overview);
  const { failure } = outcome;
  const keyboard = useKeyboard();
  const next = useWhenReady(isAmbiguity(failure) ? 'ready' : readiness(outcome), () => {
    if (!failure) return onNext(tried as OpenData);
    keyboard.forget();
    setAsking(true);
  });

  const { go } = useWorkbench();
  const columns = outcome.value?.columns ?? [];
  const showSamples = (): void => {
    onChange(tried as OpenData);
    go({ screen: 'samples', data: tried as OpenData });
  };
  useKeys(
    WIZARD_KEYS,
    { samples: tried && showSamples, column: columns.length > 1 && (() => setAsking(true)) },
    { active: !asking },
  );

  if (asking && tried) {
    const answer = (key: string, text: string): void => {
      setAsking(false);
      onChange(withAnswer(tried, key, text));
    };
    const close = (): void => setAsking(false);
    if (isAmbiguity(failure)) return <AmbiguityQuestion failure={failure} onAnswer={answer} onBack={close} />;
    const options = columns.map(({ name, about }) => ({
      label: name,
      about,
      onChoose: () => answer('popColumn', name),
    }));
    return <Question question="Which column gives the populations?" options={options} onBack={close} />;
  }
  const options = [
    ...sources.map((source) => ({ ...source, onChoose: next })),
    { label: 'Choose a population file…', onChoose: onBrowse },
  ];
  const menuHeight = Math.min(options.length, height - 6);
  const below = { width, height: height - menuHeight - 3 };
  const described = tried ? matchingLines(outcome, below) : paragraph(ABOUT_FILES, width, FAINT);
  return (
    <Box flexDirection="column">
      <Lines lines={[plain('Which population does each sample belong to?', STRONG), []]} width={width} />
      <Menu options={options} height={menuHeight} initial={highlighted} onHighlight={setHighlighted} onBack={onBack} />
      <Lines lines={[faint('─'.repeat(width)), ...described]} width={width} height={below.height + 1} />
    </Box>
  );
}

function MatchPreview({ data, overview }: { data: OpenData; overview: Overview }): ReactNode {
  const room = useRoom();
  return <Lines lines={matchingLines(useMatching(data, overview, BROWSING_DELAY_MS), room)} {...room} />;
}

function Waiting({ lines, hasFailed, onBack }: { lines: Line[]; hasFailed: boolean; onBack(): void }): ReactNode {
  useKeys(WIZARD_KEYS, { back: onBack }, { holds: !hasFailed });
  return <Lines lines={lines} {...useRoom()} />;
}

/** Offers the ways to name populations, each with how many samples it matches. */
export function PopulationsStep(props: DataStepProps): ReactNode {
  const { data, onChange, onBack } = props;
  const room = useRoom();
  const [browsing, setBrowsing] = useState(false);
  const outcome = useOverview(data);
  const overview = outcome.value;
  const found = usePopulationFiles(data, overview);
  const current = data.values.pops as string | undefined;

  if (!overview || readiness(found) === 'waiting')
    return (
      <Waiting
        lines={overview ? [] : overviewLines(outcome, room)}
        hasFailed={outcome.failure !== undefined}
        onBack={onBack}
      />
    );
  if (browsing) {
    const choose = ([path]: string[]): void => {
      onChange(withPopulations(data, path));
      setBrowsing(false);
    };
    return (
      <FileBrowser
        prompt="Which file gives the populations?"
        startIn={folderOf(data.inputs[0])}
        likelihood={(name) => Number(POPULATION_FILE_NAME.test(name))}
        preview={([path]) => <MatchPreview data={withPopulations(data, path)} overview={overview} />}
        onChoose={choose}
        onBack={() => setBrowsing(false)}
      />
    );
  }
  const sources = sourcesFor(overview, current, found.value ?? []);
  return <Choice key={current} {...props} overview={overview} sources={sources} onBrowse={() => setBrowsing(true)} />;
}
