import { type ReactNode, useMemo, useState } from 'react';
import { membersByLabel } from '../../core/genotypes/populations.ts';
import { counted } from '../../core/text/phrases.ts';
import { faint, plain } from '../../figures/text/line.ts';
import { flagsOf } from '../../steps/diagnosis/sample-flags.ts';
import { describeColumn, mayGroupSamples, type Sizes } from '../data/matching.ts';
import { useListKeys, useRowsInView } from '../hooks/use-list.ts';
import { useTextEditing } from '../hooks/use-text-editing.ts';
import { ALWAYS_KEYS, QUESTION_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { Lines } from '../widgets/lines.tsx';
import { Covered, Question } from '../widgets/question.tsx';
import { BAD, CHOSEN, paragraph, pointer, STRONG } from '../widgets/text.ts';
import { useRoom } from '../workbench.ts';
import type { Measures } from './measures.ts';
import { SamplesPane } from './samples-pane.tsx';
import type { OpenSheet } from './sheet.ts';
import { type Edits, nameProblem, toggledIn, withLabel, withLeftOutToggled } from './sheet.ts';
import { NO_POPULATION } from './table.ts';

interface Props {
  question: string;
  sizes: Sizes;
  /** The population that the cursor starts on. */
  likely?: string;
  offersNone: boolean;
  onAnswer(label: string | undefined): void;
  onBack(): void;
}

/** One of the populations, or a new name. */
function LabelQuestion({ question, sizes, likely, offersNone, onAnswer, onBack }: Props): ReactNode {
  const { width, height } = useRoom();
  const [typed, setTyped] = useState('');
  const [cursor, setCursor] = useState(
    Math.max(
      0,
      sizes.findIndex(([name]) => name === likely),
    ),
  );
  const name = typed.trim();
  const problem = nameProblem(name);
  const known = sizes
    .filter(([each]) => each.toLowerCase().includes(name.toLowerCase()))
    .sort(([a], [b]) => Number(b === name) - Number(a === name))
    .map(([label, size]) => ({ label, about: counted(size, 'sample') }));
  const isNew = name !== '' && !problem && known[0]?.label !== name;
  // What was typed comes first, lest "North" be taken for "Northwest".
  const options: { label?: string; about: string }[] = [
    ...(isNew ? [{ label: name, about: 'a new name' }] : []),
    ...known,
    ...(name === '' && offersNone ? [{ about: 'left out of results by population' }] : []),
  ];
  const head = paragraph(question, width, STRONG, 2);
  const page = height - head.length - 2;
  useKeys(QUESTION_KEYS, { choose: options.length > 0 && (() => onAnswer(options[cursor].label)), dismiss: onBack });
  useListKeys(cursor, options.length, page, setCursor);
  const drawTyped = useTextEditing({
    text: typed,
    onChange(text) {
      setTyped(text);
      setCursor(0);
    },
  });
  const listed = useRowsInView(options.length, cursor, page, (row) => [
    pointer(row === cursor),
    { text: options[row].label ?? NO_POPULATION, ...(row === cursor && CHOSEN) },
    ...faint(`  ${options[row].about}`),
  ]);
  const field = [...faint('Name: '), ...drawTyped(width - 6), ...faint(typed ? '' : ' type one, or choose below')];
  return <Lines lines={[...head, field, plain(problem ?? '', BAD), ...listed]} width={width} height={height} />;
}

function ReasonQuestion({
  subject,
  onAnswer,
  onBack,
}: {
  subject: string;
  onAnswer(reason: string): void;
  onBack(): void;
}): ReactNode {
  const { width } = useRoom();
  const [text, onChange] = useState('');
  useKeys(QUESTION_KEYS, { choose: () => onAnswer(text.trim()), dismiss: onBack }, { hints: { choose: 'leave out' } });
  const draw = useTextEditing({ text, onChange, movable: true });
  const question = paragraph(`Why leave out ${subject}? The supplement of the paper prints the reason.`, width, STRONG);
  return <Lines lines={[...question, [], [...faint('Reason: '), ...draw(width - 8)]]} width={width} />;
}

interface EditorProps {
  sheet: OpenSheet;
  measures: Measures;
  /** The names that are marked at the start. */
  marked?: readonly string[];
  /** Of the last try to save. */
  problem?: string;
  onLeave(edits: Edits, how: 'back' | 'home' | 'quit'): void;
  onAgain?(edits: Edits): void;
  /** Given by a project, which has a screen for populations, and wants a reason for each sample that is left out. */
  onPopulations?(edits: Edits): void;
}

type Asking =
  | { about: 'column' }
  | { about: 'reason'; samples: number[] }
  | { about: 'label'; samples: number[]; subject: string; isWhole: boolean };

/** The edits and their history, and the questions that lead to them. */
export function SamplesEditor({
  sheet,
  measures,
  marked = [],
  problem,
  onLeave,
  onAgain,
  onPopulations,
}: EditorProps): ReactNode {
  const { names } = sheet;
  const columns = sheet.columns.filter(({ title }) => mayGroupSamples(title));
  const [history, setHistory] = useState([{ edits: sheet.edits, done: '' }]);
  const [marks, setMarks] = useState(() => new Set(marked.map((name) => names.indexOf(name)).filter((at) => at >= 0)));
  const [asking, setAsking] = useState<Asking>();
  const [notice, setNotice] = useState('');
  const { edits, done } = history[history.length - 1];
  const { calls, likeness } = measures;
  const knowledge = useMemo(
    () => ({ names, edits, calls, likeness, flags: flagsOf(names, edits, calls, likeness) }),
    [names, edits, calls, likeness],
  );

  const edit = (changed: Edits, told: string): void => {
    setAsking(undefined);
    if (changed.leftOut.size === names.length) {
      setNotice('That would leave no sample.');
      return;
    }
    setHistory([...history, { edits: changed, done: told }]);
    setNotice(`${told}.`);
    setMarks(new Set());
  };
  const subjectOf = (samples: number[], population?: string): string =>
    population ?? (samples.length === 1 ? names[samples[0]] : counted(samples.length, 'sample'));
  const leaveOut = (samples: number[], population?: string, reason?: string): void => {
    const changed = withLeftOutToggled(edits, samples);
    const leaving = samples.filter((sample) => !edits.leftOut.has(sample));
    const flagOf = (sample: number): string | undefined => knowledge.flags[sample][0]?.told;
    if (onPopulations && reason === undefined && !leaving.every(flagOf)) {
      setAsking({ about: 'reason', samples });
      return;
    }
    const given = leaving.map((sample): [number, string] => [sample, reason || (flagOf(sample) ?? '')]);
    const reasons = new Map([...(edits.reasons ?? []), ...given]);
    edit({ ...changed, reasons }, `${leaving.length > 0 ? 'Left out' : 'Took back'} ${subjectOf(samples, population)}`);
  };
  const undo = (): void => {
    setHistory(history.slice(0, -1));
    setNotice(`Undone: ${done}.`);
  };

  // Ctrl-C saves as q does. Once saving has failed, it must still be a way out.
  useKeys(ALWAYS_KEYS, { quit: () => onLeave(edits, 'quit') }, { first: true, active: history.length > 1 && !problem });

  const close = (): void => setAsking(undefined);
  const question =
    asking?.about === 'reason' ? (
      <ReasonQuestion
        subject={subjectOf(asking.samples)}
        onAnswer={(reason) => leaveOut(asking.samples, undefined, reason)}
        onBack={close}
      />
    ) : asking?.about === 'label' ? (
      <LabelQuestion
        offersNone={!onPopulations}
        question={
          asking.isWhole
            ? `Rename ${asking.subject}, or merge it into which population?`
            : `Move ${asking.subject} to which population?`
        }
        sizes={[...membersByLabel(edits)].flatMap(([name, { length }]) => (name === undefined ? [] : [[name, length]]))}
        likely={
          knowledge.flags[asking.samples[0]].find(({ likelier }) => likelier && !asking.isWhole)?.likelier ??
          edits.labels[asking.samples[0]]
        }
        onAnswer={(label) =>
          edit(withLabel(edits, asking.samples, label), `Moved ${asking.subject} to ${label ?? 'no population'}`)
        }
        onBack={close}
      />
    ) : (
      asking && (
        <Question
          question="Which column gives the populations?"
          initial={Math.max(
            0,
            columns.findIndex(({ title }) => title === edits.column),
          )}
          options={columns.map(({ title, cells }) => ({
            label: title,
            about: describeColumn(cells),
            onChoose: () => edit({ ...edits, labels: cells, column: title }, `Took the populations from ${title}`),
          }))}
          onBack={close}
        />
      )
    );
  return (
    <Covered by={question}>
      <SamplesPane
        {...{ knowledge, marks, notice, problem }}
        pending={measures.pending}
        onNoticed={() => setNotice('')}
        onMark={(samples) => setMarks(toggledIn(marks, samples))}
        onLeaveOut={leaveOut}
        onLabel={(samples, population) =>
          setAsking({ about: 'label', samples, subject: subjectOf(samples, population), isWhole: !!population })
        }
        onColumn={columns.length > 1 && (() => setAsking({ about: 'column' }))}
        onUndo={history.length > 1 && undo}
        onAgain={onAgain !== undefined && (() => onAgain(edits))}
        onPopulations={onPopulations && (() => onPopulations(edits))}
        onLeave={(how) => onLeave(edits, how)}
      />
    </Covered>
  );
}
