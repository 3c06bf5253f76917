import type { ReactNode } from 'react';
import type { Method } from '../../core/references.ts';
import { plain, type Size } from '../../figures/text/line.ts';
import { cited, PROGRAM } from '../../steps/report/citations.ts';
import { ScrollPane } from '../widgets/lines.tsx';
import { marked, paragraph, STRONG } from '../widgets/text.ts';

/** What a paper would say of a run, and the references that it cites. */
export function MethodsPane({ methods, width, height }: { methods: readonly Method[] } & Size): ReactNode {
  const all = [PROGRAM, ...methods];
  const [worded, room] = [cited(all), Math.min(width, 110)];
  const lines = [
    plain('For the methods of a paper', STRONG),
    ...paragraph(worded.paragraph(all), room),
    [],
    plain('References', STRONG),
    ...worded.references.flatMap(({ text }) => marked('-', text, room)),
  ];
  return <ScrollPane lines={lines} width={width} height={height} />;
}
