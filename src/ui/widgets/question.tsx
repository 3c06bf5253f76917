import { Box } from 'ink';
import { type ReactNode, useContext } from 'react';
import type { Failure } from '../../core/errors.ts';
import { faint, type Line } from '../../figures/text/line.ts';
import { ShownContext } from '../keys/use-keys.tsx';
import { useRoom } from '../workbench.ts';
import { Lines } from './lines.tsx';
import { Menu, type Option } from './menu.tsx';
import { paragraph, STRONG, sentence } from './text.ts';

interface QuestionProps {
  question: string;
  details?: Line[];
  options: Option[];
  initial?: number;
  onBack(): void;
}

export function Question({ question, details = [], options, initial, onBack }: QuestionProps): ReactNode {
  const { width, height } = useRoom();
  const asked = paragraph(question, width, STRONG);
  const room = height - asked.length - Math.min(options.length, 5) - 2;
  const told = details.length > room ? [...details.slice(0, Math.max(0, room - 1)), faint('…')] : details;
  const lines = [...asked, ...(told.length > 0 ? [[], ...told] : []), []];
  const isCut = options.length > height - lines.length;
  return (
    <Box flexDirection="column">
      <Lines lines={lines} width={width} />
      <Menu options={options} height={height - lines.length - Number(isCut)} initial={initial} onBack={onBack} />
      {isCut && <Lines lines={[faint(`  ↓ ${options.length} in all`)]} width={width} />}
    </Box>
  );
}

export type Ambiguity = Failure & Required<Pick<Failure, 'parameter' | 'choices'>>;

export function isAmbiguity(failure: Failure | undefined): failure is Ambiguity {
  return failure?.parameter !== undefined && failure.choices !== undefined;
}

interface AmbiguityProps {
  failure: Ambiguity;
  onAnswer(parameter: string, value: string): void;
  onBack(): void;
}

/** Asks what the command line would refuse to guess. */
export function AmbiguityQuestion({ failure, onAnswer, onBack }: AmbiguityProps): ReactNode {
  const { width } = useRoom();
  const { file, problem, found = problem, parameter, choices } = failure;
  const options = choices.map(({ value, meaning }) => ({
    label: value,
    about: meaning,
    onChoose: () => onAnswer(parameter, value),
  }));
  const question = `How should ${file ?? 'the file'} be read?`;
  return <Question question={question} details={paragraph(sentence(found), width)} options={options} onBack={onBack} />;
}

/** Keeps its children's state while something else has the screen and the keys. */
export function Covered({
  by,
  when = Boolean(by),
  children,
}: {
  by?: ReactNode;
  when?: boolean;
  children: ReactNode;
}): ReactNode {
  const shown = useContext(ShownContext) && !when;
  return (
    <>
      <Box flexDirection="column" flexShrink={0} display={when ? 'none' : 'flex'}>
        <ShownContext value={shown}>{children}</ShownContext>
      </Box>
      {by}
    </>
  );
}
