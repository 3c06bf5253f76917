import type { ReactNode } from 'react';
import type { MatchRules } from '../../core/merging/loci.ts';
import { counted, grouped } from '../../core/text/phrases.ts';
import { labelledLines } from '../../figures/text/labelled.ts';
import { faint, plain } from '../../figures/text/line.ts';
import type { Values } from '../../framework/parameters.ts';
import type { Session } from '../../framework/session.ts';
import type { SummaryLine } from '../../framework/tool.ts';
import { listInputs } from '../../steps/input/join.ts';
import { openInputs } from '../../steps/input/open-dataset.ts';
import { mergeFiles } from '../../steps/merging/merge-files.ts';
import type { OpenData } from '../data/open-data.ts';
import { overviewKey } from '../data/overview.ts';
import { useBackground } from '../hooks/use-background.ts';
import { WIZARD_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { Lines } from '../widgets/lines.tsx';
import { failureLines, STRONG, waitingLine } from '../widgets/text.ts';
import { useRoom } from '../workbench.ts';

async function matchLoci(session: Session, { inputs, values }: OpenData, rules: MatchRules): Promise<SummaryLine[]> {
  const opened = await openInputs({ ...session, inputs, reads: () => {} }, values);
  const { files, roster } = listInputs(session, opened, false);
  const { matched } = await mergeFiles(session, files, roster, { rules, thorough: true });
  if (matched) {
    const { kept, swapped, flipped } = matched.counts;
    session.say('Result', `${grouped(kept)} of ${counted(matched.alignment.listed.length, 'locus', 'loci')} stay`);
    if (swapped + flipped === 0) session.say('Strands', 'all files agree; nothing has to be swapped or flipped');
  } else session.say('Result', 'no locus is in two files, so all stay as they are');
  return [...session.warnings.map((text) => ({ label: 'Warning', text })), ...session.summary];
}

interface LociProps {
  data: OpenData;
  /** Of the merge. */
  values: Values;
  onNext(): void;
  onBack(): void;
}

/** What the merge will find, before anything is written. */
export function LociStep({ data, values, onNext, onBack }: LociProps): ReactNode {
  const { width, height } = useRoom();
  const rules = { match: values.match, ambiguous: values.ambiguous, loci: values.loci } as MatchRules;
  const { value, failure, progress } = useBackground(['loci', overviewKey(data), rules], (session) =>
    matchLoci(session, data, rules),
  );
  useKeys(WIZARD_KEYS, { next: !failure && onNext, back: onBack });
  const found = value
    ? labelledLines(value, width)
    : [waitingLine(progress), faint('With large files this takes a while; Enter goes on without it.')];
  const heading = plain(failure ? 'These files cannot be merged like this' : 'Do the files fit together?', STRONG);
  return (
    <Lines lines={[heading, [], ...(failure ? failureLines(failure, width) : found)]} width={width} height={height} />
  );
}
