import type { ReactNode } from 'react';
import { type Line, plain } from '../../figures/text/line.ts';
import { padEnd, wrap } from '../../figures/text/width.ts';
import { keyName } from '../keys/binding.ts';
import { HELP_KEYS } from '../keys/groups.ts';
import type { OfferedBinding } from '../keys/keyboard.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { useTerminal } from '../terminal.ts';
import { ScrollPane } from '../widgets/lines.tsx';
import { ACCENT, paragraph, STRONG } from '../widgets/text.ts';
import { useRoom } from '../workbench.ts';

const KEYS_WIDTH = 22;

function bindingLines({ keys, help }: OfferedBinding, width: number, ascii: boolean): Line[] {
  const names = wrap(keys.map((key) => keyName(key, ascii)).join(' '), KEYS_WIDTH - 2);
  const told = wrap(help, width - KEYS_WIDTH - 2);
  return Array.from({ length: Math.max(names.length, told.length) }, (_, row) => [
    { text: `  ${padEnd(names[row] ?? '', KEYS_WIDTH)}`, ...ACCENT },
    { text: told[row] ?? '' },
  ]);
}

/** What a screen is for, and the keys that worked on it when help was asked for. */
export function HelpScreen({
  about,
  bindings,
  onClose,
}: {
  about: string;
  bindings: OfferedBinding[];
  onClose(): void;
}): ReactNode {
  const { width, height } = useRoom();
  const { ascii } = useTerminal();
  const groups = [...new Set(bindings.map(({ group }) => group))];
  // The keys that work everywhere are asked first, but are of least interest here.
  groups.push(...groups.splice(0, 1));
  const lines = [
    ...paragraph(about, Math.min(width, 100)),
    ...groups.flatMap((title) => [
      [],
      plain(title, STRONG),
      ...bindings.filter(({ group }) => group === title).flatMap((binding) => bindingLines(binding, width, ascii)),
    ]),
  ];
  useKeys(HELP_KEYS, { close: onClose });
  return <ScrollPane lines={lines} width={width} height={height} />;
}
