import { type ReactNode, useState } from 'react';
import type { CheckText } from '../../core/checks.ts';
import type { MatchRules } from '../../core/merging/loci.ts';
import { counted, grouped } from '../../core/text/phrases.ts';
import { labelledLines, plain } from '../../figures/text/line.ts';
import type { Values } from '../../framework/parameters.ts';
import type { Session } from '../../framework/session.ts';
import type { SummaryLine } from '../../framework/tool.ts';
import { listInputs } from '../../steps/input/chosen-files.ts';
import { openInputs } from '../../steps/input/open-dataset.ts';
import { mergeFiles } from '../../steps/merging/merge-files.ts';
import type { OpenData } from '../data/open-data.ts';
import { overviewKey } from '../data/overview.ts';
import { failureInFormWords, inFormWords } from '../form/form-words.ts';
import { readiness, useBackground, useWhenReady } from '../hooks/use-background.ts';
import { WIZARD_KEYS } from '../keys/groups.ts';
import { useKeyboard, useKeys } from '../keys/use-keys.tsx';
import { ScrollPane } from '../widgets/lines.tsx';
import { CHOSEN, failureLines, paragraph, STRONG, waitingLine } from '../widgets/text.ts';
import { useRoom, useWorkbench } from '../workbench.ts';
import { graveChecks, JoinQuestion } from './join-step.tsx';

interface Matched {
  told: SummaryLine[];
  checks: CheckText[];
  /** More SNPs have one ID at two positions than stay. */
  hasMoved: boolean;
}

async function matchLoci(session: Session, { inputs, values }: OpenData, rules: MatchRules): Promise<Matched> {
  const opened = await openInputs({ ...session, inputs, reads: () => {} }, values);
  const { files, roster } = listInputs(session, opened, false);
  const { matched } = await mergeFiles(session, files, roster, { rules, thorough: true });
  if (matched) {
    const { kept, swapped, flipped } = matched.counts;
    session.say('Result', `${grouped(kept)} of ${counted(matched.alignment.listed.length, 'locus', 'loci')} stay`);
    if (swapped + flipped === 0) session.say('Strands', 'all files agree; nothing has to be swapped or flipped');
  } else session.say('Result', 'no locus is in two files, so all stay as they are');
  const { moved = 0, idElsewhere = 0, kept = 0 } = matched?.counts ?? {};
  return {
    told: [...session.warnings.map((text) => ({ label: 'Warning', text })), ...session.summary],
    checks: session.checks,
    hasMoved: moved > kept || idElsewhere > 0,
  };
}

interface LociProps {
  data: OpenData;
  /** Of the merge. */
  values: Values;
  onMatchById(): void;
  onNext(): void;
  onBack(): void;
}

/** What the merge will find, before anything is written. */
export function LociStep({ data, values, onMatchById, onNext, onBack }: LociProps): ReactNode {
  const { width, height } = useRoom();
  const { parameters } = useWorkbench().toolNamed('merge');
  const keyboard = useKeyboard();
  const [asking, setAsking] = useState(false);
  const rules = { match: values.match, ambiguous: values.ambiguous, loci: values.loci } as MatchRules;
  const outcome = useBackground(['loci', overviewKey(data), rules], (session) => matchLoci(session, data, rules));
  const { value, failure, progress } = outcome;
  const grave = graveChecks(value?.checks ?? []);
  const next = useWhenReady(readiness(outcome), () => {
    if (grave.length === 0) return onNext();
    keyboard.forget();
    setAsking(true);
  });
  const byId = (): void => {
    setAsking(false);
    onMatchById();
  };
  const mayBeBuilds = rules.match !== 'id' && (failure?.parameter === 'match' || value?.hasMoved === true);
  useKeys(WIZARD_KEYS, { next: !failure && next, byId: mayBeBuilds && byId, back: onBack }, { active: !asking });

  if (asking) {
    const remedies = mayBeBuilds
      ? [{ label: 'Match SNPs by ID', about: 'for files on different builds', onChoose: byId }]
      : [];
    return <JoinQuestion checks={grave} {...{ remedies, onNext }} onBack={() => setAsking(false)} />;
  }
  const offer = 'The files seem to be on different genome builds. Press i to match their SNPs by ID.';
  const told = value?.told.map(({ label, text }) => ({ label, text: inFormWords(text, parameters) }));
  const lines = [
    plain(failure ? 'These files cannot be merged like this' : 'Do the files fit together?', STRONG),
    ...(mayBeBuilds ? paragraph(offer, width, CHOSEN) : []),
    [],
    ...(failure
      ? failureLines(failureInFormWords(failure, parameters), width)
      : told
        ? labelledLines(told, width)
        : [waitingLine(progress)]),
  ];
  return <ScrollPane lines={lines} width={width} height={height} />;
}
