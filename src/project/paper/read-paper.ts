/** The words of the paper as it was last written, for a screen. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PAPER_STEP, type Project, stepFolder } from '../project.ts';
import { ifPossible } from '../steps/contents.ts';

export type Paragraph = { text: string; isHeading: boolean };
export type PaperText = Record<'methods' | 'references' | 'legends', Paragraph[]>;

export function readPaper({ folder }: Project): PaperText {
  const markdown = ifPossible(() => readFileSync(join(folder, stepFolder(PAPER_STEP), 'methods.md'), 'utf8')) ?? '';
  const [, methods = [], references = [], legends = []] = markdown.split(/^# .*\n/m).map((part) =>
    part
      .split('\n')
      .filter(Boolean)
      .map((line) => ({ text: line.replace(/\\(.)|^## |\*|<\/?sub>/g, '$1'), isHeading: line.startsWith('## ') })),
  );
  return { methods, references, legends };
}
