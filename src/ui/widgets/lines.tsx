import { Text } from 'ink';
import type { ReactNode } from 'react';
import { counted } from '../../core/text/phrases.ts';
import { clipLine, faint, type Line, paint, type Size } from '../../figures/text/line.ts';
import { usePosition } from '../hooks/use-list.ts';
import { useTerminal } from '../terminal.ts';

/** Draws styled lines, cut to `width`. With a `height` it takes exactly that many rows. */
export function Lines({ lines, width, height }: { lines: Line[]; width: number; height?: number }): ReactNode {
  const terminal = useTerminal();
  const rows = Array.from({ length: height ?? lines.length }, (_, row) => lines[row] ?? []);
  // Ink gives an empty text no row at all.
  const painted = rows.map((line) => paint(clipLine(line, width), terminal) || ' ');
  return rows.length > 0 && <Text>{painted.join('\n')}</Text>;
}

export function moreLines(above: number, below: number): string {
  return [above > 0 && `↑ ${counted(above, 'line')}`, below > 0 && `↓ ${counted(below, 'more line')}`]
    .filter(Boolean)
    .join('  ');
}

/** Lines that scroll if they are too many. `head` and `foot` count those at the ends that stay in place. */
export function ScrollPane(props: { lines: Line[]; head?: number; foot?: number } & Size): ReactNode {
  const { lines, head = 0, foot = 0, width, height } = props;
  const last = lines.length > height ? lines.length - height + 1 : 0;
  const [top] = usePosition(last, height - head - foot - 1);
  const shown = [
    ...lines.slice(0, head),
    ...lines.slice(head + top, top + height - foot - 1),
    faint(moreLines(top, last - top)),
    ...lines.slice(lines.length - foot),
  ];
  return <Lines lines={last > 0 ? shown : lines} width={width} height={height} />;
}
