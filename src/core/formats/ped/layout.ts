/** How the first lines of a .ped are laid out. */
import { cellsOf, type Separator } from '../../text/cells.ts';
import { guessSeparator } from '../../text/rows.ts';
import { isPedigreeHeader, PEDIGREE_COLUMNS } from '../plink/pedigree.ts';
import type { Head } from '../reader.ts';

/** Tabs and spaces mix freely in a .ped. */
export function separatorOf({ lines }: Head): Separator {
  const separator = guessSeparator(lines.map(({ bytes }) => bytes));
  return separator === '\t' ? ' ' : separator;
}

function firstRowOf(head: Head): Head['lines'][number] | undefined {
  const separator = separatorOf(head);
  return head.lines.find(({ bytes, text }) => {
    const cells = cellsOf(bytes, separator, 16);
    const calls = cells.slice(PEDIGREE_COLUMNS);
    const areAlleles =
      calls.length > 0 && calls.filter((cell) => /^([\w*.?-]{0,2}|[ACGT]+)$/i.test(cell)).length * 2 > calls.length;
    return !text.startsWith('#') && !isPedigreeHeader(cells) && areAlleles && /^(-?\d|[MF]|NA|)$/i.test(cells[4]);
  });
}

export function isPed(head: Head): boolean {
  return head.lines
    .filter(({ text }) => !text.startsWith('#'))
    .slice(0, 4)
    .some((line) => line === firstRowOf(head));
}

/** The first line that is neither a header nor a title; one with a digit for a parent or sex is a row, if damaged. */
export function titleLinesEnd(head: Head): number {
  const separator = separatorOf(head);
  const isRow = ({ bytes }: Head['lines'][number]): boolean => {
    const cells = cellsOf(bytes, separator, 8);
    return !isPedigreeHeader(cells) && cells.slice(2, 6).some((cell) => /^-?\d$/.test(cell));
  };
  return Math.min(head.lines.find(isRow)?.number ?? 1, firstRowOf(head)?.number ?? 1);
}
