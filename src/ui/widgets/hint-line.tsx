import { Text } from 'ink';
import type { ReactNode } from 'react';
import { hintKeys } from '../keys/binding.ts';
import { useOfferedBindings } from '../keys/use-keys.tsx';
import { useTerminal } from '../terminal/context.ts';

const GAP = '  ';
const KEPT_LONGEST = ['?', 'escape', 'enter'];
const OBVIOUS = ['move', 'scroll'];

/** Arrows lead and the ways out come last, on every screen. */
const PLACES: Record<string, number> = { up: -3, left: -2, enter: -1, escape: 1, '?': 2 };

/** The keys that work now. Where not all fit, the obvious go first and then the outermost; help, back and enter stay. */
export function HintLine({ width }: { width: number }): ReactNode {
  const { ascii } = useTerminal();
  const hints = useOfferedBindings()
    .filter(({ hint }) => hint)
    .map((binding) => ({ key: binding.keys[0], keys: hintKeys(binding, ascii), hint: binding.hint }));
  while (hints.map(({ keys, hint }) => `${keys} ${hint}`).join(GAP).length > width) {
    const obvious = hints.findIndex(({ hint }) => OBVIOUS.includes(hint ?? ''));
    const spare = obvious >= 0 ? obvious : hints.findLastIndex(({ key }) => !KEPT_LONGEST.includes(key));
    hints.splice(spare, 1);
  }
  hints.sort((a, b) => (PLACES[a.key] ?? 0) - (PLACES[b.key] ?? 0));
  return (
    <Text>
      {hints.map(({ keys, hint }, index) => (
        <Text key={keys}>
          {index > 0 && GAP}
          <Text color="cyan">{keys}</Text> <Text dimColor>{hint}</Text>
        </Text>
      ))}
    </Text>
  );
}
