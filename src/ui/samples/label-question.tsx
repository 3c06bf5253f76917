import { type ReactNode, useState } from 'react';
import { counted } from '../../core/text/phrases.ts';
import { faint, plain } from '../../figures/text/line.ts';
import type { Sizes } from '../data/matching.ts';
import { useListKeys, useRowsInView } from '../hooks/use-list.ts';
import { useTextEditing } from '../hooks/use-text-editing.ts';
import { QUESTION_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { Lines } from '../widgets/lines.tsx';
import { BAD, CHOSEN, paragraph, pointer, STRONG } from '../widgets/text.ts';
import { useRoom } from '../workbench.ts';
import { nameProblem } from './edits.ts';
import { NO_POPULATION } from './table.ts';

interface Props {
  question: string;
  sizes: Sizes;
  /** The population that the cursor starts on. */
  likely?: string;
  onAnswer(label: string | undefined): void;
  onBack(): void;
}

/** One of the populations, or a new name. */
export function LabelQuestion({ question, sizes, likely, onAnswer, onBack }: Props): ReactNode {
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
    ...(name === '' ? [{ about: 'left out of results by population' }] : []),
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
