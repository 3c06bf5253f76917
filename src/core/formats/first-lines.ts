/** The lines from which a layout is worked out, where the head's are cut too short. */
import { MAX_LINE_BYTES, MEGABYTE } from '../limits.ts';
import { cellsOf, type Separator } from '../text/cells.ts';
import { guessSeparator } from '../text/rows.ts';
import { type Line, readLines, type TextFile } from '../text/text-file.ts';
import { HEAD_LINE_BYTES, type Head } from './reader.ts';

/** Up to `count` whole lines from line `from` on; of long ones, fewer, but six if they fit the limit on one. */
export async function wholeLines(file: TextFile, count: number, from = 1): Promise<Line[]> {
  const lines: Line[] = [];
  let size = 0;
  for await (const line of readLines(file)) {
    if (line.number < from) continue;
    size += line.bytes.length;
    if (lines.push(line) === count || (size > 8 * MEGABYTE && lines.length >= 6) || size > MAX_LINE_BYTES) break;
  }
  return lines;
}

export function separatorOf({ lines }: Pick<Head, 'lines'>): Separator {
  return guessSeparator(lines.map(({ bytes }) => bytes));
}

/** For the formats of programs to which a tab and a space are the same. */
export function looseSeparatorOf(head: Pick<Head, 'lines'>): Separator {
  const separator = separatorOf(head);
  return separator === '\t' ? ' ' : separator;
}

/** The first cells of a line of the head, without one that was cut. */
export function headCells({ bytes }: Head['lines'][number], separator: Separator, most: number): string[] {
  const cells = cellsOf(bytes, separator, most + 1);
  return cells.slice(0, bytes.length < HEAD_LINE_BYTES ? most : -1);
}
