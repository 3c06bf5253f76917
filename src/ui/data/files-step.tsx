import { type ReactNode, useMemo, useState } from 'react';
import { counted } from '../../core/text/phrases.ts';
import { faint, plain } from '../../figures/text/line.ts';
import { SHEET_KEYS } from '../../framework/input-parameters.ts';
import { isRunRecord } from '../../framework/recorded-run.ts';
import { readiness, useWhenReady } from '../hooks/use-background.ts';
import { WIZARD_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { Lines } from '../widgets/lines.tsx';
import { AmbiguityQuestion, Covered, isAmbiguity } from '../widgets/question.tsx';
import { CAUTION, marked, STRONG } from '../widgets/text.ts';
import { useRoom, useWorkbench } from '../workbench.ts';
import { overviewLines } from './describe.ts';
import { BROWSING_DELAY_MS, FileBrowser, firstLinesOf } from './file-browser.tsx';
import { dataAtHand, isProjectSet, ON_PROJECT, type OpenData, only, withAnswer } from './open-data.ts';
import { useOverview } from './overview.ts';
import { folderOf, genotypeLikelihood } from './paths.ts';

export interface DataStepProps {
  data: OpenData;
  onChange(data: OpenData): void;
  onNext(data: OpenData): void;
  onBack(): void;
}

interface FilesStepProps extends Omit<DataStepProps, 'data'> {
  data: OpenData | undefined;
  leastFiles?: number;
}

const NO_POSITIONS = 'This file does not hold the positions of its SNPs.';

function GenotypePreview({ paths }: { paths: string[] }): ReactNode {
  const room = useRoom();
  const outcome = useOverview({ inputs: paths, values: {} }, BROWSING_DELAY_MS);
  const lines =
    outcome.failure?.parameter === 'map'
      ? marked('?', `${NO_POSITIONS} Choose it, and you will be asked for them.`, room.width, CAUTION)
      : overviewLines(outcome, room);
  return <Lines lines={lines} {...room} />;
}

function RecordPreview(): ReactNode {
  return <Lines lines={[plain('The record of a run. Enter shows its results.')]} {...useRoom()} />;
}

/** Shows what was detected, and asks where the files leave it open. */
function Detected({
  data,
  leastFiles = 1,
  onChange,
  onNext,
  onBack,
  onBrowse,
}: DataStepProps & { leastFiles?: number; onBrowse(): void }): ReactNode {
  const { width, height } = useRoom();
  const outcome = useOverview(data);
  const { failure, value } = outcome;
  const isTooFew = value !== undefined && value.files.length < leastFiles;
  const next = useWhenReady(readiness(outcome), () => (isTooFew ? onBrowse() : onNext(data)));
  const isStuck = failure !== undefined || isTooFew;
  useKeys(
    WIZARD_KEYS,
    { next: isStuck ? onBrowse : next, change: () => onBrowse(), back: onBack },
    { active: !isAmbiguity(failure), hints: isStuck ? { next: 'choose files', change: '' } : {} },
  );
  const answer = (key: string, text: string): void => onChange(withAnswer(data, key, text));

  if (isAmbiguity(failure)) return <AmbiguityQuestion failure={failure} onAnswer={answer} onBack={onBrowse} />;
  if (failure?.parameter === 'map' && data.values.map === undefined) {
    const prompt = `${NO_POSITIONS} Which file has them?`;
    return (
      <FileBrowser
        prompt={prompt}
        startIn={folderOf(data.inputs[0])}
        preview={firstLinesOf}
        onChoose={([map]) => answer('map', map)}
        onBack={onBrowse}
      />
    );
  }
  const head = isTooFew
    ? marked('!', `This needs at least ${counted(leastFiles, 'file')}: mark each one with Space.`, width, CAUTION)
    : [
        [
          ...plain(failure ? 'This cannot be opened' : 'Is this your data?', STRONG),
          ...faint(value ? '  Enter goes on.' : ''),
        ],
      ];
  const lines = [
    ...head,
    faint(isProjectSet(data) ? ON_PROJECT : ''),
    ...overviewLines(outcome, { width, height: height - head.length - 1 }),
  ];
  return <Lines lines={lines} width={width} height={height} />;
}

/** Browses for genotype files, unless some are given, and shows what they hold. */
export function FilesStep({ data, leastFiles, onChange, onNext, onBack }: FilesStepProps): ReactNode {
  const { settings, go } = useWorkbench();
  const shortcuts = useMemo(() => dataAtHand(settings), [settings]);
  const [given] = useState(data !== undefined);
  const [browsing, setBrowsing] = useState(!given);
  const prompt = leastFiles
    ? 'Which files? Mark each one with Space.'
    : 'Which genotype files? VCF, PLINK, HapMap, STRUCTURE and many more.';
  const detected = data && !browsing && (
    <Detected
      {...{ data, leastFiles, onChange, onNext }}
      onBack={given ? onBack : () => setBrowsing(true)}
      onBrowse={() => setBrowsing(true)}
    />
  );
  return (
    <Covered by={detected}>
      <FileBrowser
        several
        prompt={prompt}
        shortcuts={shortcuts}
        likelihood={genotypeLikelihood}
        preview={(paths) => (isRunRecord(paths[0]) ? <RecordPreview /> : <GenotypePreview paths={paths} />)}
        onChoose={(inputs, shortcut) => {
          if (isRunRecord(inputs[0])) return go({ screen: 'record', path: inputs[0] });
          const isSame = JSON.stringify(inputs) === JSON.stringify(data?.inputs) && !shortcut;
          const kept = isSame ? only(data?.values ?? {}, [...SHEET_KEYS, 'remove']) : {};
          onChange(shortcut?.data ?? { inputs, values: kept });
          setBrowsing(false);
        }}
        onBack={given ? () => setBrowsing(false) : onBack}
      />
    </Covered>
  );
}
