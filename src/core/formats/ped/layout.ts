/** How the first lines of a .ped are laid out. */
import { CellCursor, cellsOf, type Separator } from '../../text/cells.ts';
import { companion, hasEnding, prefixOf } from '../companions.ts';
import { looseSeparatorOf } from '../first-lines.ts';
import { isPedigreeHeader, PEDIGREE_COLUMNS } from '../plink/pedigree.ts';
import type { Head } from '../reader.ts';

const SEX = /^(-?\d|[MF]|NA|)$/i;

/** The six columns cut at tabs alone, where that leaves a space in a name and a sex in its place. */
export function tabbedPedigree(bytes: Buffer, separator: Separator): { cells: string[]; rest: number } | undefined {
  if (separator !== ' ' || !bytes.subarray(0, 1000).includes(9)) return undefined;
  const cursor = new CellCursor('\t').open(bytes, 0, Math.min(bytes.length, 8192));
  const cells = cursor.take(PEDIGREE_COLUMNS);
  const fits = cursor.rest < cursor.lineEnd && SEX.test(cells[4]) && cells.some((cell) => cell.includes(' '));
  return fits ? { cells, rest: cursor.rest } : undefined;
}

function firstCells(bytes: Buffer, separator: Separator): string[] {
  const tabbed = tabbedPedigree(bytes, separator);
  return tabbed
    ? [...tabbed.cells, ...cellsOf(bytes.subarray(tabbed.rest), separator, 10)]
    : cellsOf(bytes, separator, 16);
}

function firstRowOf(head: Head): Head['lines'][number] | undefined {
  const separator = looseSeparatorOf(head);
  return head.lines.find(({ bytes, text }) => {
    const cells = firstCells(bytes, separator);
    const calls = cells.slice(PEDIGREE_COLUMNS);
    const areAlleles =
      calls.length > 0 && calls.filter((cell) => /^([\w*.?-]{0,2}|[ACGT]+)$/i.test(cell)).length * 2 > calls.length;
    return !text.startsWith('#') && !isPedigreeHeader(cells) && areAlleles && SEX.test(cells[4]);
  });
}

/** Any table of numbers has a row like a .ped's, so without the name or a map all rows must be like one. */
export function isPed(head: Head): boolean {
  const { path } = head.file;
  const lines = head.lines.filter(({ text }) => !text.startsWith('#'));
  const first = lines.indexOf(firstRowOf(head) as Head['lines'][number]);
  if (first < 0 || first >= 4) return false;
  if (hasEnding(path, ['.ped']) || [prefixOf(path), path].some((stem) => companion(stem, '.map', '.info'))) return true;
  const separator = looseSeparatorOf(head);
  const rows = lines.slice(first).map(({ bytes }) => firstCells(bytes, separator));
  const isDistinct = new Set(rows.map((cells) => cells.slice(0, 2).join(' '))).size === rows.length;
  const areCounts = rows.length > 3 && rows.every((cells) => /^[012]$/.test(cells[1]));
  return (
    isDistinct &&
    !areCounts &&
    rows.every((cells) => SEX.test(cells[4])) &&
    rows.some((cells) => cells[2] === '0' && cells[3] === '0')
  );
}

/** The first line that is neither a header nor a title; one with a digit for a parent or sex is a row, if damaged. */
export function titleLinesEnd(head: Head): number {
  const separator = looseSeparatorOf(head);
  const isRow = ({ bytes }: Head['lines'][number]): boolean => {
    const cells = firstCells(bytes, separator);
    return !isPedigreeHeader(cells) && cells.slice(2, 6).some((cell) => /^-?\d$/.test(cell));
  };
  return Math.min(head.lines.find(isRow)?.number ?? 1, firstRowOf(head)?.number ?? 1);
}
